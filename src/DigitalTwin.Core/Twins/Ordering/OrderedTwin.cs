using DigitalTwin.Core.Events;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Twins.Ordering;

/// <summary>
/// Makes a twin see each event once and in time order, without holding any back: a late event takes the twin back to a
/// checkpoint, and the events since are learned again with it in its place.
/// </summary>
internal sealed class OrderedTwin(Twin twin, EventWindow window, OrderingOptions options, IEventArchive archive)
{
    /// <summary>An event is ordered no further ahead of its arrival than this, so that one fast clock cannot make all others late.</summary>
    private static readonly TimeSpan Lead = TimeSpan.FromMinutes(1);

    public Twin Twin { get; private set; } = twin;

    public EventWindow Window => window;

    /// <summary>Checkpoints by slot, which the owner stores together with the state and then clears.</summary>
    public Dictionary<int, byte[]> UnsavedCheckpoints { get; } = [];

    public void Reconfigure(Machine machine) => Twin = new Twin(machine, Twin.State);

    /// <summary>Null for a duplicate.</summary>
    public Reaction? Learn(NumberedEvent numbered)
    {
        if (window.Contains(numbered.Fingerprint))
        {
            return null;
        }

        var happened = numbered.Event;
        var ticks = happened.Stamp is { } stamp ? Math.Min(stamp.UtcTicks, (happened.Received + Lead).UtcTicks) : window.Latest;
        KeepCheckpoints(Math.Max(ticks, window.Latest));
        var position = window.PositionFor(ticks);
        var reaction = position == window.Count ? Twin.Learn(happened) : LearnLate(happened, ticks, position);
        if (reaction.Refusal is null)
        {
            window.Insert(position, ticks, numbered);
        }

        return reaction;
    }

    /// <summary>The older checkpoint is always a whole window behind, in time or in events, and at most two.</summary>
    private void KeepCheckpoints(long ticks)
    {
        if (window.Newer is { } newer && window.Count - newer.Position < options.LateCount && ticks - newer.Ticks <= options.LateWindow.Ticks)
        {
            return;
        }

        var now = new Checkpoint(1 - window.Newer?.Slot ?? 0, window.Count, ticks);
        UnsavedCheckpoints[now.Slot] = Twin.Save();
        var isAfterLongGap = window.Latest > 0 && ticks - window.Latest > options.LateWindow.Ticks;
        (window.Older, window.Newer) = (isAfterLongGap ? now : window.Newer ?? now, now);
        window.Trim(options.LateCount);
    }

    private Reaction LearnLate(PlantEvent late, long ticks, int position)
    {
        var newer = window.Newer!.Value;
        var start = position >= newer.Position ? newer : window.Older!.Value;
        var behind = TimeSpan.FromTicks(window.Latest - ticks);
        if (behind > options.LateWindow || window.Count - position > options.LateCount || position < start.Position || Past(start) is not var (state, events))
        {
            return new Reaction
            {
                Refusal = $"It came too late: it is {behind.Show()} older than this machine's latest event, and only events within "
                    + $"{options.LateWindow.Show()} (Events:LateWindow) and {options.LateCount} events (Events:LateCount) of that can be put in order.",
            };
        }

        var replayed = Twin.Load(Twin.Machine, state);
        events.Take(position - start.Position).ToList().ForEach(earlier => replayed.Learn(earlier));
        var reaction = replayed.Learn(late);
        if (reaction.Refusal is not null)
        {
            return reaction;
        }

        var isAdviceDue = reaction.IsAdviceDue;
        for (var next = position; next <= window.Count; next++)
        {
            if (next == newer.Position && start != newer)
            {
                UnsavedCheckpoints[newer.Slot] = replayed.Save();
                window.Newer = newer with { Position = next + 1 };
            }

            isAdviceDue |= next < window.Count && replayed.Learn(events[next - start.Position]).IsAdviceDue;
        }

        (replayed.State.Epoch, replayed.State.AdvisedRevision) = (Twin.State.Epoch, Twin.State.AdvisedRevision);
        Twin = replayed;
        return reaction with { IsAdviceDue = isAdviceDue };
    }

    private (byte[] State, List<PlantEvent> Events)? Past(Checkpoint start)
    {
        var state = UnsavedCheckpoints.GetValueOrDefault(start.Slot) ?? archive.ReadCheckpoint(Twin.Machine.Id, start.Slot);
        var events = Enumerable.Range(start.Position, window.Count - start.Position)
            .Select(position => archive.ReadEvent(window.SequenceAt(position)))
            .OfType<PlantEvent>()
            .ToList();
        return state is null || events.Count < window.Count - start.Position ? null : (state, events);
    }
}
