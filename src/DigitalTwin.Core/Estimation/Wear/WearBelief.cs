using DigitalTwin.Core.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>All that is known of a machine's wear at one moment. Without <see cref="HasModel"/>, only the present wear.</summary>
internal sealed class WearBelief(WearPrior prior, double progress, double age, double meanRate, double scale, int increments)
{
    public bool HasModel => meanRate > 0 && scale > 0;

    public double Wear => prior.ReadingAt(progress);

    public double Progress => progress;

    public double ProgressDeviation { get; }

    public double Age => age;

    public double ShapeRate => meanRate / scale;

    public double Scale => scale;

    public double MeanRate => meanRate;

    public double Noise { get; }

    public Interval ShapeRateInterval => Around(ShapeRate);

    public Interval ScaleInterval => Around(Scale);

    public Interval MeanRateInterval => Around(MeanRate);

    public Interval NoiseInterval => Around(Noise);

    public string Model { get; } = "straight";

    public string ModelReason { get; } = "Wear is taken to grow in a straight line.";

    public Confidence Confidence => increments == 0 ? Confidence.Prior : increments < 30 ? Confidence.Learning : Confidence.Settled;

    public IReadOnlyList<Warning> Warnings { get; } = [];

    public Quantiles RemainingLife() => Invert(FailureRisk, 100 * (prior.Limit!.Value + scale) / meanRate);

    /// <summary>The probability that wear is past the failure level after this much more running time.</summary>
    public double FailureRisk(double runningTime) => IncompleteGamma.Upper(ShapeRate * runningTime, (prior.Limit!.Value - progress) / scale);

    public Quantiles Forecast(double runningTimeAhead)
    {
        var gain = Invert(x => IncompleteGamma.Lower(ShapeRate * runningTimeAhead, x / scale), 100 * (scale + meanRate * runningTimeAhead));
        var (first, last) = (prior.ReadingAt(progress + gain.P10), prior.ReadingAt(progress + gain.P90));
        return new Quantiles(Math.Min(first, last), prior.ReadingAt(progress + gain.P50), Math.Max(first, last));
    }

    public IWearPath Draw(Random random) => new Path(random, ShapeRate, scale) { Progress = progress };

    private static Quantiles Invert(Func<double, double> cdf, double upper)
    {
        double At(double p) => cdf(0) >= p ? 0 : upper * Brent.FindRoot(x => cdf(x * upper) - p, 0, 1, 1e-9, 500);
        return new Quantiles(At(0.1), At(0.5), At(0.9));
    }

    private Interval Around(double value)
    {
        var factor = Math.Exp(2 / Math.Sqrt(increments + prior.Strength));
        return new Interval(value / factor, value * factor);
    }

    private sealed class Path(Random random, double shapeRate, double scale) : IWearPath
    {
        public double Progress { get; set; }

        public void Advance(double runningTime) => Progress += runningTime > 0 ? Gamma.Sample(random, shapeRate * runningTime, 1 / scale) : 0;

        public void Renew() => Progress = 0;
    }
}
