using DigitalTwin.Core.Estimation;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Core.Policies.Ageing;

/// <summary>
/// A cost forecast from simulated futures, each with its own draw of the parameters. The seed is fixed, so the same state gives the
/// same forecast.
/// </summary>
internal static class MonteCarloForecast
{
    /// <summary>Leaves twenty futures beyond each end of the band.</summary>
    private const int Futures = 200;

    /// <summary>From here on, a Poisson count has a skewness below 0.15.</summary>
    private const double LargestPoissonMean = 50;

    /// <summary>Keeps the cost of an absurd hazard finite.</summary>
    private const double LargestMean = 1e15;

    /// <summary>However far today's practice is from the plan, the saving that is claimed is no lower than this quantile.</summary>
    private const double LowestQuantile = 0.05;

    /// <summary>Each tail of a 95% interval.</summary>
    private const double Tail = 0.025;

    /// <param name="breakdown">Names the parts.</param>
    /// <param name="reach">How many times as long as the plan today's practice runs between PMs.</param>
    public static CostForecast Forecast(double horizon, Func<Random, Future> future, Func<double[], ICostBreakdown> breakdown, double reach)
    {
        var random = new Random(1);
        var futures = Enumerable.Range(0, Futures).Select(_ => future(random)).ToList();
        double[] means = [.. futures[0].Parts.Select((_, part) => futures.Average(each => each.Parts[part]))];
        double[] totals = [.. futures.Select(each => each.Parts.Sum()).Order()];
        double[] savings = [.. futures.Select(each => each.Saving).OfType<double>().Order()];
        var band = new CostBand(means.Sum(), SortedArrayStatistics.Quantile(totals, CostBand.Low), SortedArrayStatistics.Quantile(totals, CostBand.High));
        var forecast = new CostForecast(horizon, band, breakdown(means), Saving: null);
        return savings.Length == 0 ? forecast : forecast with
        {
            Saving = Supported(savings, reach),
            SavingInterval = new Interval(SortedArrayStatistics.Quantile(savings, Tail), SortedArrayStatistics.Quantile(savings, 1 - Tail)),
        };
    }

    /// <summary>A Poisson count. With a large mean it is as good as normal, which cannot overflow.</summary>
    public static double Count(Random random, double mean) => Math.Min(mean, LargestMean) switch
    {
        > LargestPoissonMean and var large => Math.Max(0, large + Math.Sqrt(large) * Normal.Sample(random, 0, 1)),
        > 0 => Poisson.Sample(random, mean),
        _ => 0,
    };

    /// <summary>
    /// The median where today's practice keeps within the ages that the plan sees. Beyond them its failures are extrapolated, and a wrong prior would
    /// claim more than all that is spent today, so twice the reach claims the lower quartile, and so on. Caution does not turn a gain into a loss.
    /// </summary>
    private static double Supported(double[] savings, double reach) => Math.Max(
        SortedArrayStatistics.Quantile(savings, Math.Max(LowestQuantile, 0.5 / Math.Max(1, reach))),
        Math.Min(0, SortedArrayStatistics.Median(savings)));
}

/// <param name="Parts">Of the cost that it runs up, with its luck.</param>
/// <param name="Saving">What the plan saves in the long run under its parameters, over one horizon. Null without a <c>Current</c>.</param>
internal readonly record struct Future(double[] Parts, double? Saving);
