namespace DigitalTwin.Core.Policies;

internal static class PolicyCatalog
{
    public static IReadOnlyList<IPolicy> All { get; } =
    [
    ];

    public static IPolicy? Find(string name) =>
        All.FirstOrDefault(policy => policy.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
}
