using System.Text.Json.Nodes;
using DigitalTwin.Connectors;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Commands.Demo;

/// <summary>
/// Simulated machines that talk to a worker as real ones would: over MQTT, and by nothing but the published messages.
/// They stand still while the broker or the worker is away, so the three can be started in any order.
/// </summary>
internal sealed class SimulatedPlant(MqttOptions mqtt, IReadOnlyList<Machine> machines, int seed, TimeSpan interval, TimeProvider time)
{
    private static readonly TimeSpan BetweenTries = TimeSpan.FromSeconds(1);

    private readonly string _statusTopic = $"{mqtt.OutputPrefix}/status";
    private readonly Dictionary<string, DrivenMachine> _machines = machines.Index().ToDictionary(
        each => $"{mqtt.OutputPrefix}/{each.Item.Id}/recommendation",
        each => new DrivenMachine(each.Item, mqtt.InputPrefix, seed + each.Index, time));

    private volatile bool _isWorkerOnline;

    /// <summary>If set, the first machine leaves its maintenance to a person, and its id is told here each time that it stops for one.</summary>
    public Action<string>? OnWaiting { get; init; }

    /// <param name="report">Is given the recommendation that ends each step.</param>
    /// <param name="warn">Is told why the broker cannot be used, once for each cause.</param>
    public async Task RunAsync(Action<JsonObject> report, Action<string> warn, CancellationToken stop)
    {
        string? lastCause = null;
        while (true)
        {
            try
            {
                _isWorkerOnline = false;
                using var connection = await BrokerConnection.OpenAsync(mqtt, Receive, will: null, time, stop);
                await connection.SubscribeAsync([$"{mqtt.OutputPrefix}/+/recommendation", _statusTopic], stop);
                lastCause = null;
                await RunMachinesAsync(connection, report, stop);
            }
            catch (DeliveryException lost) when (!stop.IsCancellationRequested)
            {
                if (lost.Message != lastCause)
                {
                    lastCause = lost.Message;
                    warn($"{lastCause} The simulated plant keeps trying.");
                }
            }

            await Task.Delay(BetweenTries, time, stop);
        }
    }

    /// <summary>Ends when the connection does.</summary>
    private async Task RunMachinesAsync(BrokerConnection connection, Action<JsonObject> report, CancellationToken stop)
    {
        using var end = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var running = _machines.Values.Select(machine => RunMachineAsync(machine, connection, report, end.Token)).ToList();
        var first = await Task.WhenAny([connection.Closed, .. running]);
        await end.CancelAsync();
        await Task.WhenAll(running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await first;
    }

    private async Task RunMachineAsync(DrivenMachine machine, BrokerConnection connection, Action<JsonObject> report, CancellationToken stop)
    {
        while (true)
        {
            while (!_isWorkerOnline)
            {
                await Task.Delay(BetweenTries / 10, time, stop);
            }

            if (await machine.StepAsync(connection, stop) is { } answer)
            {
                report(answer);
            }

            if (OnWaiting is not null && machine.Id == machines[0].Id && machine is { IsWarmingUp: false, IsDueForMaintenance: true })
            {
                OnWaiting(machine.Id);
                await machine.WaitForPlannerAsync(stop);
            }

            await Task.Delay(machine.IsWarmingUp ? TimeSpan.Zero : interval, time, stop);
        }
    }

    private void Receive(Delivery delivery)
    {
        _ = delivery.AcknowledgeAsync().AsTask();
        if (delivery.Message.Payload is not [(byte)'{', ..] || JsonNode.Parse(delivery.Message.Payload) is not JsonObject message)
        {
            return;
        }

        if (delivery.Message.Topic == _statusTopic)
        {
            _isWorkerOnline = (bool?)message["online"] == true;
        }
        else
        {
            _machines.GetValueOrDefault(delivery.Message.Topic)?.Hear(message);
        }
    }
}
