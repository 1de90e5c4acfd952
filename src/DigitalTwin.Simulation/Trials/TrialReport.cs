using DigitalTwin.Core;
using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Policies;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Simulation.Trials;

/// <summary>The truth of a trial, and its size.</summary>
/// <param name="Curve">With <paramref name="PaceSpread"/> and <paramref name="Noise"/>, as in <see cref="Wear.WearTruth"/>.</param>
/// <param name="PriorFactor">The wear rate that the learning practices start from, over the true one.</param>
/// <param name="Runs">Independent machines, each run through <paramref name="Lives"/> lives.</param>
/// <param name="FromLife">The first life that is scored.</param>
internal sealed record TrialSettings(
    double Curve = 1,
    double PaceSpread = 0,
    double Noise = 0,
    double PriorFactor = 1,
    int Runs = 10,
    int Lives = 100,
    int FromLife = 10,
    int Seed = 1);

/// <summary>The mean over independent runs, and its 95% interval.</summary>
internal sealed record MeanEstimate(double Mean, Interval Interval)
{
    /// <summary>Of Student's t, for a two-sided 95% interval.</summary>
    private const double UpperQuantile = 0.975;

    public static MeanEstimate Of(IEnumerable<double> runs)
    {
        var values = runs.ToList();
        var (mean, deviation) = values.MeanStandardDeviation();
        var reach = StudentT.InvCDF(0, 1, values.Count - 1, UpperQuantile) * deviation / Math.Sqrt(values.Count);
        return new MeanEstimate(mean, new Interval(mean - reach, mean + reach));
    }

    public static MeanEstimate OfShares(IEnumerable<double> runs)
    {
        var (mean, interval) = Of(runs);
        return new MeanEstimate(mean, new Interval(Math.Max(0, interval.Lower), Math.Min(1, interval.Upper)));
    }
}

/// <param name="Against">By the name of each other practice, the share by which this one costs more, on the same lives.</param>
/// <param name="Failures">With <paramref name="Pms"/>, of the scored lives of all runs.</param>
/// <param name="CostRateByLife">The cost rate of all lives up to each, the unscored ones too.</param>
/// <param name="ForecastCoverage">For a twin: the share of its 10 to 90% cost bands that held.</param>
internal sealed record PracticeResult(
    string Name,
    string Description,
    MeanEstimate CostRate,
    IReadOnlyDictionary<string, MeanEstimate> Against,
    int Failures,
    int Pms,
    double CycleLength,
    MeanEstimate? ForecastCoverage,
    IReadOnlyList<double> CostRateByLife);

/// <param name="Policy">The configured one, which is also the name of its practice.</param>
/// <param name="ForecastHorizon">Of the cost forecasts that were scored.</param>
internal sealed record TrialReport(
    string Machine,
    string Policy,
    TimeUnit TimeUnit,
    TrialSettings Settings,
    double ForecastHorizon,
    IReadOnlyList<PracticeResult> Practices,
    IReadOnlyList<Warning> Warnings)
{
    public const string RunToFailure = "run-to-failure";
    public const string FixedInterval = "fixed-interval";
    public const string Current = "current";
    public const string FittedOnce = "fitted-once";
    public const string OneThreshold = "one-threshold";
    public const string TruthKnown = "truth-known";

    public PracticeResult this[string name] => Practices.Single(practice => practice.Name == name);
}
