using DigitalTwin.Connectors;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>Delivers the MQTT outbox in order, at least once.</summary>
internal sealed class MqttSender(BrokerLink link, LiveConfiguration configuration, Store store, Retry retry, WorkerCounters counters, Doorbells bells)
{
    private const int LargestBatch = 300;

    private readonly MqttOptions _options = configuration.Current.Mqtt;

    public async Task RunAsync(CancellationToken stop)
    {
        var sending = retry.For(Part.Publishing);
        while (true)
        {
            if (!await sending.ExecuteAsync(SendBatchAsync, stop))
            {
                await bells.Mqtt.WaitAsync(stop);
            }
        }
    }

    /// <returns>Whether anything was sent.</returns>
    private async ValueTask<bool> SendBatchAsync(CancellationToken stop)
    {
        if (link.Connection is not { IsOpen: true } connection || store.MqttOutbox.Peek(LargestBatch) is not [_, ..] batch)
        {
            return false;
        }

        // Only a topic's last message in the batch is retained. A batch that is sent again starts at the same message,
        // so older advice never replaces newer at the broker, even for a moment.
        var last = batch.GroupBy(row => row.Message.Topic).Select(topic => topic.Last().Id).ToHashSet();
        var messages = batch.ConvertAll(row => row.Message with
        {
            Topic = $"{_options.OutputPrefix}/{row.Message.Topic}",
            Retain = row.Message.Retain && last.Contains(row.Id),
        });
        var denied = await connection.PublishAsync(messages, stop);

        // A rejection that the broker will not take must not hold up advice for ever. It is in the log and the counters too.
        if (denied.Find(each => each.Message.Retain) is { Message: { } message, Reason: var reason })
        {
            throw new DeliveryException($"The broker at {_options} refused a message on {message.Topic}: {reason}. Check this user's access rights.");
        }

        store.MqttOutbox.RemoveThrough(batch[^1].Id);
        counters.Published.Add(batch.Count - denied.Count);
        counters.Denied.Add(denied.Count);
        return true;
    }
}
