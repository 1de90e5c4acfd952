using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Core.Estimation.Repairs;

/// <summary>The share of the age gained since the last PM that a PM removes, by profile likelihood.</summary>
internal sealed record PmEffectiveness(double Estimate, Interval Interval)
{
    /// <summary>The profile may have several peaks, so all of 0 to 1 is tried, in steps of 0.02.</summary>
    private const int Steps = 50;

    /// <summary>Half the 95% point of chi-squared with one degree of freedom.</summary>
    private const double LikelihoodDrop = Interval.NormalQuantile * Interval.NormalQuantile / 2;

    /// <summary>Null where the history fits every value from 0 to 1, as it does with no running after a PM.</summary>
    public static PmEffectiveness? From(IReadOnlyList<RepairRecord> records, WeibullPrior? prior = null) =>
        records.Any(record => record.Events.Any(happening => happening.Kind == RepairKind.Pm))
            ? From(share => [.. records.SelectMany(record => record.ToLives(share))], prior)
            : null;

    /// <param name="livesUnder">The history as lives, for a trial effectiveness.</param>
    public static PmEffectiveness? From(Func<double, IReadOnlyList<Life>> livesUnder, WeibullPrior? prior)
    {
        var profile = Enumerable.Range(0, Steps + 1).Select(step => (double)step / Steps)
            .Select(share => (Share: share, WeibullFit.Of(livesUnder(share), prior)?.LogLikelihood))
            .ToList();
        if (profile.Exists(point => point.LogLikelihood is null))
        {
            return null;
        }

        // The interval is rounded outwards, to the first steps that are ruled out.
        var best = profile.MaxBy(point => point.LogLikelihood);
        bool IsPlausible((double Share, double? LogLikelihood) point) => point.LogLikelihood >= best.LogLikelihood - LikelihoodDrop;
        var (below, above) = (Math.Max(0, profile.FindIndex(IsPlausible) - 1), Math.Min(Steps, profile.FindLastIndex(IsPlausible) + 1));
        var interval = new Interval(profile[below].Share, profile[above].Share);
        return interval is { Lower: 0, Upper: 1 } ? null : new PmEffectiveness(best.Share, interval);
    }
}
