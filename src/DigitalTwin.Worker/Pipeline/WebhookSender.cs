using DigitalTwin.Connectors.Storage;
using DigitalTwin.Connectors.Webhooks;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>Delivers the webhook outbox. Each receiver has a queue and a task of its own, so that a dead one delays nothing else.</summary>
internal sealed class WebhookSender(
    LiveConfiguration configuration, Store store, WorkerHealth health, WorkerCounters counters, StageSignals signals, TimeProvider time) : Stage
{
    private readonly Dictionary<WebhookOptions, (WebhookQueue Queue, Task Round)> _receivers = [];

    public override async Task RunAsync(CancellationToken stop)
    {
        using var client = new WebhookClient(time);
        IReadOnlyList<WebhookOptions>? configured = null;
        try
        {
            while (true)
            {
                if (configured != configuration.Current.Webhooks)
                {
                    await ReconfigureAsync(configured = configuration.Current.Webhooks, client);
                }

                foreach (var (receiver, (queue, round)) in _receivers.Where(each => each.Value.Round.IsCompleted).ToList())
                {
                    await round;
                    _receivers[receiver] = (queue, Task.Run(() => queue.SendDueAsync(stop), stop));
                }

                await signals.Webhooks.WaitAsync(stop);
            }
        }
        finally
        {
            await Task.WhenAll(_receivers.Values.Select(each => each.Queue.CloseAsync(each.Round)));
        }
    }

    private async Task ReconfigureAsync(IReadOnlyList<WebhookOptions> configured, WebhookClient client)
    {
        foreach (var (receiver, (queue, round)) in _receivers.Where(each => !configured.Contains(each.Key)).ToList())
        {
            await queue.CloseAsync(round);
            _receivers.Remove(receiver);
        }

        foreach (var receiver in configured.Where(receiver => !_receivers.ContainsKey(receiver)))
        {
            _receivers[receiver] = (new WebhookQueue(receiver, client, store.WebhookOutbox, health, counters, time), Task.CompletedTask);
        }

        if (store.WebhookOutbox.Counts().Where(each => configured.All(receiver => receiver.Key() != each.Receiver)).Sum(each => each.Count) is > 0 and var left)
        {
            health.Warn($"Webhooks wait for an address that is no longer configured: {left:N0}. They are kept, and sent if it is put back. "
                + "A new address can catch up from /api/work-orders.");
        }
    }
}
