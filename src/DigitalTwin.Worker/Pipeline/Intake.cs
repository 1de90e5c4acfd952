using DigitalTwin.Connectors;
using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Events;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>Decodes what has arrived, commits it to the journal as one group, and only then acknowledges it. It waits for no twin.</summary>
internal sealed class Intake(
    BrokerLink link,
    LiveConfiguration configuration,
    Store store,
    Rejections rejections,
    Retry retry,
    WorkerCounters counters,
    Doorbells bells,
    ILogger<Intake> log)
{
    private const int LargestGroup = 1500;

    private readonly Receipts _receipts = new(store.Database);
    private BrokerConnection? _connection;

    /// <summary>Runs until the link stops receiving and all that it received is stored.</summary>
    public async Task RunAsync(CancellationToken abandon)
    {
        var storing = retry.For(Part.Intake);
        var acknowledging = Task.CompletedTask;
        while (await link.Deliveries.WaitToReadAsync(abandon))
        {
            var group = new List<Delivery>();
            while (group.Count < LargestGroup && link.Deliveries.TryRead(out var delivery))
            {
                group.Add(delivery);
            }

            var haul = new Haul(group.Count);
            foreach (var delivery in group.Where(IsFresh))
            {
                Decode(delivery.Message, haul);
            }

            await storing.ExecuteAsync(_ => Commit(haul), abandon);
            counters.Messages.Add(group.Count);
            bells.Twins.Ring();
            if (haul.Rejections.Count > 0)
            {
                bells.Mqtt.Ring();
            }

            // One group is acknowledged, in order, while the next is stored.
            await acknowledging;
            var requests = haul.Requests;
            acknowledging = Task.Run(() => AnswerAsync(group, requests, abandon), CancellationToken.None);
        }

        await acknowledging;
    }

    private static async Task AnswerAsync(List<Delivery> group, List<OutgoingMessage> requests, CancellationToken abandon)
    {
        foreach (var delivery in group)
        {
            await delivery.AcknowledgeAsync();
        }

        try
        {
            foreach (var request in requests)
            {
                await group[^1].Connection.CommandAsync(request, abandon);
            }
        }
        catch (DeliveryException)
        {
            // The node's next message shows the need again.
        }
    }

    private bool IsFresh(Delivery delivery)
    {
        if (delivery.Connection != _connection && (_connection = delivery.Connection).IsNewSession)
        {
            _receipts.Clear();
        }

        if (delivery.PacketId == 0)
        {
            return true;
        }

        var hash = delivery.ContentHash;
        if (delivery.IsRepeat && _receipts.Contains(delivery.PacketId, hash))
        {
            counters.Duplicates.Add();
            return false;
        }

        _receipts.Add(delivery.PacketId, hash);
        return true;
    }

    private void Decode(IncomingMessage message, Haul haul)
    {
        Decoded decoded;
        try
        {
            decoded = configuration.Decoder.Decode(message);
        }
        catch (Exception failure)
        {
            // Left unacknowledged, the message would come back at every start and stop the worker each time.
            log.DecoderFailed(failure, Core.Spelling.Quote(message.Topic));
            decoded = new Decoded(isTraced: false);
            decoded.Reject($"The message could not be decoded: {failure.Message}");
        }

        counters.Skipped.Add(decoded.Skipped);
        haul.Events.AddRange(decoded.Events);
        haul.Requests.AddRange(decoded.Requests);
        foreach (var (machine, type) in decoded.Discovered)
        {
            log.Discovered(machine, type);
            haul.Discovered.Add((machine, type));
        }

        if (decoded.Rejection is { } reason)
        {
            haul.Rejections.Add(rejections.Reject(message.Topic, reason, message.Payload, message.Received));
        }
    }

    private ValueTask Commit(Haul haul)
    {
        store.EnsureRoom();
        store.Database.Write(
            () =>
            {
                store.Journal.Append(haul.Events);
                haul.Discovered.ForEach(found => store.Twins.AddDiscovered(found.Machine, found.Type));
                haul.Rejections.ForEach(store.MqttOutbox.Add);
                _receipts.Save();
            },
            flush: true);
        _receipts.Saved();
        return ValueTask.CompletedTask;
    }

    /// <summary>All that came of one group of messages.</summary>
    private sealed class Haul(int messages)
    {
        public List<MachineEvent> Events { get; } = new(messages);

        public List<(string Machine, string Type)> Discovered { get; } = [];

        public List<OutgoingMessage> Rejections { get; } = [];

        public List<OutgoingMessage> Requests { get; } = [];
    }
}
