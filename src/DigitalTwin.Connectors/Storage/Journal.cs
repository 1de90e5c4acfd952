using System.Text.Json;
using System.Text.Json.Serialization;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins.Ordering;
using Microsoft.Data.Sqlite;

namespace DigitalTwin.Connectors.Storage;

internal readonly record struct JournalEntry(string Machine, string Topic, NumberedEvent Numbered);

/// <summary>Every accepted event, in order of arrival.</summary>
internal sealed class Journal(Database database, Marks marks)
{
    private const int TrimChunk = 5000;
    private const string Columns = "sequence, received, machine, topic, event";

    private static readonly JsonSerializerOptions Compact = new(Json.State) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault };

    /// <summary>The last sequence number given out, which retention may since have removed.</summary>
    public long Last => Math.Max(database.Number("SELECT max(sequence) FROM journal"), marks.Processed);

    /// <summary>Call within a transaction.</summary>
    public void Append(IEnumerable<MachineEvent> events)
    {
        var sequence = Last;
        foreach (var (machine, topic, happened) in events)
        {
            // Without its time of arrival, a duplicate has the same bytes as the original.
            var body = JsonSerializer.SerializeToUtf8Bytes(happened with { Received = default }, Compact);
            database.Execute($"INSERT INTO journal ({Columns}) VALUES ($1, $2, $3, $4, $5)", ++sequence, happened.Received.UtcTicks, machine, topic, body);
        }
    }

    public List<JournalEntry> ReadAfter(long sequence, int limit) =>
        database.Query($"SELECT {Columns} FROM journal WHERE sequence > $1 ORDER BY sequence LIMIT $2", Row.Read, sequence, limit).ConvertAll(Decode);

    public PlantEvent? Read(long sequence) =>
        database.Query($"SELECT {Columns} FROM journal WHERE sequence = $1", Row.Read, sequence) is [var row] ? Decode(row).Numbered.Event : null;

    /// <summary>Removes a chunk of the oldest events that arrived before a time and that every stored twin contains.</summary>
    /// <returns>Whether there were any.</returns>
    public bool Trim(DateTimeOffset before)
    {
        if (database.Number("SELECT received FROM journal ORDER BY sequence LIMIT 1") >= before.UtcTicks)
        {
            return false;
        }

        var removed = 0;
        database.Write(() => removed = database.Execute(
            "DELETE FROM journal WHERE sequence <= (SELECT max(sequence) FROM (SELECT * FROM journal WHERE sequence <= $1 ORDER BY sequence LIMIT $2) WHERE received < $3)",
            marks.Saved,
            TrimChunk,
            before.UtcTicks));
        return removed > 0;
    }

    private JournalEntry Decode(Row row)
    {
        try
        {
            var happened = JsonSerializer.Deserialize<PlantEvent>(row.Body, Compact)! with { Received = new DateTimeOffset(row.Received, TimeSpan.Zero) };
            var fingerprint = happened.Id is { } id ? StableHash.Of(id, StableHash.Of(happened.Kind())) : happened.Stamp is null ? 0 : StableHash.Of(row.Body);
            return new JournalEntry(row.Machine, row.Topic, new NumberedEvent(row.Sequence, fingerprint, happened));
        }
        catch (Exception unreadable) when (unreadable is JsonException or NotSupportedException or ArgumentException)
        {
            throw StoreException.Damaged(database.Path, $"event {row.Sequence} cannot be read", unreadable);
        }
    }

    private readonly record struct Row(long Sequence, long Received, string Machine, string Topic, byte[] Body)
    {
        public static Row Read(SqliteDataReader row) => new(row.GetInt64(0), row.GetInt64(1), row.GetString(2), row.GetString(3), (byte[])row[4]);
    }
}
