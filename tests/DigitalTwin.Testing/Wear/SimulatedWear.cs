using DigitalTwin.Core.Estimation.Wear;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Testing.Wear;

/// <summary>A machine with known gamma wear, read through a noisy sensor. It shares no code with the estimator.</summary>
internal sealed class SimulatedWear(int seed, double shapeRate, double scale)
{
    private readonly Random _random = new(seed);
    private double? _pace;

    public double Noise { get; init; }

    public double PaceSpread { get; init; }

    /// <summary>The mean wear is shapeRate·scale·Curve(pace·age).</summary>
    public Func<double, double> Curve { get; init; } = age => age;

    public double ShapeRate { get; set; } = shapeRate;

    public double Time { get; private set; }

    public double Age { get; private set; }

    public double Wear { get; private set; }

    /// <summary>Over all lives, without noise.</summary>
    public double TotalWear { get; private set; }

    /// <summary>Runs on, and returns a reading.</summary>
    public double Run(double duration)
    {
        _pace ??= Math.Exp(Normal.Sample(_random, 0, PaceSpread));
        var curveGain = Curve(_pace.Value * (Age + duration)) - Curve(_pace.Value * Age);
        var gain = scale * Gamma.Sample(_random, ShapeRate * curveGain, 1);
        (Wear, TotalWear) = (Wear + gain, TotalWear + gain);
        (Time, Age) = (Time + duration, Age + duration);
        return Wear + Normal.Sample(_random, 0, Noise);
    }

    public void Renew() => (Wear, Age, _pace) = (0, 0, null);

    /// <summary>Feeds an estimator whole lives, each ended by a reported maintenance once the wear reaches a level.</summary>
    public List<ReadingVerdict> RunLives(WearEstimator estimator, WearPrior prior, int lives, double step, double until)
    {
        var verdicts = new List<ReadingVerdict>();
        for (var life = 0; life < lives; life++)
        {
            while (Wear < until)
            {
                var reading = Run(step);
                verdicts.Add(estimator.Observe(prior, Time, prior.ReadingAt(reading)));
            }

            Renew();
            estimator.Renew(prior, Time);
        }

        return verdicts;
    }
}
