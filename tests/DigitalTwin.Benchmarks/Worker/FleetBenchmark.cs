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
    private const int WarmUpSeconds = 20;
    private const int MeasuredSeconds = 30;
    private const int MachinesPerCrew = 50;
    private const int CrewSize = 25;

    public string Name => "fleet";

    public string Summary => "Latency, memory and restart time: fleet [MACHINES] [INSPECTIONS-A-SECOND] [--influx] [--typed] [--crews]";

    public async Task RunAsync(string[] arguments)
    {
        var numbers = arguments.Where(argument => char.IsDigit(argument[0])).Select(argument => int.Parse(argument, CultureInfo.InvariantCulture)).ToList();
        var (count, rate) = (numbers.FirstOrDefault(10_000), numbers.Skip(1).FirstOrDefault(500));
        await using var broker = await Mosquitto.RunAsync();
        await using var influx = arguments.Contains("--influx") ? await Influx.RunAsync() : null;
        await using var worker = new TestWorker(broker.Port).Set("Influx", new { influx?.Url, Version = 1 });
        var machine = TestWorker.ReferenceMachine("lathe");
        machine["Type"] = arguments.Contains("--typed") ? "lathe" : null;
        Enumerable.Range(0, count).ToList().ForEach(index => worker.Set($"Machines:m{index}", machine));
        foreach (var index in Enumerable.Range(0, arguments.Contains("--crews") ? count : 0))
        {
            worker.Set($"Crews:k{index / MachinesPerCrew}:Size", CrewSize).Set($"Machines:m{index}:Maintenance:Crew", $"k{index / MachinesPerCrew}");
        }

        var lathes = Seed(PlantLoader.Load(worker.Save()));

        await worker.StartAsync();
        var (latencies, cores) = await LoadAsync(broker.Port, lathes, rate, worker.Process.Process);
        var unwritten = (long)(await worker.HealthAsync(_ => true))["queues"]!["influxOutbox"]!;
        worker.Process.Process.Refresh();
        var resident = worker.Process.Process.PeakWorkingSet64;
        await worker.Process.KillAsync();
        await worker.StartAsync();
        var restart = DateTime.Now - worker.Process.Process.StartTime;
        var influxState = influx is null ? "off" : "on the same cores";
        Console.WriteLine($"{count:N0} machines, {rate} inspections a second for {MeasuredSeconds} s, InfluxDB {influxState}:");
        var (median, slow) = (latencies.Quantile(0.5), latencies.Quantile(0.99));
        Console.WriteLine($"  reading to recommendation: p50 {median:F1} ms, p99 {slow:F1} ms, most {latencies.Max():F0} ms");
        Console.WriteLine($"  worker: {cores:F2} cores, {resident / 1e6:N0} MB resident at most, {unwritten:N0} points still to write");
        Console.WriteLine($"  restart after a kill to ready: {restart.TotalSeconds:F1} s");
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
                new HostedTwin(Twin.Load(machine, state), ledger, plant.Events, new HostedTwin.Archive(store)).Snapshot()(store.Twins);
            }
        });
        return [.. plant.Machines.Select((_, index) => histories[index % DistinctHistories].Lathe with { })];
    }

    private static async Task<(List<double> Milliseconds, double Cores)> LoadAsync(int port, List<Lathe> lathes, int rate, Process worker)
    {
        var latencies = new ConcurrentQueue<double>();
        var answered = new ConcurrentDictionary<(string, DateTimeOffset), bool>();
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += arrival =>
        {
            using var advice = JsonDocument.Parse(arrival.ApplicationMessage.Payload);
            var sent = advice.RootElement.GetProperty("time").GetDateTimeOffset();

            // Advice that only follows a booking bears the time of the advice before it.
            if (answered.TryAdd((arrival.ApplicationMessage.Topic, sent), true))
            {
                latencies.Enqueue((DateTimeOffset.UtcNow - sent).TotalMilliseconds);
            }

            return Task.CompletedTask;
        };
        client.DisconnectedAsync += end => Console.Error.WriteLineAsync($"The load's connection ended: {end.Reason} {end.Exception?.Message}");
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).WithRoomySocket().Build());
        await client.SubscribeAsync("twin/+/recommendation");

        var (random, next) = (new Random(1), 0);
        async Task RunAsync(int seconds)
        {
            var (start, sent) = (DateTimeOffset.UtcNow, 0);
            latencies.Clear();
            for (var inspection = 0; inspection < rate * seconds; inspection++, next = (next + 1) % lathes.Count)
            {
                var early = start.AddSeconds((double)inspection / rate) - DateTimeOffset.UtcNow;
                await Task.Delay(early > TimeSpan.Zero ? early + TimeSpan.FromMilliseconds(1) : TimeSpan.Zero);
                foreach (var happened in lathes[next].Inspect(random))
                {
                    var payload = Connectors.Gateways.NativeMessages.Write(happened with { Stamp = DateTimeOffset.UtcNow });
                    _ = client.PublishBinaryAsync($"plant/m{next}/{happened.Kind()}", payload, MqttQualityOfServiceLevel.AtLeastOnce);
                    sent++;
                }
            }

            await Wait.UntilAsync(() => latencies.Count >= sent, () => $"{sent} recommendations; {latencies.Count} came");
        }

        await RunAsync(WarmUpSeconds);
        Console.WriteLine($"While the runtime was still compiling, the slowest advice took {latencies.Max() / 1000:F1} s.");
        var busy = worker.TotalProcessorTime;
        await RunAsync(MeasuredSeconds);
        return ([.. latencies], (worker.TotalProcessorTime - busy).TotalSeconds / MeasuredSeconds);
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
