using System.Text.Json;
using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>All that some events gave, to be committed together with the twins' state.</summary>
internal sealed class Outputs(bool writesPoints)
{
    public List<OutgoingMessage> Messages { get; } = [];

    /// <summary>For InfluxDB.</summary>
    public List<string> Lines { get; } = [];

    public List<(string Machine, long Number, byte[] Point)> TrailPoints { get; } = [];

    /// <summary>Work orders, as they stood after each change.</summary>
    public List<WorkOrder> Orders { get; } = [];

    /// <summary>Why a message was refused whose sender may be waiting to hear, by its sequence number.</summary>
    public Dictionary<long, string> Refusals => field ??= [];

    /// <summary>The twins whose state cannot be had again by learning alone, so that it must be stored with these outputs.</summary>
    public HashSet<HostedTwin> MustStore { get; } = [];

    public void AddEvent(HostedTwin twin, PlantEvent happened, Reaction reaction)
    {
        twin.Ledger.Received = happened.Received;
        if (reaction.Moment is { } moment)
        {
            twin.Ledger.Trail.Note(happened, twin.Twin, moment);
            PointsOf(twin)?.AddEvent(happened, moment);
        }

        foreach (var notice in reaction.Notices)
        {
            AddNotice(twin, happened.Time, notice, reaction.Withdrawn);
        }

        AddOrders(twin);
    }

    /// <param name="withdrawn">The event that the notice says was taken back.</param>
    public void AddNotice(HostedTwin twin, DateTimeOffset time, Notice notice, PlantEvent? withdrawn = null)
    {
        twin.Ledger.Trail.Mark(new TrailMark(time, twin.Twin.State.Clock.Hours, notice.Kind, notice.Text) { Undoes = Undone.Of(withdrawn) });
        PointsOf(twin)?.AddNotice(time, notice);
    }

    public void AddAdvice(HostedTwin twin, Advice advice)
    {
        var (recommendation, estimate, forecast) = (advice.Recommendation(), advice.Estimate(), advice.Forecast());
        var summary = twin.Ledger.Summary = MachineSummary.Of(advice, recommendation, forecast);
        if (twin.Ledger.Trail.Close(twin.Twin.State.Clock.Hours, summary, summary.LifeHours((double?)estimate["meanRate"])) is { } point)
        {
            TrailPoints.Add((twin.Machine.Id, twin.Ledger.Trail.Number, JsonSerializer.SerializeToUtf8Bytes(point, Json.State)));
        }

        // The recommendation goes last, so that whoever acts on it finds the other two already there.
        Publish(advice, "estimate", estimate);
        Publish(advice, "forecast", forecast);
        Publish(advice, "recommendation", recommendation);
        PointsOf(twin)?.AddAdvice(advice, summary, recommendation, estimate, forecast);
        AddOrders(twin);
    }

    public void AddOrder(WorkOrder order)
    {
        Orders.Add(order);
        Messages.Add(new OutgoingMessage($"{order.Machine}/{OrderChange.Topic}", JsonSerializer.SerializeToUtf8Bytes(order, Json.Readable)));
        if (writesPoints)
        {
            Lines.Add(OrderPoints.Of(order));
        }
    }

    private void AddOrders(HostedTwin twin)
    {
        if (twin.Desk.Changes is [_, ..] changes)
        {
            changes.ForEach(AddOrder);
            changes.Clear();
            MustStore.Add(twin);
        }
    }

    private MachinePoints? PointsOf(HostedTwin twin) => writesPoints ? new MachinePoints(twin.Machine.Id, twin.Ledger, Lines) : null;

    private void Publish(Advice advice, string topic, JsonObject? message)
    {
        if (message is not null)
        {
            Messages.Add(new OutgoingMessage($"{advice.Machine.Id}/{topic}", JsonSerializer.SerializeToUtf8Bytes(message, Json.Readable), Retain: true));
        }
    }
}
