using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Repairs;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Policies.Ageing;

/// <summary>What is said of a Weibull hazard that is configured or learned.</summary>
internal static class HazardWarnings
{
    public static IEnumerable<SettingsError> CheckPair(double? shape, double? scale)
    {
        if (shape.HasValue != scale.HasValue)
        {
            var missing = shape is null ? "Shape" : "Scale";
            yield return new(missing, "is required with the other of Shape and Scale. Leave both out to have them learned.");
        }
    }

    public static Warning NotRising(string subject, double shape) =>
        new(
            "hazard-not-rising",
            $"The failure shape of {subject} is {shape.Show()}, not above 1: failures do not become more likely with age, "
            + "so a PM does not pay by preventing them.");

    public static Warning Unknown(string subject) =>
        new(
            "no-failure-parameters",
            $"Nothing is known yet of the failures of {subject}. Give Shape and Scale, "
            + "which 'fit repairs' estimates from a history, or let the worker learn them.");

    /// <param name="renewal">What would make the age known, such as "No PM".</param>
    /// <param name="isInferred">Whether the failures have shown that it was not new.</param>
    public static Warning AgeAssumed(string renewal, bool isInferred) =>
        new(
            "age-assumed",
            $"{renewal} has been reported yet, so the age is unknown. "
            + (isInferred ? "The failures show that it was not new when the twin began, and the advice goes by the age that they suggest. "
                : "The advice counts it from the twin's first message, which is the least that it can be. ")
            + "Give StartAge if you know it.");

    public static IEnumerable<Warning> ForLearned(string subject, HazardBelief? belief, Interval? shape)
    {
        if (belief is { IsDetermined: false })
        {
            yield return new(
                "hazard-undetermined",
                $"The failures of {subject} fit no Weibull hazard, so the plan rests on the starting values. "
                + "Check that each failure is reported once.");
        }
        else if (belief is { Failures: > 0, Hazard.Shape: > 1 } && shape is not { Lower: > 1 })
        {
            yield return new(
                "wear-out-unproven",
                $"The failures of {subject} do not rule out a constant failure rate, under which a PM would not prevent them.");
        }
    }
}
