using DigitalTwin.Core.Estimation.Wear.Onsets;
using DigitalTwin.Core.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Core.Estimation.Wear.Forecasting;

/// <summary>The future of one life, as an even mixture of scenarios.</summary>
internal sealed class PredictiveDistribution
{
    /// <summary>In log time, or in spreads of a reading: about how far the first guess at a quantile is off.</summary>
    private const double FirstStep = 0.5;

    /// <summary>Of a quantile, in the same units: far finer than a forecast is known.</summary>
    private const double Accuracy = 3e-5;

    /// <summary>Shares no factor with the number of scenarios, so that each gets its own time of onset, unrelated to its model.</summary>
    private const int OnsetStride = 29;

    // Safeguards that end the search for a quantile.
    private const double LogTimeReach = 64;
    private const double SpreadReach = 1e9;

    // These keep a first guess above zero, and a normal score finite.
    private const double LeastGuess = 1e-9;
    private const double LeastTail = 1e-12;

    private readonly WearScenario[] _scenarios;
    private readonly OnsetWait? _wait;
    private readonly double _unseen;

    /// <param name="wait">Given while the life has not had its onset.</param>
    /// <param name="unseen">The effective time since the reading that the wait counts from.</param>
    public PredictiveDistribution(WearScenario[] scenarios, OnsetWait? wait, double unseen)
    {
        (_scenarios, _wait, _unseen) = (scenarios, wait, unseen);

        // The median, so that one wild scenario cannot move the wear on which decisions rest.
        Progress = scenarios.Select(scenario => scenario.State.Level).Median();
        ProgressDeviation = Math.Sqrt(scenarios.Average(scenario => scenario.State.LevelVariance + Math.Pow(scenario.State.Level - Progress, 2)));
    }

    public IReadOnlyList<WearScenario> Scenarios => _scenarios;

    public double Progress { get; }

    public double ProgressDeviation { get; }

    /// <summary>The same life if the usual mix of products came next.</summary>
    public PredictiveDistribution AsUsual() => new(Array.ConvertAll(_scenarios, scenario => scenario with { NextSpeed = 1, NextLasts = 0 }), _wait, _unseen);

    /// <summary>The probability that the true progress is at least a level after more running time, as a function of that level.</summary>
    public Func<double, double> Reaches(double runningTime)
    {
        var parts = Parts(runningTime, asRead: false);
        return level => Reaches(parts, level);
    }

    /// <summary>The progress beyond the present after more running time, as the shifted gamma with the mixture's three moments.</summary>
    /// <param name="asRead">Of a reading, and not of the true wear.</param>
    public ShiftedGamma Increment(double runningTime, bool asRead = false)
    {
        double first = 0, second = 0, third = 0;
        foreach (var ((level, deviation, shape), weight) in Parts(runningTime, asRead))
        {
            var (increment, own) = (level - Progress, deviation * deviation);
            first += increment * weight;
            second += (own + increment * increment) * weight;
            third += (2 * own * deviation / Math.Sqrt(shape) + increment * (3 * own + increment * increment)) * weight;
        }

        var variance = Math.Max(0, second - first * first);
        return ShiftedGamma.WithMoments(first, variance, third - first * (3 * variance + first * first));
    }

    /// <summary>The running time by which a risk, which is that of reaching about this limit, has grown to a probability.</summary>
    public double TimeTo(Func<double, double> risk, double limit, double probability)
    {
        if (risk(0) >= probability)
        {
            return 0;
        }

        var (process, pace, curveAge, _) = _scenarios[0];
        var gap = Math.Max(limit - Progress, 0) + ProgressDeviation + process.Scale / 2;
        var wearing = (process.Curve.AgeAt(process.Curve.At(curveAge) + gap) - curveAge) / pace;
        var guess = Math.Max(wearing + (_wait?.Quantile(probability) ?? 0), LeastGuess * process.Frame.Span);
        return guess * Math.Exp(Root(log => risk(guess * Math.Exp(log)), probability, reach: LogTimeReach));
    }

    /// <summary>The progress that a reading taken after more running time stays under with this probability.</summary>
    public double ReadingQuantile(double runningTime, double probability)
    {
        var parts = Parts(runningTime, asRead: true);
        var (middle, below) = (0.0, 0.0);
        foreach (var (level, weight) in parts.OrderBy(part => part.Level.Mean).TakeWhile(_ => below <= 0.5))
        {
            (middle, below) = (level.Mean, below + weight);
        }

        // One wild scenario must not set the size of the steps.
        var spread = parts.Select(part => part.Level.Deviation + Math.Abs(part.Level.Mean - middle)).Median() + LeastGuess * _scenarios[0].Process.Frame.Range;
        return middle + spread * Root(z => 1 - Reaches(parts, middle + spread * z), probability, reach: SpreadReach);
    }

    private static double Reaches((ShiftedGamma Level, double Weight)[] parts, double progress)
    {
        double sum = 0;
        foreach (var (level, weight) in parts)
        {
            sum += weight * level.Reaches(progress);
        }

        return Math.Min(1, sum);
    }

    /// <summary>The progress after more running time, scenario by scenario. A life that waits for its onset has two parts in each: with and without.</summary>
    private (ShiftedGamma Level, double Weight)[] Parts(double runningTime, bool asRead)
    {
        var count = _scenarios.Length;
        var parts = new (ShiftedGamma, double)[_wait is null ? count : 2 * count];
        for (var i = 0; i < count; i++)
        {
            var (scenario, chance) = (_scenarios[i], 1.0);
            var wearing = scenario.Effective(runningTime);
            if (_wait is not null)
            {
                // The onsets that come in time are stratified over the scenarios, so that even a slight risk is resolved.
                chance = _wait.Chance(_unseen + wearing);
                wearing = Math.Max(0, _unseen + wearing - _wait.Quantile(chance * (i * OnsetStride % count + 0.5) / count));
                parts[count + i] = (scenario.Ahead(0, asRead), (1 - chance) / count);
            }

            parts[i] = (scenario.Ahead(wearing, asRead), chance / count);
        }

        return parts;
    }

    /// <summary>Where a rising probability reaches a level, searched outwards from 0.</summary>
    private static double Root(Func<double, double> probability, double level, double reach)
    {
        // As a normal score the probability is nearly a straight line, which halves the evaluations.
        static double Score(double chance) => Normal.InvCDF(0, 1, Math.Clamp(chance, LeastTail, 1 - LeastTail));
        var target = Score(level);
        double Gap(double point) => Score(probability(point)) - target;

        var start = new Probe(0, Gap(0));
        var direction = start.Value < 0 ? 1 : -1;
        return RootSearch.Outward(Gap, start, direction * FirstStep, direction * reach, Accuracy).Root;
    }
}
