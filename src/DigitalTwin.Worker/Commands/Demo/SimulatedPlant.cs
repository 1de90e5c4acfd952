using System.Text.Json.Nodes;
using System.Threading.Channels;
using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation;

namespace DigitalTwin.Worker.Commands.Demo;

/// <summary>Simulated machines that talk to a worker as real ones would: over MQTT, and by nothing but the published messages.</summary>
internal sealed class SimulatedPlant(MqttOptions mqtt, IReadOnlyList<Machine> machines, int seed, TimeSpan interval, TimeProvider time)
{
    /// <summary>The machines wear this much faster than they are configured to, which gives the twins something to learn.</summary>
    private const double Pace = 1.3;

    /// <summary>The first steps run without a pause, so that there is a history to look at from the start.</summary>
    private const int WarmUpSteps = 12;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly TaskCompletionSource _workerOnline = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Dictionary<string, Channel<JsonObject>> _advice = machines.ToDictionary(
        machine => $"{mqtt.OutputPrefix}/{machine.Id}/recommendation",
        _ => Channel.CreateBounded<JsonObject>(new BoundedChannelOptions(8) { FullMode = BoundedChannelFullMode.DropOldest }));

    /// <param name="report">Is given the recommendation that ends each step.</param>
    public async Task RunAsync(Action<JsonObject> report, CancellationToken stop)
    {
        using var connection = await BrokerConnection.OpenAsync(mqtt, Receive, will: null, time, stop);
        using var end = CancellationTokenSource.CreateLinkedTokenSource(stop);
        await connection.SubscribeAsync([$"{mqtt.OutputPrefix}/+/recommendation", $"{mqtt.OutputPrefix}/status"], stop);
        await _workerOnline.Task.WaitAsync(stop);
        var running = machines.Select((machine, index) => RunMachineAsync(machine, seed + index, connection, report, end.Token)).ToList();
        var first = await Task.WhenAny(running);
        await end.CancelAsync();
        await Task.WhenAll(running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await first;
    }

    private void Receive(Delivery delivery)
    {
        _ = delivery.AcknowledgeAsync().AsTask();
        if (delivery.Message.Payload is not [(byte)'{', ..] || JsonNode.Parse(delivery.Message.Payload) is not JsonObject message)
        {
            return;
        }

        if (_advice.TryGetValue(delivery.Message.Topic, out var advice))
        {
            advice.Writer.TryWrite(message);
        }
        else if ((bool?)message["online"] == true)
        {
            _workerOnline.TrySetResult();
        }
    }

    private async Task RunMachineAsync(Machine machine, int machineSeed, BrokerConnection connection, Action<JsonObject> report, CancellationToken stop)
    {
        var simulated = SimulatedMachines.Create(machine.Options, machineSeed, Pace);
        var advice = _advice[$"{mqtt.OutputPrefix}/{machine.Id}/recommendation"].Reader;
        JsonObject? latest = null;
        var stamp = time.GetUtcNow();
        for (var step = 0; ; step++)
        {
            // The hour meter runs in fast time; the stamps are real, so that dashboards show the plant now.
            var events = simulated.Step(latest).Select(happened => happened with { Stamp = stamp = Later(stamp.AddTicks(10), time.GetUtcNow()) }).ToList();
            await connection.PublishAsync(events.ConvertAll(happened => new OutgoingMessage($"{mqtt.InputPrefix}/{machine.Id}/{happened.Kind()}", NativeMessages.Write(happened))), stop);
            if (await AnswerAsync(advice, stamp, stop) is { } answer)
            {
                report(latest = answer);
            }

            await Task.Delay(step < WarmUpSteps ? TimeSpan.Zero : interval, time, stop);
        }
    }

    private static DateTimeOffset Later(DateTimeOffset one, DateTimeOffset other) => one > other ? one : other;

    /// <summary>The advice that has taken in the event of that time; null if the machine's trigger gave none.</summary>
    private async Task<JsonObject?> AnswerAsync(ChannelReader<JsonObject> advice, DateTimeOffset stamp, CancellationToken stop)
    {
        using var timeout = new CancellationTokenSource(Patience, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, timeout.Token);
        try
        {
            return await advice.ReadAllAsync(either.Token).FirstAsync(message => (DateTimeOffset)message["time"]! >= stamp, either.Token);
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return null;
        }
    }
}
