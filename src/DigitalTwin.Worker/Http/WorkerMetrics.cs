using DigitalTwin.Core;
using DigitalTwin.Core.Policies;
using DigitalTwin.Worker.Board;
using DigitalTwin.Worker.Pipeline;
using Prometheus;

namespace DigitalTwin.Worker.Http;

/// <summary>The worker's figures for Prometheus. No series is per machine: that is InfluxDB's job, and would be 10,000 of each.</summary>
internal sealed class WorkerMetrics
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    private const string Prefix = "digitaltwin_";

    private readonly CollectorRegistry _registry = Metrics.NewCustomRegistry();
    private readonly MetricFactory _factory;

    public WorkerMetrics(WorkerStatus status, PlantList plant)
    {
        _factory = Metrics.WithCustomRegistry(_registry);
        DotNetStats.Register(_registry);
        AddTotals(status.Counters);
        AddQueues(status);
        AddHealth(status);
        AddMachines(plant);

        var buckets = new HistogramConfiguration
        {
            Buckets = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10],
            ExemplarBehavior = ExemplarBehavior.NoExemplars(),
        };
        var solving = _factory.CreateHistogram(Prefix + "solve_seconds", "The time to estimate and solve for one decision.", buckets);
        status.Counters.Decided += taken => solving.Observe(taken.TotalSeconds);
    }

    public async Task<byte[]> ExportAsync(CancellationToken cancellation)
    {
        using var text = new MemoryStream();
        await _registry.CollectAndExportAsTextAsync(text, cancellation);
        return text.ToArray();
    }

    private void AddTotals(WorkerCounters counters)
    {
        (string Name, string Help, Total Total)[] totals =
        [
            ("messages", "MQTT messages received.", counters.Messages),
            ("events", "Events that a twin has learned from.", counters.Events),
            ("rejected", "Messages and events that could not be used.", counters.Rejected),
            ("duplicates", "Events dropped as repeats.", counters.Duplicates),
            ("skipped", "Samples dropped for bad quality or a missing value.", counters.Skipped),
            ("decisions", "Recommendations made.", counters.Decisions),
            ("twin_failures", "Events at which a twin failed.", counters.TwinFailures),
            ("published", "MQTT messages that the broker took.", counters.Published),
            ("publishes_denied", "MQTT messages that the broker refused.", counters.Denied),
            ("points_written", "Points that InfluxDB took.", counters.PointsWritten),
            ("points_set_aside", "Points that InfluxDB refused.", counters.PointsSetAside),
        ];
        foreach (var (name, help, total) in totals)
        {
            var counter = _factory.CreateCounter($"{Prefix}{name}_total", help);
            _registry.AddBeforeCollectCallback(() => counter.IncTo(total.Value));
        }
    }

    private void AddQueues(WorkerStatus status)
    {
        var depth = _factory.CreateGauge(Prefix + "queue_depth", "What waits in each queue.", "queue");
        var size = _factory.CreateGauge(Prefix + "store_bytes", "The space in use in the store.");
        _registry.AddBeforeCollectCallback(() =>
        {
            var queues = status.Queues();
            depth.WithLabels("intake").Set(queues.Intake);
            depth.WithLabels("journal").Set(queues.Journal);
            depth.WithLabels("mqtt_outbox").Set(queues.MqttOutbox);
            depth.WithLabels("influx_outbox").Set(queues.InfluxOutbox);
            depth.WithLabels("webhook_outbox").Set(queues.WebhookOutbox);
            depth.WithLabels("set_aside").Set(queues.SetAside);
            size.Set(queues.StoreBytes);
        });
    }

    private void AddHealth(WorkerStatus status)
    {
        var healthy = _factory.CreateGauge(Prefix + "healthy", "1 while /healthz answers 200.");
        var problem = _factory.CreateGauge(Prefix + "problem", "1 while this part has a problem.", "part");
        var retries = _factory.CreateCounter(
            Prefix + "retries_total", "Attempts to connect, commit, publish or write that failed and were repeated.", "part");
        _registry.AddBeforeCollectCallback(() =>
        {
            healthy.Set(status.Health.IsHealthy ? 1 : 0);
            foreach (var part in Enum.GetValues<Part>())
            {
                problem.WithLabels(part.Spelling()).Set(status.Health.Problems.ContainsKey(part) ? 1 : 0);
                retries.WithLabels(part.Spelling()).IncTo(status.Counters.RetriesOf(part).Value);
            }
        });
    }

    private void AddMachines(PlantList plant)
    {
        var machines = _factory.CreateGauge(Prefix + "machines", "Machines by their latest action.", "action");
        _registry.AddBeforeCollectCallback(() =>
        {
            var rows = plant.Rows;
            machines.WithLabels("waiting").Set(rows.Count(row => row.Waiting));
            foreach (var action in Enum.GetValues<AdviceAction>())
            {
                machines.WithLabels(action.Spelling()).Set(rows.Count(row => row.Action == action));
            }
        });
    }
}
