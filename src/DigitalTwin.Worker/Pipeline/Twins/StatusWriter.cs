using System.Text.Json;
using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Influx;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>
/// Keeps each machine's latest <see cref="MachineStatus"/> point true: with each new advice, after each start and edit, and in turn
/// between them. The points go by the worker's own clock, so no gateway's clock can hide one behind an older.
/// </summary>
internal sealed class StatusWriter(LiveConfiguration configuration, Store store, Fleet fleet, PlantClock clock, TimeProvider time)
{
    /// <summary>A large plant takes longer to come round, so that refreshing stays a small part of what InfluxDB stores.</summary>
    private const int MostRefreshedPerRound = 20;

    /// <summary>Few enough not to hold up advice after a start.</summary>
    private const int MostNewPerRound = 1000;

    private static readonly TimeSpan BetweenRounds = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RefreshAfter = TimeSpan.FromMinutes(1);

    private readonly bool _writesPoints = configuration.Current.Influx.Url is not null;

    /// <summary>The time of each machine's last point since the last start or edit.</summary>
    private readonly Dictionary<HostedTwin, long> _written = [];
    private List<(string Machine, long At)> _removed = [];
    private long? _lastRound;

    /// <summary>Call when the fleet has been matched to the configuration.</summary>
    public void Reconfigure()
    {
        // An id that has changed its case is another series to InfluxDB.
        var ids = fleet.Twins.Select(twin => twin.Machine.Id).ToHashSet();
        _removed = store.Twins.StatusTimes().FindAll(status => !ids.Contains(status.Machine));
        _written.Clear();
        _lastRound = null;
    }

    /// <summary>The work of writing the points that are due, for a transaction; null if none is.</summary>
    public Action? Due()
    {
        if (!_writesPoints || (_lastRound is { } last && time.GetElapsedTime(last) < BetweenRounds))
        {
            return null;
        }

        _lastRound = time.GetTimestamp();
        var (removed, old) = (_removed, InfluxPoint.Nanoseconds(time.GetUtcNow() - RefreshAfter));
        _removed = [];

        // While InfluxDB is away, points that say nothing new would only fill the store.
        var refreshed = store.InfluxOutbox.Depth < InfluxOutbox.BatchPoints ? MostRefreshedPerRound : 0;
        List<HostedTwin> due =
        [
            .. fleet.Twins.Where(twin => !_written.ContainsKey(twin)).Take(MostNewPerRound),
            .. _written.Where(each => each.Value <= old).OrderBy(each => each.Value).Take(refreshed).Select(each => each.Key),
        ];
        return due.Count + removed.Count == 0 ? null : () =>
        {
            Write(due);

            // Just after this worker's last point and not now, so that it stays behind those of a worker that has taken the machine over.
            store.InfluxOutbox.Add(removed.Select(status => MachineStatus.Removed(status.Machine).At(status.At + 1)));
            removed.ForEach(status => store.Twins.SetStatusTime(status.Machine, null));
        };
    }

    /// <summary>Call within a transaction, once the twins' advice is in the MQTT outbox.</summary>
    public void Write(IEnumerable<HostedTwin> twins)
    {
        var (now, lines) = (time.GetUtcNow(), new List<string>());
        foreach (var twin in _writesPoints ? twins : [])
        {
            // The worker's own clock can be set back too.
            var at = _written[twin] = Math.Max(InfluxPoint.Nanoseconds(now), store.Twins.StatusTime(twin.Machine.Id) + 1);
            store.Twins.SetStatusTime(twin.Machine.Id, at);
            lines.Add(MachineStatus.Of(twin, WarningsOf(twin), clock.Now).At(at));
        }

        store.InfluxOutbox.Add(lines);
    }

    private List<Warning> WarningsOf(HostedTwin twin) =>
        twin.Ledger.Summary is { WarningCount: > 0 } && store.MqttOutbox.Latest($"{twin.Machine.Id}/recommendation") is { } advice
            ? JsonNode.Parse(advice)!["warnings"].Deserialize<List<Warning>>(Json.Readable) ?? []
            : [];
}
