using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Policies.Ageing;

/// <summary>How the policies that go by age, not by a wear reading, take a plant's messages.</summary>
internal static class AgeEvents
{
    /// <summary>Plants call the repair of a failure by either name. Under these policies neither renews.</summary>
    public static bool IsFailure(this MaintenanceDone done) => done.Work is MaintenanceKind.Repair or MaintenanceKind.Corrective;

    /// <summary>Whether the running time is up to date at this event. If not, it is only known to lie before the next count or meter reading.</summary>
    public static bool IsTimed(this PlantEvent happened, Moment moment) => happened.OperatingHours is not null || moment.Ran > 0;

    public static string? Refuse(PlantEvent happened, string policy, bool takesDemand = false) => happened switch
    {
        WearReading => $"The policy {policy} goes by age and takes no wear readings; wear-threshold and wear-adaptive do.",
        ConditionsReport => $"The policy {policy} takes no conditions messages; the wear policies do.",
        QualityCheck => $"The policy {policy} takes no quality messages; send the defective items with the production counts.",
        DemandReport when !takesDemand => $"The policy {policy} takes no demand messages; rate-plan does.",
        MaintenanceDone { Work: MaintenanceKind.Adjustment } =>
            $"The policy {policy} has no use for an adjustment; it takes preventive, replacement, repair and corrective.",
        _ => null,
    };
}
