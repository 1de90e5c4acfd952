using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Testing.Wear;

/// <summary>The simulated plants on which conditions, onset and early failures are tried. A life to failure at 80 takes about 200 hours.</summary>
internal static class AwkwardPlants
{
    public static IReadOnlyDictionary<string, AwkwardPlant> All { get; } = Make();

    public static Machine Configured(string policy = "wear-threshold", params string[] changes) =>
        Machines.From(Repository.Fixture("awkward-machine.json"), "mill", [$"Policy={policy}", .. changes]);

    /// <summary>By how much a twin's cost over lives 10 to 100 exceeds that of the best plan for the truth, on the same lives.</summary>
    public static double Excess(AwkwardPlant plant, (double Lot, double[] Thresholds) best, Machine machine, IEnumerable<int> seeds, int lives = 100) =>
        AwkwardPlant.CostRate(seeds.SelectMany(seed => plant.Under(new Twin(machine), seed, lives).Skip(9)))
        / AwkwardPlant.CostRate(seeds.SelectMany(seed => plant.Under(best.Lot, best.Thresholds, seed, lives).Skip(9))) - 1;

    private static Dictionary<string, AwkwardPlant> Make()
    {
        var plain = new AwkwardPlant((WearMachineOptions)Configured().Options);
        return new()
        {
            ["plain"] = plain,
            ["products"] = plain with { Factors = [0.6, 1.8] },
            ["noisy-products"] = plain with { Factors = [0.6, 1.8], Noise = 1.6 },
            ["onset"] = plain with { OnsetScale = 500, Noise = 1 },
            ["exact-onset"] = plain with { OnsetScale = 500 },
            ["sudden-onset"] = new AwkwardPlant((WearMachineOptions)Configured(changes: "Wear:ShapeRate=0.8").Options) { OnsetScale = 400, Noise = 1 },
            ["level"] = plain with { Level = 50 },
            ["noisy-level"] = plain with { Level = 50, Noise = 1 },
            ["breakdowns"] = plain with { BreakdownRate = 0.002 },
        };
    }
}
