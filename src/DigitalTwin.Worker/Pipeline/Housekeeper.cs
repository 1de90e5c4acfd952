using DigitalTwin.Connectors.Influx;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>The work that goes by the clock: retention, the worker's own point in InfluxDB, and a nudge to every stage.</summary>
internal sealed class Housekeeper(LiveConfiguration configuration, Store store, WorkerStatus status, StageSignals signals, TimeProvider time) : Stage
{
    /// <summary>Lets intake have the store between two chunks of a long trim.</summary>
    private static readonly TimeSpan BetweenTrims = TimeSpan.FromMilliseconds(20);

    private const int TicksPerPoint = 10;

    /// <summary>Above this share of the store's limit, raw events go before their time.</summary>
    private const double Crowded = 0.8;

    public override async Task RunAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), time);
        var wasHealthy = true;
        for (long tick = 0; await timer.WaitForNextTickAsync(stop); tick++)
        {
            try
            {
                await TrimAsync(stop);
                var isHealthy = status.Health.IsHealthy;
                if ((tick % TicksPerPoint == 0 || isHealthy != wasHealthy) && configuration.Current.Influx.Url is not null && store.UsedBytes < store.MaxBytes)
                {
                    var line = WorkerPoint(wasHealthy = isHealthy);
                    store.Database.Write(() => store.InfluxOutbox.Add([line]));
                }
            }
            catch (StoreException failure) when (failure.CanPass)
            {
                // Neither job is urgent, and intake reports a store that cannot be written.
            }

            // Another process may have put points back into the outbox, and twins may be due to be woken or stored.
            signals.SetAll();
        }
    }

    private async Task TrimAsync(CancellationToken stop)
    {
        var expired = time.GetUtcNow() - configuration.Current.Storage.Retention;
        while (store.Journal.Trim(store.UsedBytes > Crowded * store.MaxBytes ? DateTimeOffset.MaxValue : expired))
        {
            await Task.Delay(BetweenTrims, time, stop);
        }
    }

    private string WorkerPoint(bool isHealthy)
    {
        var counters = status.Counters;
        var totals = new
        {
            Healthy = isHealthy,
            Unhealthy = isHealthy ? 0 : 1,
            Problems = string.Join(' ', status.Health.Problems.Values),
            Messages = counters.Messages.Value,
            Events = counters.Events.Value,
            Rejected = counters.Rejected.Value,
            Duplicates = counters.Duplicates.Value,
            Skipped = counters.Skipped.Value,
            Decisions = counters.Decisions.Value,
            DecisionSeconds = counters.DecisionMicroseconds.Value / 1e6,
            TwinFailures = counters.TwinFailures.Value,
            counters.Retries,
        };
        return new InfluxPoint("worker")
            .Tag("worker", configuration.Current.Mqtt.ClientId)
            .Field("board", configuration.Current.Http.BoardAddress)
            .Fields(Json.Merge(totals, status.Queues()))
            .At(InfluxPoint.Nanoseconds(time.GetUtcNow()));
    }
}
