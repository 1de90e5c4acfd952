using DigitalTwin.Core.Estimation.Wear.Failures;
using DigitalTwin.Core.Estimation.Wear.Fitting;
using DigitalTwin.Core.Estimation.Wear.Forecasting;
using DigitalTwin.Core.Estimation.Wear.Recording;

namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>What a planner should know before relying on a wear estimate.</summary>
internal static class FitWarnings
{
    // Thirty times the share that a true model leaves, and more than two, since one or two in a short history prove nothing.
    private const double ManyOutliers = 0.015;
    private const double ChanceOutliers = 2.5;

    // A configured rate is contradicted when it is off by both this factor, so that it matters, and this many standard errors.
    private const double NotableFactor = 1.5;
    private const double ClearErrors = 3;

    /// <param name="speed">Of the present conditions, which the posterior is for.</param>
    public static IEnumerable<Warning> Live(WearPrior prior, ProcessPosterior? posterior, PaceChangeNotice? pace, double speed)
    {
        if (prior.MeanRate is null && posterior is not { IsSettled: true })
        {
            yield return new Warning("still-learning", posterior is null
                ? "No wear process is configured and the readings do not show one yet, so there is no forecast."
                : "No wear process is configured, and the one learned from the readings may still change much.");
        }

        if (pace is not null)
        {
            yield return new Warning(
                "pace-changed", $"Recent lives wear {pace.Factor.Show(2)} times as fast as earlier ones, which have been set aside.");
        }

        foreach (var warning in posterior is null ? [] : Of(prior, posterior, speed))
        {
            yield return warning;
        }
    }

    public static IEnumerable<Warning> Of(WearPrior prior, FailureFit? failures)
    {
        if (failures is null)
        {
            yield break;
        }

        var (configured, unrelated) = (prior.FailureLevel!.Value.Show(), (int)Math.Round(failures.Unrelated));
        if (failures.Level is { } level)
        {
            yield return new Warning(
                "failure-level-lowered",
                $"{failures.Early - unrelated} lives have failed at a wear of about {prior.ReadingAt(level.Median).Show()}, where Wear:FailureLevel is "
                + $"{configured}. The advice goes by the learned level.");
        }

        if (unrelated > 0)
        {
            yield return new Warning(
                "failures-unrelated",
                $"{(unrelated == 1 ? "One failure" : $"{unrelated} failures")} came short of the failure level of {configured}, and "
                + (failures.Early == 1 ? "one alone does not show whether the level is too high." : "wear does not explain that. No PM prevents such failures.")
                + " Look for another cause.");
        }
    }

    public static IEnumerable<Warning> Of(WearPrior prior, ProcessPosterior posterior, double speed = 1)
    {
        var (fit, rate) = (posterior.Fit, posterior.Summary.MeanRate with { Log = posterior.Summary.MeanRate.Log - Math.Log(speed) });
        if (fit.OutlierShare > ManyOutliers && fit.OutlierShare * fit.Increments > ChanceOutliers)
        {
            yield return new Warning(
                "poor-fit",
                $"{fit.OutlierShare.ShowPercent()} of readings are far from what the model expects, so its intervals may be too narrow. "
                + "Look for sensor faults, recoveries or changed conditions.");
        }

        if (!fit.ShowsWear && fit.Increments >= WearFit.EnoughIncrements)
        {
            yield return new Warning("no-wear-seen", "The readings show no wear beyond their noise so far.");
        }

        if (fit.Onsets is null && prior.MeanRate is { } given
            && Math.Abs(rate.Log - Math.Log(given)) > Math.Max(Math.Log(NotableFactor), ClearErrors * Math.Sqrt(rate.Variance)))
        {
            yield return new Warning(
                "prior-contradicted",
                $"The measured wear rate is {rate.Value.Show()}, where the configuration gives {given.Show()}. The measured one is used.");
        }
    }
}
