using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins;
using DigitalTwin.Testing.Servers;
using DigitalTwin.Testing.Streams;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline.Twins;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using MQTTnet;
using MQTTnet.Protocol;

namespace DigitalTwin.Benchmarks.Worker;

/// <summary>The real program with a store of simulated lathes that each have a history, fed through Mosquitto at a steady rate.</summary>
internal sealed class FleetBenchmark : IBenchmark
{
    private const int History = 150;
    private const int DistinctHistories = 100;
    private const double HoursPerLot = 2.44;
    private const int MachinesPerCrew = 50;
    private const int CrewSize = 25;
    private const int Seconds = 40;

    public string Name => "fleet";

    public string Summary => "Latency from the moment of readiness, memory and restart time: "
        + "fleet [MACHINES] [INSPECTIONS-A-SECOND] [--influx] [--typed] [--crews] [--runs N] [--program DLL]";

    public async Task RunAsync(string[] arguments)
    {
        var numbers = arguments.TakeWhile(argument => char.IsDigit(argument[0])).Select(argument => int.Parse(argument, CultureInfo.InvariantCulture)).ToList();
        var (options, count, rate) = (new WorkerArguments(arguments), numbers.FirstOrDefault(10_000), numbers.Skip(1).FirstOrDefault(500));
        Console.WriteLine($"{count:N0} machines, {rate} inspections a second for {Seconds} s, InfluxDB {(options.Has("--influx") ? "on" : "off")}");
        var runs = new List<Figures>();
        while (runs.Count < options.Runs)
        {
            runs.Add(await MeasureAsync(options, count, rate));
            Console.WriteLine($"  {runs[^1]}");
        }

        Console.WriteLine($"Median latency, ms: {Timing.MedianAndWorst(runs.Select(run => run.Median), "F0")}");
        Console.WriteLine($"99th percentile, ms: {Timing.MedianAndWorst(runs.Select(run => run.P99), "F0")}");
        Console.WriteLine($"Slowest advice, ms: {Timing.MedianAndWorst(runs.Select(run => run.Most), "F0")}");
        Console.WriteLine($"The worker's cores: {Timing.MedianAndWorst(runs.Select(run => run.Cores), "F2")}");
        Console.WriteLine($"Most resident memory, MB: {Timing.MedianAndWorst(runs.Select(run => run.Megabytes), "F0")}");
        Console.WriteLine($"From launch to ready, s: {Timing.MedianAndWorst(runs.Select(run => run.Start), "F1")}");
    }

    private static async Task<Figures> MeasureAsync(WorkerArguments options, int count, int rate)
    {
        await using var broker = await Mosquitto.RunAsync();
        await using var influx = options.Has("--influx") ? await Influx.RunAsync() : null;
        await using var worker = new TestWorker(broker.Port) { Executable = options.Program }.Set("Influx", new { influx?.Url, Version = 1 });
        var machine = TestWorker.ReferenceMachine("lathe");
        machine["Type"] = options.Has("--typed") ? "lathe" : null;
        Enumerable.Range(0, count).ToList().ForEach(index => worker.Set($"Machines:m{index}", machine));
        foreach (var index in Enumerable.Range(0, options.Has("--crews") ? count : 0))
        {
            worker.Set($"Crews:k{index / MachinesPerCrew}:Size", CrewSize).Set($"Machines:m{index}:Maintenance:Crew", $"k{index / MachinesPerCrew}");
        }

        var lathes = Seed(PlantLoader.Load(worker.Save()));
        GC.Collect();

        var launch = Stopwatch.StartNew();
        await worker.StartAsync();
        var (start, process) = (launch.Elapsed.TotalSeconds, worker.Process.Process);
        var busy = process.TotalProcessorTime;
        var latencies = await LoadAsync(broker.Port, lathes, rate);
        var cores = (process.TotalProcessorTime - busy).TotalSeconds / (launch.Elapsed.TotalSeconds - start);
        var unwritten = (long)(await worker.HealthAsync(_ => true))["queues"]!["influxOutbox"]!;
        process.Refresh();
        return new(latencies.Median(), latencies.Quantile(0.99), latencies.Max(), cores, process.PeakWorkingSet64 / 1e6, start, unwritten);
    }

