using System.Diagnostics;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation;
using DigitalTwin.Testing.Oracles;

namespace DigitalTwin.Benchmarks.Policies;

internal sealed class PolicySizeBenchmark : IBenchmark
{
    private const int Seeds = 10;

    public string Name => "policy-sizes";

    public string Summary => "product-cycle, rate-plan and component-age: solving large random machines, and one live decision";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine($"{"Reference machine",-20}{"Solve, ms",12}{"Decision, ms",14}{"Count, µs",12}");
        foreach (var machine in new[] { Machines.Reference("mill"), Machines.Reference("press"), Machines.Reference("injector") })
        {
            const int Counts = 1000;
            var twin = new Twin(machine);
            _ = ClosedLoop.Run(twin, SimulatedMachines.Create(machine.Options, seed: 1)).ElementAt(200);
            var solve = Timing.MedianMilliseconds(() => machine.Policy.Solve(machine.Options));
            var decision = Timing.MedianMilliseconds(() => twin.Advise([]));
            var count = new ProductionReport { Count = 1 };
            var counting = Timing.MedianMilliseconds(() => Enumerable.Range(0, Counts).ToList().ForEach(_ => twin.Learn(count)));
            Console.WriteLine($"{machine.Id,-20}{solve,12:F2}{decision,14:F2}{1000 * counting / Counts,12:F2}");
        }

        Console.WriteLine($"\n{$"{Seeds} random machines of",-28}{"Median, ms",12}{"Slowest, ms",13}{"Exact",7}");
        Measure("20 products", seed => RandomAgeingMachines.Cycle(seed, products: 20));
        Measure("365 periods", seed => RandomAgeingMachines.Rate(seed, periods: 365));
        Measure("5 components, 260 ages", seed => RandomAgeingMachines.Components(seed, components: 5, ages: 260));
        Measure("10 components, 40 ages", seed => RandomAgeingMachines.Components(seed, components: 10, ages: 40));
        Measure("10 components, 260 ages", seed => RandomAgeingMachines.Components(seed, components: 10, ages: 260));
        return Task.CompletedTask;
    }

    private static void Measure(string name, Func<int, MachineOptions> draw)
    {
        var runs = Enumerable.Range(1, Seeds).Select(draw).Select(machine =>
        {
            var start = Stopwatch.GetTimestamp();
            var solution = PolicyCatalog.Find(machine.Policy)!.Solve(machine);
            return (Time: Stopwatch.GetElapsedTime(start).TotalMilliseconds, IsExact: solution.Warnings.All(warning => warning.Code != "search-not-exact"));
        }).Order().ToList();
        Console.WriteLine($"{name,-28}{runs[Seeds / 2].Time,12:F1}{runs[^1].Time,13:F1}{runs.Count(run => run.IsExact),7}");
    }
}
