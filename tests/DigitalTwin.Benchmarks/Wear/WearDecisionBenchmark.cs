using System.Diagnostics;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation.Wear;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Benchmarks.Wear;

internal sealed class WearDecisionBenchmark : IBenchmark
{
    public string Name => "wear-decision";

    public string Summary => "The time of a whole live decision of each wear policy (learn, estimate, plan, forecast) on simulated machines";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine("| Policy | Simulated wear | Processor time, ms | Share spent learning | Median, ms | 99th percentile, ms | State, kB |");
        Console.WriteLine("| --- | --- | ---: | ---: | ---: | ---: | ---: |");
        foreach (var isWarmUp in new[] { true, true, false })
        {
            foreach (var id in new[] { "lathe", "lathe-adaptive" })
            {
                var machine = Machines.Reference(id, "Wear:ShapeRate=3", "Wear:Scale=0.16");
                var plain = new WearTruth((WearMachineOptions)machine.Options);
                Measure(machine, "Plain", plain, isWarmUp);
                Measure(machine, "Curved, noisy, of varied pace", plain with { Curve = 2, PaceSpread = 0.3, Noise = 0.02 }, isWarmUp);
            }
        }

        return Task.CompletedTask;
    }

    private static void Measure(Machine machine, string name, WearTruth truth, bool isWarmUp)
    {
        var (twin, plant) = (new Twin(machine), new SimulatedWearMachine(truth, seed: 1));
        var (times, learning, events) = (new List<double>(), 0.0, plant.Step(null));
        var busyBefore = Environment.CpuUsage.TotalTime;
        while (times.Count < 1000)
        {
            var start = Stopwatch.GetTimestamp();
            events.ToList().ForEach(happened => twin.Learn(happened));
            learning += Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            var advice = twin.Advise([]);
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            events = plant.Step(advice.Recommendation());
        }

        // This takes in the simulated plant and the garbage collector, but not other programs on the same cores.
        var busy = (Environment.CpuUsage.TotalTime - busyBefore).TotalMilliseconds / times.Count;
        if (!isWarmUp)
        {
            Console.WriteLine(
                $"| `{machine.Policy.Name}` | {name} | {busy:0.00} | {learning / times.Sum():0%} "
                + $"| {times.Median():0.00} | {times.Percentile(99):0.0} | {twin.Save().Length / 1000.0:0} |");
        }
    }
}
