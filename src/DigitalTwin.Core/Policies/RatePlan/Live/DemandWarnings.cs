using MathNet.Numerics.Distributions;

namespace DigitalTwin.Core.Policies.RatePlan.Live;

/// <summary>What a planner should know of the demand that the plant has reported, and of how well it was met.</summary>
internal static class DemandWarnings
{
    /// <summary>Shortages that a plant at its service level would have less often than this are not put down to chance.</summary>
    private const double BadLuck = 0.05;

    /// <summary>A change that is this likely begins to show in the safety stock of a usual service level.</summary>
    private const double TellingChance = 0.1;

    /// <summary>A change is news for so many periods.</summary>
    private const int NewsPeriods = 8;

    /// <summary>The share of the latest periods that met their demand. Null before the first.</summary>
    public static double? ServiceReached(DemandHistory history) =>
        history.Shortages.Count == 0 ? null : history.Shortages.Average(isShort => isShort ? 0.0 : 1);

    /// <summary>A one-sided binomial test of the latest periods.</summary>
    public static bool IsServiceMissed(DemandHistory history, double wanted) => history.Shortages.Count(isShort => isShort) is > 1 and var count
        && 1 - Binomial.CDF(1 - wanted, history.Shortages.Count, count - 1) < BadLuck;

    public static IEnumerable<Warning> For(DemandOptions configured, RateState state, DemandOutlook outlook)
    {
        var history = state.Demand;
        if (outlook.Likeliest.Spread is null)
        {
            yield return RateWarnings.NoSpread;
        }

        if (IsServiceMissed(history, configured.ServiceLevel))
        {
            yield return new("service-level-missed", $"Demand was not met in {history.Shortages.Count(isShort => isShort)} of the last "
                + $"{history.Shortages.Count} periods, which is too many for a service level of {configured.ServiceLevel.Show(4)}. "
                + "Demand has changed, or less was made than advised.");
        }

        if (outlook.ChangedAgo is <= NewsPeriods and var ago)
        {
            yield return new("demand-changed", $"For {Phrases.Count(ago, "period")} demand has been {outlook.Likeliest.Bias.Show()} times what was "
                + "expected, and the plan takes that to last. If it will not, send a forecast.");
        }
        else if (outlook.ChanceOfFreshChange > TellingChance)
        {
            yield return new("demand-unusual", "The last period's demand was far from what was expected. The plan takes it as a one-off, "
                + "and this period's safety stock allows for it to last.");
        }

        if (history.ClosedPeriods > 0)
        {
            yield return new("period-closed", "The last period had next to no demand. It is taken as closed, unless that goes on for over five periods.");
        }

        if (state.Calendar.Owed > 0)
        {
            yield return new("periods-missed", $"No demand was reported for {Phrases.Count(state.Calendar.Owed, "period")} before the last. "
                + "They are counted as having passed, so the season keeps to the calendar.");
        }

        if (state.Periods >= configured.Mean.Count && history.Forecast.Count == 0)
        {
            yield return new(
                "demand-repeated",
                $"Demand:Mean ended with period {configured.Mean.Count}, so the plan takes it to repeat. If it does not, extend it or send a forecast.");
        }
    }
}
