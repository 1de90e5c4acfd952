using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Twins.Ordering;

internal enum Repeat
{
    /// <summary>The message is new.</summary>
    None,

    Exact,

    /// <summary>It has an earlier message's id, and other content.</summary>
    IdOnly,
}

/// <summary>Tells a message that is sent again from one whose id is used again, as a frame counter's is after a restart.</summary>
internal static class Repeats
{
    /// <summary>A sender that dates each try anew tries again within this.</summary>
    private static readonly TimeSpan Retry = TimeSpan.FromMinutes(1);

    public static Repeat Judge(NumberedEvent numbered, EventWindow window, Timeline past)
    {
        var happened = numbered.Event;
        if (!window.Contains(numbered.Fingerprint))
        {
            return happened is MaintenanceDone && window.Moved.Contains(numbered.Fingerprint) ? Repeat.Exact : Repeat.None;
        }

        if (happened.Id is not { } id)
        {
            return Repeat.Exact;
        }

        var entries = Enumerable.Range(0, window.Count).Select(index => window[index]).ToList();
        var namesakes = entries.Where(entry => entry.Fingerprint == numbered.Fingerprint).Select(entry => past.EventOf(entry));
        if (namesakes.Any(earlier => earlier is null || IsSame(earlier, happened)))
        {
            return Repeat.Exact;
        }

        // A counter that has started again gives numbers that others have followed since, and its messages are not older than theirs.
        var last = entries.OrderByDescending(entry => entry.Sequence).Select(entry => past.EventOf(entry))
            .FirstOrDefault(each => each?.Kind() == happened.Kind());
        var isRestart = id.All(char.IsAsciiDigit) && last?.Id is { } lastId && lastId != id && !(happened.Stamp < last.Stamp);
        return isRestart ? Repeat.None : Repeat.IdOnly;
    }

    public static bool IsSame(PlantEvent earlier, PlantEvent happened)
    {
        var retimed = happened with { Received = earlier.Received, Stamp = earlier.Stamp, By = earlier.By };
        var isSameContent = (earlier, retimed) is (DemandReport then, DemandReport now)
            ? then with { Forecast = null } == now with { Forecast = null } && (then.Forecast ?? []).SequenceEqual(now.Forecast ?? [])
            : earlier == retimed;
        return isSameContent && !((happened.Stamp - earlier.Stamp)?.Duration() > Retry);
    }
}
