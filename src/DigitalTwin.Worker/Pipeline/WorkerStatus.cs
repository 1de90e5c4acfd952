using DigitalTwin.Connectors.Storage;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>The depth of every queue.</summary>
internal sealed record QueueDepths(long Intake, long Journal, long MqttOutbox, long InfluxOutbox, long SetAside, long StoreBytes, long WebhookOutbox);

/// <summary>How the worker is doing, for health checks, metrics and the dashboards.</summary>
internal sealed class WorkerStatus(WorkerHealth health, WorkerCounters counters, BrokerLink link, TwinEngine engine, Store store)
{
    public WorkerHealth Health => health;

    public WorkerCounters Counters => counters;

    public QueueDepths Queues() => new(
        link.Deliveries.Count,
        engine.Backlog,
        store.MqttOutbox.Depth,
        store.InfluxOutbox.Depth,
        store.InfluxOutbox.SetAsideCount,
        store.UsedBytes,
        store.WebhookOutbox.Depth);
}
