namespace DigitalTwin.Core.Twins.Ordering;

/// <summary>A saved state, and how many of the machine's events it already contains.</summary>
/// <param name="Sequence">Of the first event that it lacks. The checkpoint is of no use once the journal has let that go.</param>
/// <param name="IsOnArrival">Whether it was saved as that event arrived, and not in a replay, so that it owes nothing to any later event.</param>
internal readonly record struct Checkpoint(int Slot, long Position, long Ticks, long Sequence = 0, bool IsOnArrival = false);

/// <summary>An event that was given no place in its machine's past.</summary>
internal readonly record struct UnplacedEvent(long Sequence, long Fingerprint);

/// <summary>A machine's latest events in time order, and the checkpoints among all that it has had. Earlier events are in pages of the archive.</summary>
internal sealed class EventWindow : EventList
{
    /// <summary>How many events are in those pages.</summary>
    public long Archived { get; set; }

    /// <summary>The oldest first.</summary>
    public List<Checkpoint> Checkpoints { get; set; } = [];

    /// <summary>The fingerprints of the last reports that were moved back in time, perhaps out of the window. The oldest first.</summary>
    public List<long> Moved { get; set; } = [];

    /// <summary>The last events that were discarded because of others, and may count if those are withdrawn. The oldest first.</summary>
    public List<UnplacedEvent> Unplaced { get; set; } = [];

    /// <summary>With <see cref="Newer"/>, how storage format 1 kept its two checkpoints.</summary>
    public Checkpoint? Older { set => Restore(value); }

    public Checkpoint? Newer { set => Restore(value); }

    private void Restore(Checkpoint? stored)
    {
        if (stored is { } checkpoint && !Checkpoints.Exists(each => each.Slot == checkpoint.Slot))
        {
            var sequence = checkpoint.Position < Count ? this[(int)checkpoint.Position].Sequence : 0;
            Checkpoints = [.. Checkpoints.Append(checkpoint with { Sequence = sequence }).OrderBy(each => each.Position)];
        }
    }
}
