using System.Text.Json.Nodes;
using System.Threading.Channels;
using DigitalTwin.Connectors;
using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation;

namespace DigitalTwin.Worker.Commands.Demo;

/// <summary>One simulated machine and its side of the talk with the worker, which outlasts any one connection.</summary>
internal sealed class DrivenMachine(Machine machine, string inputPrefix, int seed, TimeProvider time)
{
    /// <summary>The machines wear this much faster than they are configured to, which gives the twins something to learn.</summary>
    private const double Pace = 1.3;

    private const int WarmUpSteps = 12;
    private const int MostUnreadAdvice = 8;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    /// <summary>Time for a visitor to find the job and try each of its buttons.</summary>
    private static readonly TimeSpan PlannerWait = TimeSpan.FromMinutes(3);

    private readonly ISimulatedMachine _simulated = SimulatedMachines.Create(machine.Options, seed, Pace);
    private readonly Channel<JsonObject> _advice =
        Channel.CreateBounded<JsonObject>(new BoundedChannelOptions(MostUnreadAdvice) { FullMode = BoundedChannelFullMode.DropOldest });

    private List<OutgoingMessage>? _unsent;
    private JsonObject? _latest;
    private DateTimeOffset _stamp;
    private long _steps;

    /// <summary>The first steps run without a pause, so that there is a history to look at from the start.</summary>
    public bool IsWarmingUp => _steps <= WarmUpSteps;

    public string Id => machine.Id;

    public bool IsDueForMaintenance => _latest is not null && CallsForMaintenance(_latest);

    public void Hear(JsonObject recommendation) => _advice.Writer.TryWrite(recommendation);

    /// <summary>Obeys the last advice, and returns the next; null if the machine's trigger gave none. A step that was cut short is sent again.</summary>
    public async Task<JsonObject?> StepAsync(BrokerConnection connection, CancellationToken stop)
    {
        _unsent ??= [.. _simulated.Step(_latest).Select(happened =>
            new OutgoingMessage($"{inputPrefix}/{machine.Id}/{happened.Kind()}", NativeMessages.Write(happened with { Stamp = NextStamp() })))];
        if (await connection.PublishAsync(_unsent, stop) is [var (message, reason), ..])
        {
            throw new DeliveryException($"The broker refused a message on {message.Topic}: {reason}");
        }

        var answer = await AnswerAsync(stop);
        (_unsent, _latest, _steps) = (null, answer ?? _latest, _steps + 1);
        return answer;
    }

    /// <summary>Stands still until a person has dealt with the maintenance that is due, or nobody seems to be coming.</summary>
    public Task WaitForPlannerAsync(CancellationToken stop) => NextAdviceAsync(advice => !CallsForMaintenance(advice), PlannerWait, stop);

    private static bool CallsForMaintenance(JsonObject advice) => $"{advice["action"]}".EndsWith("-maintenance", StringComparison.Ordinal);

    /// <summary>The hour meter runs in fast time; the stamps are real, so that dashboards show the plant now.</summary>
    private DateTimeOffset NextStamp() => _stamp = new[] { _stamp.AddMicroseconds(1), time.GetUtcNow() }.Max();

    /// <summary>The advice that has taken in the last event sent.</summary>
    private Task<JsonObject?> AnswerAsync(CancellationToken stop) => NextAdviceAsync(advice => (DateTimeOffset)advice["time"]! >= _stamp, Patience, stop);

    private async Task<JsonObject?> NextAdviceAsync(Func<JsonObject, bool> isAwaited, TimeSpan patience, CancellationToken stop)
    {
        using var timeout = new CancellationTokenSource(patience, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, timeout.Token);
        try
        {
            return await _advice.Reader.ReadAllAsync(either.Token).FirstAsync(isAwaited, either.Token);
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return null;
        }
    }
}
