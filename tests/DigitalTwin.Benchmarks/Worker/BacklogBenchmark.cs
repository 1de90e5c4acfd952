using System.Diagnostics;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Testing.Servers;
using MQTTnet;

namespace DigitalTwin.Benchmarks.Worker;

/// <summary>A plant's first day: the real program starts with an empty store, and Mosquitto holds the first readings of all its machines.</summary>
internal sealed class BacklogBenchmark : IBenchmark
{
    private const int Machines = 300;
    private const int Readings = 12;

    /// <summary>A life of the reference lathe then has about as many readings, so that each machine sees one renewal at most.</summary>
    private const double HoursPerReading = 0.25;

    public string Name => "backlog";

    public string Summary => "From a start to the last advice of 300 new machines: backlog [--no-influx] [--runs N] [--beside DLL] [--program DLL]";

    public async Task RunAsync(string[] arguments)
    {
        var options = new WorkerArguments(arguments);
        var runs = new List<(double Seconds, double? Other)>();
        for (var run = 0; run < options.Runs; run++)
        {
            double? other = options.Beside is { } program ? await MeasureAsync("other", program, !options.Has("--no-influx")) : null;
            runs.Add((await MeasureAsync("this", options.Program, !options.Has("--no-influx")), other));
        }

        Console.WriteLine($"This program: {Timing.MedianAndWorst(runs.Select(run => run.Seconds), "F1")} s");
        if (options.Beside is not null)
        {
            Console.WriteLine($"The other: {Timing.MedianAndWorst(runs.Select(run => run.Other!.Value), "F1")} s");
            Console.WriteLine($"Ratio within a run: {Timing.MedianAndWorst(runs.Select(run => run.Seconds / run.Other!.Value), "F2")}");
        }
    }

    private static async Task<double> MeasureAsync(string name, string program, bool hasInflux)
    {
        await using var broker = await Mosquitto.RunAsync();
        await using var influx = hasInflux ? await Influx.RunAsync() : null;
        await using var worker = new TestWorker(broker.Port) { Executable = program }.Set("Influx", new { influx?.Url, Version = 1 });
        var ids = Enumerable.Range(0, Machines).Select(index => $"m{index}").ToList();
        ids.ForEach(id => worker.Add(id, like: "lathe"));

        // The broker keeps messages only for a session that exists. The store that this leaves is empty.
        await worker.StartAsync();
        await worker.Process.StopAsync();
        var backlog = ids.SelectMany((id, seed) => WearStream.Of(id, Readings, seed, hoursPerReading: HoursPerReading).Skip(1).Index())
            .OrderBy(each => each.Index).Select(each => each.Item).ToList();
        using (var plant = await PlantClient.ConnectAsync(broker.Port, filter: null))
        {
            await plant.SendAsync(backlog);
        }

        using var planner = new MqttClientFactory().CreateMqttClient();
        var (advised, clock) = (0, new Stopwatch());
        planner.ApplicationMessageReceivedAsync += _ =>
        {
            if (Interlocked.Increment(ref advised) == backlog.Count)
            {
                clock.Stop();
            }

            return Task.CompletedTask;
        };
        await planner.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", broker.Port).WithRoomySocket().Build());
        await planner.SubscribeAsync("twin/+/recommendation");
        clock.Start();
        await worker.LaunchAsync();
        await Wait.UntilAsync(() => !clock.IsRunning, () => $"{backlog.Count} recommendations; {advised} came");
        var busy = worker.Process.Process.TotalProcessorTime;
        Console.WriteLine($"  {name}: {clock.Elapsed.TotalSeconds:F1} s, and {busy.TotalMilliseconds / backlog.Count:F1} ms of processor time a message");
        return clock.Elapsed.TotalSeconds;
    }
}
