using System.Diagnostics;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Testing.Servers;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Hosting;
using DigitalTwin.Worker.Pipeline;
using MathNet.Numerics.Statistics;
using MQTTnet;
using MQTTnet.Protocol;

namespace DigitalTwin.Benchmarks.Worker;

/// <summary>Both sides drain the same backlog of QoS 1 messages from Mosquitto, so the publisher takes nothing from either.</summary>
internal sealed class IntakeBenchmark : IBenchmark
{
    private const int Machines = 100;
    private const int ReadingsEach = 1500;
    private const int Rounds = 8;

    public string Name => "intake";

    public string Summary => "Durable intake of streaming readings through Mosquitto, beside a bare MQTTnet subscriber";

    public async Task RunAsync(string[] arguments)
    {
        await using var broker = await Mosquitto.RunAsync();
        await using var settings = new TestWorker(broker.Port);
        var ids = Enumerable.Range(0, Machines).Select(index => $"m{index}").ToList();
        ids.ForEach(id => settings.Add(id, like: "lathe").Set($"Machines:{id}:Inspection:Trigger", "lot"));
        var plant = PlantLoader.Load(settings.Save());
        var bare = new MqttClientOptionsBuilder()
            .WithTcpServer("127.0.0.1", broker.Port)
            .WithRoomySocket()
            .WithCleanSession(false)
            .WithSessionExpiryInterval(3600)
            .WithReceiveMaximum(2000)
            .Build();
        await DrainAsync(bare, 0);
        await DrainAsync(plant, 0);

        var ratios = new List<double>();
        for (var round = 0; round < Rounds; round++)
        {
            var count = await PublishAsync(broker.Port, ids, round);
            GC.Collect();
            var bareRate = count / (await DrainAsync(bare, count)).TotalSeconds;
            var rate = count / (await DrainAsync(plant, count)).TotalSeconds;
            ratios.Add(rate / bareRate);
            Console.WriteLine($"Round {ratios.Count}: bare {bareRate:N0} a second, worker {rate:N0} a second, {ratios[^1]:P0}");
        }

        Console.WriteLine("In the first round the program is compiled and every model is fitted from nothing.");
        Console.WriteLine($"Median of the others: {ratios.Skip(1).Median():P0}");
    }

    /// <summary>Sends each machine's next readings, in turn. They are made anew each round, so that none is in memory while the clock runs.</summary>
    private static async Task<int> PublishAsync(int port, List<string> ids, int round)
    {
        var streams = ids.Select((id, seed) => WearStream.Of(id, (round + 1) * ReadingsEach, seed, hoursPerReading: 0.0001));
        var backlog = streams.SelectMany(stream => stream.Skip(round * ReadingsEach).Take(ReadingsEach).Index()).OrderBy(each => each.Index).ToList();
        using var publisher = await PlantClient.ConnectAsync(port, filter: null);
        await publisher.SendAsync(backlog.Select(each => each.Item));
        return backlog.Count;
    }

    private static async Task<TimeSpan> DrainAsync(MqttClientOptions options, int messages)
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        var received = 0;
        var clock = Stopwatch.StartNew();
        client.ApplicationMessageReceivedAsync += _ =>
        {
            if (Interlocked.Increment(ref received) == messages)
            {
                clock.Stop();
            }

            return Task.CompletedTask;
        };
        await client.ConnectAsync(options);
        await Wait.UntilAsync(() => Volatile.Read(ref received) >= messages, () => "the bare subscriber");
        await client.SubscribeAsync("plant/+/+", MqttQualityOfServiceLevel.AtLeastOnce);
        await client.DisconnectAsync();
        return clock.Elapsed;
    }

    /// <summary>The time from connecting until every message is in the journal and has been through its twin.</summary>
    private static async Task<TimeSpan> DrainAsync(PlantConfiguration plant, int messages)
    {
        await using var worker = new WorkerHost(plant, isQuiet: true);
        await worker.StartAsync(CancellationToken.None);
        var clock = Stopwatch.StartNew();
        var status = worker.Get<WorkerStatus>();
        await Wait.UntilAsync(() => status.Counters.Events.Value == messages && (messages > 0 || status.Health.IsHealthy), () => "the worker");
        var elapsed = clock.Elapsed;
        await worker.WaitForStopAsync(new CancellationToken(canceled: true));
        return elapsed;
    }
}
