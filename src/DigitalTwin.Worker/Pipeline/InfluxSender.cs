using DigitalTwin.Connectors.Influx;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>Delivers the InfluxDB outbox, and sets aside the points that the server refuses.</summary>
internal sealed class InfluxSender(
    LiveConfiguration configuration, Store store, Retry retry, WorkerCounters counters, Doorbells bells, TimeProvider time, ILogger<InfluxSender> log)
{
    /// <summary>InfluxDB flushes to its disk at each write, so points are gathered for this long between small ones.</summary>
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(100);

    public async Task RunAsync(CancellationToken stop)
    {
        if (configuration.Current.Influx.Url is null)
        {
            return;
        }

        using var writer = new InfluxWriter(configuration.Current.Influx, time);
        var sending = retry.For(Part.Influx);
        while (true)
        {
            var sent = await sending.ExecuteAsync(token => SendBatchAsync(writer, token), stop);
            await (sent == 0 ? bells.Influx.WaitAsync(stop) : sent < InfluxOutbox.BatchPoints / 2 ? Task.Delay(Gathering, time, stop) : Task.CompletedTask);
        }
    }

    private async ValueTask<int> SendBatchAsync(InfluxWriter writer, CancellationToken stop)
    {
        var (lastId, lines) = store.InfluxOutbox.Peek();
        if (lines.Length > 0)
        {
            var refused = await writer.WriteAsync(lines, stop);
            store.InfluxOutbox.RemoveThrough(lastId, refused, time.GetUtcNow());
            counters.PointsWritten.Add(lines.Length - refused.Count);
            counters.PointsSetAside.Add(refused.Count);
            if (refused.Count > 0)
            {
                log.SetAside(refused.Count, refused[0].Reason);
            }
        }

        return lines.Length;
    }
}
