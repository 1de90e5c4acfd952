using DigitalTwin.Testing.Wear;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Benchmarks.Wear;

internal sealed class WearPlantBenchmark : IBenchmark
{
    private const int LivesToSearch = 4000;

    public string Name => "wear-plants";

    public string Summary => "Closed loops with two products, an onset or a wrong failure level, beside the best plan for the truth: [MACHINES [PLANT...]]";

    public Task RunAsync(string[] arguments)
    {
        var machines = arguments is [var count, ..] ? int.Parse(count, System.Globalization.CultureInfo.InvariantCulture) : 20;
        Console.WriteLine("| Simulated plant | Best lot and thresholds | `wear-threshold` | `wear-adaptive` |");
        Console.WriteLine("| --- | --- | ---: | ---: |");
        foreach (var name in arguments.Length > 1 ? arguments[1..] : AwkwardPlants.All.Keys)
        {
            var plant = AwkwardPlants.All[name];
            var best = plant.Best(LivesToSearch);
            string Excess(string policy)
            {
                var each = Enumerable.Range(0, machines).Select(seed => 100 * AwkwardPlants.Excess(plant, best, AwkwardPlants.Configured(policy), [seed]))
                    .ToList();
                return $"{each.Mean():+0.0;-0.0}% ± {2 * each.StandardDeviation() / Math.Sqrt(machines):0.0}";
            }

            var thresholds = string.Join(", ", best.Thresholds.Select(threshold => $"{threshold:0.0}"));
            Console.WriteLine($"| {name} | {best.Lot:0}; {thresholds} | {Excess("wear-threshold")} | {Excess("wear-adaptive")} |");
        }

        return Task.CompletedTask;
    }
}