    private static List<Lathe> Seed(PlantConfiguration plant)
    {
        var histories = Enumerable.Range(0, DistinctHistories).AsParallel().AsOrdered().Select(seed =>
        {
            var (twin, lathe, random) = (new JournalledTwin(plant.Machines[0], plant.Events), new Lathe(), new Random(seed));
            foreach (var (index, happened) in Enumerable.Range(0, History + seed).SelectMany(_ => lathe.Inspect(random)).Index())
            {
                var time = DateTimeOffset.UtcNow.AddMinutes(index - 1000);
                twin.Learn(happened with { Stamp = time, Received = DateTimeOffset.UtcNow });
            }

            twin.Twin.Advise([]);
            return (State: twin.Twin.Save(), Ledger: new TwinLedger { Window = twin.Window }, Lathe: lathe);
        }).ToList();

        using var store = Store.Open(plant.Storage);
        store.Database.Write(() =>
        {
            foreach (var (index, machine) in plant.Machines.Index())
            {
                var (state, ledger, _) = histories[index % DistinctHistories];
                var twin = Twin.Load(machine, state);
                twin.State.AdvisedRevision = machine.Revision;
                new HostedTwin(twin, ledger, plant.Events, new HostedTwin.Archive(store)).Snapshot()(store.Twins);
            }
        });
        return [.. plant.Machines.Select((_, index) => histories[index % DistinctHistories].Lathe with { })];
    }

    private static async Task<List<double>> LoadAsync(int port, List<Lathe> lathes, int rate)
    {
        var latencies = new ConcurrentQueue<double>();
        var (answered, began) = (new ConcurrentDictionary<(string, DateTimeOffset), bool>(), DateTimeOffset.UtcNow);
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += arrival =>
        {
            using var advice = JsonDocument.Parse(arrival.ApplicationMessage.Payload);
            var sent = advice.RootElement.GetProperty("time").GetDateTimeOffset();

            // Advice that only follows a booking bears the time of the advice before it.
            if (sent >= began && answered.TryAdd((arrival.ApplicationMessage.Topic, sent), true))
            {
                latencies.Enqueue((DateTimeOffset.UtcNow - sent).TotalMilliseconds);
            }

            return Task.CompletedTask;
        };
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).WithRoomySocket().Build());
        await client.SubscribeAsync("twin/+/recommendation");

        var (random, next) = (new Random(1), 0);
        var (start, sent) = (DateTimeOffset.UtcNow, 0);
        for (var inspection = 0; inspection < rate * Seconds; inspection++, next = (next + 1) % lathes.Count)
        {
            // A reading is dated when it was due, so that a load that is kept waiting counts against the worker too.
            var due = start.AddSeconds((double)inspection / rate);
            await Task.Delay(due - DateTimeOffset.UtcNow is var early && early > TimeSpan.Zero ? early + TimeSpan.FromMilliseconds(1) : TimeSpan.Zero);
            foreach (var (index, happened) in lathes[next].Inspect(random).Index())
            {
                var payload = Connectors.Gateways.NativeMessages.Write(happened with { Stamp = due.AddTicks(index) });
                _ = client.PublishBinaryAsync($"plant/m{next}/{happened.Kind()}", payload, MqttQualityOfServiceLevel.AtLeastOnce);
                sent++;
            }
        }

        await Wait.UntilAsync(() => latencies.Count >= sent, () => $"{sent} recommendations; {latencies.Count} came");
        return [.. latencies];
    }

    /// <param name="Start">In seconds. The latencies are in milliseconds.</param>
    /// <param name="Unwritten">The points that InfluxDB had still to take at the end.</param>
    private sealed record Figures(double Median, double P99, double Most, double Cores, double Megabytes, double Start, long Unwritten)
    {
        public override string ToString() =>
            $"p50 {Median:F0} ms, p99 {P99:F0} ms, most {Most:F0} ms, {Cores:F2} cores, {Megabytes:F0} MB, ready in {Start:F1} s, "
            + $"{Unwritten:N0} points unwritten";
    }

    /// <summary>The reference lathe under its best plan. Maintenance gives advice too, so 500 inspections make some 770 decisions.</summary>
    private sealed record Lathe
    {
        private double _hours;
        private double _wear = double.PositiveInfinity;

        public IEnumerable<PlantEvent> Inspect(Random random)
        {
            if (_wear > 2.6)
            {
                _wear = 0;
                yield return new MaintenanceDone(MaintenanceKind.Preventive) { OperatingHours = _hours };
            }

            yield return new WearReading(_wear += Gamma.Sample(random, 1.2 * HoursPerLot, 1 / 0.8)) { OperatingHours = _hours += HoursPerLot };
        }
    }
}
