namespace DigitalTwin.Core.Policies;

internal static class PolicyCatalog
{
    public static IReadOnlyList<IPolicy> All { get; } =
    [
        new WearThreshold.WearThresholdPolicy(),
        new WearAdaptive.WearAdaptivePolicy(),
        new WearCycle.WearCyclePolicy(),
        new ProductCycle.ProductCyclePolicy(),
        new RatePlan.RatePlanPolicy(),
        new ComponentAge.ComponentAgePolicy(),
    ];

    public static IPolicy? Find(string name) =>
        All.FirstOrDefault(policy => policy.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
}
