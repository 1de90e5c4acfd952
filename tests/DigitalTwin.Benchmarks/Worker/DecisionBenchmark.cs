using System.Diagnostics;
using DigitalTwin.Core.Twins;
using DigitalTwin.Core.Twins.Ordering;
using DigitalTwin.Simulation;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Benchmarks.Worker;

internal sealed class DecisionBenchmark : IBenchmark
{
    private const int Sample = 1000;

    public string Name => "decision";

    public string Summary => "Where the time of one inspection goes, after short and long histories: decision [MACHINE]";

    public Task RunAsync(string[] arguments)
    {
        var machine = Machines.Reference(arguments.FirstOrDefault("lathe"));
        Console.WriteLine("inspections   learn   advise   write outputs   save   (mean µs)   state");
        foreach (var history in new[] { 3000, 100, 1000, 10_000 }.Index())
        {
            var line = Measure(machine, history.Item);
            Console.Write(history.Index == 0 ? "" : line + Environment.NewLine);
        }

        return Task.CompletedTask;
    }

    private static string Measure(Machine machine, int history)
    {
        var twin = new HostedTwin(new Twin(machine), new TwinLedger(), new OrderingOptions(), archive: null!);
        var simulated = SimulatedMachines.Create(machine.Options, seed: 1);
        var clocks = Enumerable.Range(0, 4).Select(_ => new Stopwatch()).ToList();
        T Timed<T>(int part, Func<T> work)
        {
            clocks[part].Start();
            var result = work();
            clocks[part].Stop();
            return result;
        }

        Advice? advice = null;
        for (var inspection = -history; inspection < Sample; inspection++)
        {
            clocks.Where(_ => inspection == 0).ToList().ForEach(clock => clock.Reset());
            var events = simulated.Step(advice?.Recommendation());
            Timed(0, () => events.Select(happened => twin.Twin.Learn(happened)).ToList());
            advice = Timed(1, () => twin.Twin.Advise([]));
            Timed(2, () => Write(twin, advice));
            Timed(3, twin.Snapshot);
        }

        var times = clocks.ConvertAll(clock => clock.Elapsed.TotalMicroseconds / Sample);
        return $"{history,11:N0} {times[0],7:F0} {times[1],8:F0} {times[2],15:F0} {times[3],6:F0} {twin.Twin.Save().Length / 1e3,16:F0} kB";
    }

    private static Outputs Write(HostedTwin twin, Advice advice)
    {
        var outputs = new Outputs(writesPoints: true);
        outputs.AddAdvice(twin, advice);
        return outputs;
    }
}
