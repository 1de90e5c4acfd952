using DigitalTwin.Connectors.Influx;

namespace DigitalTwin.Connectors.Storage;

internal sealed record SetAsidePoint(long Id, DateTimeOffset Time, string Reason, string Line);

/// <summary>Points waiting for InfluxDB, in chunks of line protocol, and those that it refused.</summary>
internal sealed class InfluxOutbox(Database database)
{
    /// <summary>The most points in one write. Larger ones would leave much on the large object heap.</summary>
    public const int BatchPoints = 1000;

    private const int ChunkPoints = 50;

    /// <summary>Each chunk's id is the count of points up to its end, so the depth needs no scan.</summary>
    public long Depth => database.Number("SELECT (SELECT max(id) FROM influx_outbox) - (SELECT id - points FROM influx_outbox ORDER BY id LIMIT 1)");

    public long SetAsideCount => database.Number("SELECT count(*) FROM set_aside");

    /// <summary>Call within a transaction.</summary>
    public void Add(IEnumerable<string> lines)
    {
        foreach (var chunk in lines.Chunk(ChunkPoints))
        {
            database.Execute(
                "INSERT INTO influx_outbox VALUES ((SELECT coalesce(max(id), 0) FROM influx_outbox) + $1, $1, $2)", chunk.Length, string.Join('\n', chunk));
        }
    }

    public (long LastId, string[] Lines) Peek()
    {
        var chunks = database.Query(
            "SELECT id, lines FROM influx_outbox WHERE id <= (SELECT min(id) FROM influx_outbox) + $1 ORDER BY id",
            row => (Id: row.GetInt64(0), Text: row.GetString(1)),
            BatchPoints - ChunkPoints);
        return (chunks.LastOrDefault().Id, [.. chunks.SelectMany(chunk => chunk.Text.Split('\n'))]);
    }

    public void RemoveThrough(long id, IReadOnlyList<RefusedPoint> refused, DateTimeOffset now) => database.Write(() =>
    {
        database.Execute("DELETE FROM influx_outbox WHERE id <= $1", id);
        foreach (var point in refused)
        {
            database.Execute("INSERT INTO set_aside (time, reason, line) VALUES ($1, $2, $3)", now.UtcTicks, point.Reason, point.Line);
        }
    });

    public List<SetAsidePoint> SetAside(int limit) => database.Query(
        "SELECT id, time, reason, line FROM set_aside ORDER BY id LIMIT $1",
        row => new SetAsidePoint(row.GetInt64(0), new DateTimeOffset(row.GetInt64(1), TimeSpan.Zero), row.GetString(2), row.GetString(3)),
        limit);

    /// <summary>Empties the points set aside, into the outbox if they are to be sent again.</summary>
    /// <returns>How many there were.</returns>
    public long ClearSetAside(bool sendAgain)
    {
        var last = database.Number("SELECT max(id) FROM set_aside");
        long cleared = 0;
        for (var more = true; more;)
        {
            database.Write(() =>
            {
                var points = SetAside(BatchPoints).FindAll(point => point.Id <= last);
                Add(sendAgain ? points.Select(point => point.Line) : []);
                database.Execute("DELETE FROM set_aside WHERE id <= $1", points.LastOrDefault()?.Id ?? 0);
                (cleared, more) = (cleared + points.Count, points.Count == BatchPoints);
            });
        }

        return cleared;
    }
}
