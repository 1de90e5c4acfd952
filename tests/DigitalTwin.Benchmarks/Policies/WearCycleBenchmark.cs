using System.Diagnostics;
using DigitalTwin.Core.Policies.WearCycle;
using DigitalTwin.Testing.Oracles;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Benchmarks.Policies;

internal sealed class WearCycleBenchmark : IBenchmark
{
    private const int TimedMachines = 15;
    private const int CyclesTried = 200;

    public string Name => "wear-cycle";

    public string Summary => "Speed of the wear-cycle solver, and its accuracy on random machines against brute force and simulation: [MACHINES]";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine("| Products | First solve of the process, ms | From cold: median; worst, ms | After a reading: median; worst, ms |");
        Console.WriteLine("| ---: | ---: | ---: | ---: |");
        foreach (var products in new[] { 5, 20 })
        {
            var searches = Enumerable.Range(0, TimedMachines)
                .Select(seed => new WearCycleSearch(PlainRotationModel.Draw(seed, products, scalesToFailure: 10 + 10 * seed)))
                .ToList();
            var first = Time(() => searches[0].Best());
            var cycles = searches.ConvertAll(search => search.Best().CycleTime);
            var cold = searches.ConvertAll(search => Enumerable.Range(0, 3).Select(_ => Time(() => search.Best())).Median());
            var warm = searches.Zip(cycles, (search, cycle) => Enumerable.Range(0, 9).Select(_ => Time(() => search.At(cycle))).Median()).ToList();
            Console.WriteLine($"| {products} | {first:0} | {cold.Median():0.0}; {cold.Max():0.0} | {warm.Median():0.00}; {warm.Max():0.00} |");
        }

        Console.WriteLine("\n| Machine | Scales to failure | Lots in a life | Against value iteration | Above the best of a scan | Simulation, in errors |");
        Console.WriteLine("| ---: | ---: | ---: | ---: | ---: | ---: |");
        foreach (var seed in Enumerable.Range(0, arguments is [var count] ? int.Parse(count, System.Globalization.CultureInfo.InvariantCulture) : 30))
        {
            var machine = PlainRotationModel.Draw(seed);
            var (search, steadiness) = (new WearCycleSearch(machine), machine.Wear.Limit / machine.Wear.Scale!.Value);
            var best = search.Best();
            var plain = PlainRotationModel.BestCostRate(machine, best.CycleTime, steps: (int)Math.Max(300, 12 * Math.Sqrt(steadiness)));
            var scanned = Enumerable.Range(0, CyclesTried + 1).Select(step => best.CycleTime * Math.Pow(9, (double)step / CyclesTried) / 3)
                .Min(cycle => search.At(Math.Clamp(cycle, machine.ShortestCycle, machine.MaxCycle)).CostRate);
            var (mean, error) = PlainRotationModel.Simulate(machine, best, cycles: 400_000);
            Console.WriteLine(
                $"| {seed} | {steadiness:0.#} | {best.LifeLength / best.CycleTime * machine.Products.Count:0.#} | {100 * (best.CostRate / plain - 1):0.000}% "
                + $"| {100 * (search.At(best.CycleTime).CostRate / scanned - 1):0.000}% | {(best.CostRate - mean) / Math.Max(error, 1e-5 * mean):0.0} |");
        }

        return Task.CompletedTask;
    }

    private static double Time(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }
}
