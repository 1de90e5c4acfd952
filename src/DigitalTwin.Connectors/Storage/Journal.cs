using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins.Ordering;
using Google.Protobuf;
using Microsoft.Data.Sqlite;

namespace DigitalTwin.Connectors.Storage;

internal readonly record struct JournalEntry(string Machine, string Topic, NumberedEvent Numbered);

/// <summary>Every accepted event, in order of arrival. Events that arrive together share a row, as a row costs more than an event.</summary>
internal sealed class Journal(Database database, Marks marks)
{
    /// <summary>Few enough that a late event, which reads back single events, stays cheap.</summary>
    private const int EventsPerPage = 32;

    private const int PagesPerTrim = 2000;
    private const string Select = "SELECT sequence, count, checksum, events FROM journal";

    /// <summary>The last sequence number given out, which retention may since have removed.</summary>
    public long Last => Math.Max(database.Number("SELECT max(sequence) FROM journal"), marks.Processed);

    /// <summary>Call within a transaction.</summary>
    /// <param name="stored">The time that retention counts from, if it is not when the events were received.</param>
    public void Append(IEnumerable<MachineEvent> events, DateTimeOffset? stored = null)
    {
        var sequence = Last;
        foreach (var entries in events.Select(Encode).Chunk(EventsPerPage))
        {
            var bytes = new StoredPage { Entries = { entries } }.ToByteArray();
            sequence += entries.Length;
            var checksum = Page.ChecksumOf(sequence, entries.Length, bytes);
            var received = stored?.UtcTicks ?? entries[^1].Received;
            database.Execute("INSERT INTO journal VALUES ($1, $2, $3, $4, $5)", sequence, entries.Length, received, checksum, bytes);
        }
    }

    /// <param name="sequence">No earlier than the last that every stored twin contains, since retention may have removed those.</param>
    public List<JournalEntry> ReadAfter(long sequence, int limit)
    {
        var pages = database.Query(
            $"{Select} WHERE sequence > $1 AND sequence < (SELECT min(sequence) FROM journal WHERE sequence > $1) + $2 ORDER BY sequence",
            Page.Read,
            sequence,
            limit + EventsPerPage);
        var entries = new List<JournalEntry>(Math.Min(limit, pages.Count * EventsPerPage));
        foreach (var page in pages.TakeWhile(_ => entries.Count < limit))
        {
            if (page.First > sequence + entries.Count + 1)
            {
                throw StoreException.Damaged(database.Path, $"events {sequence + entries.Count + 1} to {page.First - 1} are missing");
            }

            Decode(page, from: sequence + 1, limit - entries.Count, entries);
        }

        return entries;
    }

    public PlantEvent? Read(long sequence)
    {
        var entries = new List<JournalEntry>(1);
        if (database.Query($"{Select} WHERE sequence >= $1 ORDER BY sequence LIMIT 1", Page.Read, sequence) is [var page] && page.First <= sequence)
        {
            Decode(page, from: sequence, most: 1, entries);
        }

        return entries is [var entry] ? entry.Numbered.Event : null;
    }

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
            """
            DELETE FROM journal WHERE sequence <= (
              SELECT max(sequence) FROM (SELECT sequence, received FROM journal WHERE sequence <= $1 ORDER BY sequence LIMIT $2) WHERE received < $3)
            """,
            marks.Saved,
            PagesPerTrim,
            before.UtcTicks));
        return removed > 0;
    }

    /// <summary>As <see cref="NumberedEvent"/> has it.</summary>
    /// <param name="encoded">By <see cref="EventCodec"/>.</param>
    public static long Fingerprint(PlantEvent happened, ReadOnlySpan<byte> encoded) =>
        happened.Id is { } id ? MessageIds.Fingerprint(happened.Kind(), id) : happened.Stamp is null ? 0 : StableHash.Of(encoded);

    private static StoredEntry Encode(MachineEvent entry) =>
        new() { Received = entry.Event.Received.UtcTicks, Machine = entry.Machine, Topic = entry.Topic, Event = EventCodec.Write(entry.Event) };

    private static JournalEntry Decode(StoredEntry stored, long sequence)
    {
        var happened = EventCodec.Read(stored.Event, new DateTimeOffset(stored.Received, TimeSpan.Zero));
        return new JournalEntry(stored.Machine, stored.Topic, new NumberedEvent(sequence, Fingerprint(happened, stored.Event.Span), happened));
    }

    private void Decode(Page page, long from, int most, List<JournalEntry> entries)
    {
        if (Page.ChecksumOf(page.Last, page.Count, page.Events) != page.Checksum)
        {
            throw StoreException.Damaged(database.Path, $"events {page.First} to {page.Last} fail their checksum");
        }

        var input = new CodedInputStream(page.Events);
        for (var (sequence, end) = (page.First, entries.Count + most); entries.Count < end && input.ReadTag() != 0; sequence++)
        {
            if (sequence < from)
            {
                input.SkipLastField();
                continue;
            }

            try
            {
                var stored = new StoredEntry();
                input.ReadMessage(stored);
                entries.Add(Decode(stored, sequence));
            }
            catch (Exception unreadable) when (unreadable is InvalidProtocolBufferException or InvalidDataException or ArgumentException)
            {
                throw StoreException.Damaged(database.Path, $"event {sequence} cannot be read", unreadable);
            }
        }
    }

    /// <param name="Events">A <see cref="StoredPage"/>.</param>
    private readonly record struct Page(long Last, int Count, long Checksum, byte[] Events)
    {
        public long First => Last - Count + 1;

        public static long ChecksumOf(long last, int count, byte[] events) => StableHash.Of(events, seed: (last << 8) + count);

        public static Page Read(SqliteDataReader row) => new(row.GetInt64(0), row.GetInt32(1), row.GetInt64(2), (byte[])row[3]);
    }
}
