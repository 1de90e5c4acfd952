using DigitalTwin.Core.Estimation.Wear.Model;

namespace DigitalTwin.Core.Estimation.Wear.Forecasting;

/// <summary>The stationary gamma process whose lives are as long, and vary as much, as those of a richer process.</summary>
/// <remarks>By matching moments, with the delta method from wear to life.</remarks>
internal readonly record struct StationaryEquivalent(double MeanRate, double Scale)
{
    /// <summary>However high a drawn start, a life covers a tenth of the limit, so that it has a length.</summary>
    private const double ShortestLifeDivisor = 10;

    /// <summary>Of a central difference, as a share of the life: wide, since lives end over a stretch of the curve.</summary>
    private const double Step = 0.1;

    /// <param name="limit">The progress at which a life ends; without one, as far as the data reach.</param>
    /// <param name="leadVariation">The coefficient of variation of the time to onset.</param>
    public static StationaryEquivalent Of(WearParameters process, double? limit, double leadVariation)
    {
        var distance = Math.Max((limit - process.Start) ?? process.Frame.Range, (limit ?? 0) / ShortestLifeDivisor);
        var life = process.Curve.AgeAt(distance);

        // Scatter of wear becomes scatter of life through the rate near the end: a steep end makes lives more alike.
        var steepness = (process.Curve.At((1 + Step) * life) - process.Curve.At((1 - Step) * life)) / (2 * Step * distance);
        var step = process.Step(0, life);
        var variance = step.Variance + Math.Pow(step.Sensitivity * process.Wander, 2) + process.StartSpread * process.StartSpread;

        // Past a spread of e, no one process stands for all the lives, and the lognormal mean would be that of the fastest.
        var paceVariance = Math.Min(1, process.PaceSpread * process.PaceSpread);

        // A stationary life has a squared coefficient of variation of scale / distance.
        var (rate, scale) = (distance / life * Math.Exp(paceVariance / 2), variance / (distance * steepness * steepness) + distance * paceVariance);

        // The time to onset adds to both the mean and the variance of a life.
        var worn = 1 / (1 + process.Frame.Lead * rate / distance);
        return new StationaryEquivalent(rate * worn, scale * worn * worn + distance * Math.Pow((1 - worn) * leadVariation, 2));
    }
}
