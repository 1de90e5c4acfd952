using System.Text.Json;
using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Twins.Ordering;

/// <summary>An entry with its event.</summary>
internal readonly record struct PastEvent(Entry Entry, PlantEvent Event);

/// <summary>
/// A machine's past as far back as the journal reaches: which events it has learned, in what order, and saved states to learn
/// them again from. Positions count its events from the first. Only the latest are in memory.
/// </summary>
internal sealed class Timeline(EventWindow window, OrderingOptions options, IEventArchive archive, string machine)
{
    /// <summary>Entries go to the archive this many at a time. It is part of the storage format.</summary>
    public const int PageSize = 128;

    /// <summary>With so many, the gaps between the oldest are about an eighth of the whole past.</summary>
    private const int MostCheckpoints = 20;

    /// <summary>A sender repeats a message soon or not at all.</summary>
    private const int MostMoved = 4;

    private (long Number, EventList Entries)? _page;

    /// <summary>Checkpoints and pages by slot, which the owner stores together with the state and then clears. Null removes one.</summary>
    public Dictionary<int, byte[]?> Unsaved { get; } = [];

    public long Count => window.Archived + window.Count;

    /// <summary>The earliest position that the twin can go back to.</summary>
    public long Start => window.Checkpoints is [var first, ..] ? first.Position : 0;

    /// <summary>The time of the last entry.</summary>
    public long Latest => window.Latest;

    /// <summary>Null if the journal has let it go.</summary>
    public PlantEvent? EventOf(in Entry entry) => archive.ReadEvent(entry.Sequence);

    /// <summary>From the last entry back, with their positions.</summary>
    public IEnumerable<(long Position, Entry Entry)> Backward()
    {
        for (var position = Count - 1; position >= 0 && At(position) is { } entry; position--)
        {
            yield return (position, entry);
        }
    }

    /// <summary>Where an event of this time goes. Events of one instant keep their order of arrival.</summary>
    /// <param name="most">The most entries to go back; the answer is then one further.</param>
    public long PositionFor(long ticks, long most = long.MaxValue)
    {
        var position = Count;
        while (Count - position <= most && position > 0 && At(position - 1) is { } entry && entry.Ticks > ticks)
        {
            position--;
        }

        return position;
    }

    public Entry? At(long position) => position >= window.Archived ? window[(int)(position - window.Archived)]
        : position >= 0 && Page(position / PageSize) is { } page ? page[(int)(position % PageSize)]
        : null;

    /// <summary>Keeps a repeat of a report from counting as a new one, wherever the report is moved to.</summary>
    public void NoteMoved(long fingerprint)
    {
        if (fingerprint != 0)
        {
            window.Moved = [.. window.Moved.TakeLast(MostMoved - 1), fingerprint];
        }
    }

    /// <summary>Call before the twin learns the entry.</summary>
    public void Prepare(in Entry entry, Twin twin, bool isOnArrival)
    {
        var checkpoints = window.Checkpoints;
        if (checkpoints is [.., var last] && Count - last.Position < options.LateCount && entry.Ticks - last.Ticks <= options.LateWindow.Ticks)
        {
            return;
        }

        var slot = Enumerable.Range(0, checkpoints.Count + 1).First(free => !checkpoints.Exists(each => each.Slot == free));
        checkpoints.Add(new Checkpoint(slot, Count, entry.Ticks, entry.Sequence, isOnArrival));
        Unsaved[slot] = twin.Save();
        Thin();
    }

    public void Add(in Entry entry)
    {
        window.Add(entry);
        if (window.Count > options.LateCount + PageSize)
        {
            Unsaved[SlotOf(window.Archived / PageSize)] = JsonSerializer.SerializeToUtf8Bytes(window.Cut(0, PageSize), Json.State);
            (window.Archived, _page) = (window.Archived + PageSize, null);
        }
    }

    /// <summary>Goes back to the last checkpoint at or before a position. Null, with nothing changed, if that is out of reach.</summary>
    /// <returns>The state there, and the events that were taken off.</returns>
    public (byte[] State, List<PastEvent> Events)? Rewind(long position) => RewindTo(window.Checkpoints.FindLastIndex(each => each.Position <= position));

    /// <summary>Goes back to a state that the twin was in before an event arrived, or failing that as far as it can.</summary>
    /// <inheritdoc cref="Rewind"/>
    public (byte[] State, List<PastEvent> Events)? RewindToArrival(long sequence)
    {
        var checkpoints = window.Checkpoints;
        var index = checkpoints.FindLastIndex(each => each.IsOnArrival && each.Sequence <= sequence);
        if (index >= 0)
        {
            return RewindTo(index);
        }

        index = checkpoints.FindIndex(each => archive.ReadEvent(each.Sequence) is not null);
        var isLost = index < 0 || Backward().Any(each => each.Position < checkpoints[index].Position && each.Entry.Sequence >= sequence);
        return isLost ? null : RewindTo(index);
    }

    private static int SlotOf(long page) => checked((int)(-1 - page));

    private (byte[] State, List<PastEvent> Events)? RewindTo(int index)
    {
        if (index < 0 || Read(window.Checkpoints[index].Slot) is not { } state)
        {
            return null;
        }

        var start = window.Checkpoints[index].Position;
        var events = new List<PastEvent>();
        for (var each = start; each < Count; each++)
        {
            if (At(each) is not { } entry || EventOf(entry) is not { } happened)
            {
                return null;
            }

            events.Add(new PastEvent(entry, happened));
        }

        while (window.Checkpoints.Count > index + 1)
        {
            Drop(index + 1);
        }

        Truncate(start);
        return (state, events);
    }

    private byte[]? Read(int slot) => Unsaved.TryGetValue(slot, out var unsaved) ? unsaved : archive.ReadCheckpoint(machine, slot);

    private EventList? Page(long number)
    {
        if (_page?.Number != number)
        {
            _page = Read(SlotOf(number)) is { } stored ? (number, JsonSerializer.Deserialize<EventList>(stored, Json.State)!) : null;
        }

        return _page?.Entries;
    }

    /// <summary>Brings back into memory the entries that duplicates are looked for among, and cuts off those from the position on.</summary>
    private void Truncate(long position)
    {
        var firstPage = Math.Max(Start, position - options.LateCount - 1) / PageSize;
        var from = Math.Min(window.Archived, firstPage * PageSize);
        var kept = new List<Entry>();
        for (var each = from; each < position; each++)
        {
            kept.Add(At(each)!.Value);
        }

        window.Cut(0, window.Count);
        kept.ForEach(entry => window.Add(entry));
        (window.Archived, _page) = (from, null);
    }

    /// <summary>Keeps the checkpoints densest near the present, where the twin goes back most often.</summary>
    private void Thin()
    {
        var checkpoints = window.Checkpoints;
        while (checkpoints is [var oldest, var next, _, ..] && archive.ReadEvent(oldest.Sequence) is null)
        {
            Drop(0);
            for (var page = oldest.Position / PageSize; page < Math.Min(next.Position - 1, window.Archived) / PageSize; page++)
            {
                Unsaved[SlotOf(page)] = null;
            }
        }

        if (checkpoints.Count > MostCheckpoints)
        {
            double Loss(int index) => (checkpoints[index + 1].Position - checkpoints[index - 1].Position) / Math.Sqrt(Count + 1 - checkpoints[index].Position);
            Drop(Enumerable.Range(1, checkpoints.Count - 3).MinBy(Loss));
        }
    }

    private void Drop(int index)
    {
        Unsaved[window.Checkpoints[index].Slot] = null;
        window.Checkpoints.RemoveAt(index);
    }
}
