using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Numerics;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Core.Policies.RatePlan.Live;

/// <summary>What has been learned of how real demand differs from expected demand.</summary>
/// <param name="Bias">Real demand over expected demand.</param>
/// <param name="Spread">Null while it is neither configured nor learned.</param>
/// <param name="ErrorPerSpread">The standard error of the bias, over the spread.</param>
internal readonly record struct DemandBelief(double Bias, double? Spread, double Freedom, double ErrorPerSpread)
{
    private const double WidestDraw = 3;

    /// <summary>Each tail of a 95% interval.</summary>
    private const double Tail = 0.025;

    public Interval? BiasInterval() =>
        Spread * ErrorPerSpread * StudentT.InvCDF(0, 1, Freedom, 1 - Tail) is { } reach
            ? new Interval(Math.Max(0, Bias - reach), Bias + reach)
            : null;

    /// <summary>The chance that a period's demand is lower, by Student's t for a new observation in a regression. Null without a spread.</summary>
    public double? ChanceBelow(double demand, double expected) =>
        Deviation(expected) is > 0 and var deviation ? StudentT.CDF(Bias * expected, deviation, Freedom, demand) : null;

    /// <summary>The demand that a period stays below with this chance.</summary>
    public double Quantile(double chance, double expected) => Bias * expected + Deviation(expected) * StudentT.InvCDF(0, 1, Freedom, chance);

    /// <summary>The density of the same distribution, with a deviation of at least <paramref name="least"/>.</summary>
    public double Density(SeenDemand seen, double least)
    {
        var deviation = Math.Max(least, Deviation(seen.Expected));
        var logHeight = IncompleteGamma.LogGamma((Freedom + 1) / 2) - IncompleteGamma.LogGamma(Freedom / 2);
        var surprise = (seen.Demand - Bias * seen.Expected) / deviation;
        return Math.Exp(logHeight - (Freedom + 1) / 2 * Math.Log(1 + surprise * surprise / Freedom)) / (deviation * Math.Sqrt(Freedom * Math.PI));
    }

    public Interval? SpreadInterval()
    {
        var freedom = Freedom;
        double Factor(double probability) => Math.Sqrt(freedom / ChiSquared.InvCDF(freedom, probability));
        return Spread is { } spread ? new Interval(spread * Factor(1 - Tail), spread * Factor(Tail)) : null;
    }

    /// <summary>The spread is cut off at a multiple of the estimate: with few periods its square has no mean.</summary>
    public (double Bias, double Spread) Draw(Random random)
    {
        var spread = (Spread ?? 0) * Math.Min(WidestDraw, Math.Sqrt(Freedom / Gamma.Sample(random, Freedom / 2, 0.5)));
        return (Math.Max(0, Bias + spread * ErrorPerSpread * Normal.Sample(random, 0, 1)), spread);
    }

    private double Deviation(double expected) => (Spread ?? 0) * Math.Sqrt(1 + expected * ErrorPerSpread * expected * ErrorPerSpread);
}
