using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Events;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>The plant's present: the worker's own clock, or in a replay the latest time that the plant has sent.</summary>
internal sealed class PlantClock(LiveConfiguration configuration, Store store, TimeProvider time)
{
    private long _latest = store.Marks.PlantTime?.UtcTicks ?? 0;

    public bool FollowsEvents { get; } = configuration.Current.Site.Clock == ClockKind.Events;

    /// <summary>The worker's clock stands in until the plant has sent a time.</summary>
    public DateTimeOffset Now => FollowsEvents && Interlocked.Read(ref _latest) is > 0 and var ticks ? new(ticks, TimeSpan.Zero) : time.GetUtcNow();

    /// <summary>The events as received at the plant's present, which is the only clock that twins have. Call within the journal's transaction.</summary>
    public IReadOnlyList<MachineEvent> Receive(IReadOnlyList<MachineEvent> events)
    {
        if (!FollowsEvents)
        {
            return events;
        }

        var (received, latest) = (new List<MachineEvent>(events.Count), store.Marks.PlantTime);
        foreach (var each in events)
        {
            latest = latest is null || each.Event.Stamp > latest ? each.Event.Stamp : latest;
            received.Add(each with { Event = each.Event with { Received = latest ?? each.Event.Received } });
        }

        store.Marks.PlantTime = latest;
        Interlocked.Exchange(ref _latest, latest?.UtcTicks ?? 0);
        return received;
    }
}
