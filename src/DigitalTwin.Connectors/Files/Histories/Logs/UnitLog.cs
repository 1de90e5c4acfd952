using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Core.Estimation.Repairs;

namespace DigitalTwin.Connectors.Files.Histories.Logs;

/// <summary>One unit's events, in order and in running time since it was new.</summary>
/// <param name="WatchedFrom">The time from which its failures were recorded. Earlier events only say how old it was then.</param>
internal sealed record UnitLog(string Name, IReadOnlyList<RepairEvent> Events, double WatchedFrom)
{
    /// <summary>On the scale of effective age, for a unit whose failures are repaired.</summary>
    public IEnumerable<Life> RepairLives(double pmEffectiveness)
    {
        var lives = new RepairRecord(Name, Events).ToLives(pmEffectiveness);
        if (WatchedFrom == 0)
        {
            return lives;
        }

        // The lives of the time before the watch come first. The last of them is the part of a stretch that was not watched.
        var before = new RepairRecord(Name, [.. Events.Where(happening => happening.Time <= WatchedFrom), new(WatchedFrom, RepairKind.End)])
            .ToLives(pmEffectiveness).ToList();
        var watched = lives.Skip(before.Count - 1).ToList();
        var stretch = watched.FindIndex(life => !life.HasFailed);
        watched[stretch] = watched[stretch] with { Entry = Math.Min(before[^1].Lower, watched[stretch].Lower) };
        return watched;
    }

    /// <summary>For a part that is new after each event.</summary>
    public IEnumerable<Life> PartLives()
    {
        var renewed = 0.0;
        foreach (var (time, kind) in Events)
        {
            if (time > renewed && time > WatchedFrom)
            {
                var (age, entry) = (time - renewed, Math.Max(0, WatchedFrom - renewed));
                yield return kind == RepairKind.Failure ? Life.Failed(age, entry: entry) : Life.Survived(age, entry: entry);
            }

            renewed = time;
        }
    }

    /// <summary>The part of the record that was watched from new: all of it, or what follows the first renewal that was seen.</summary>
    public RepairRecord FromNew()
    {
        var renewal = Events.Where(happening => happening.Time >= WatchedFrom && happening.Kind is RepairKind.Pm or RepairKind.Replacement)
            .Select(happening => happening.Time).DefaultIfEmpty(double.PositiveInfinity).First();
        return new RepairRecord(
            Name,
            WatchedFrom == 0 ? Events : [.. Events.Where(happening => happening.Time > renewal)
                .Select(happening => happening with { Time = happening.Time - renewal })]);
    }
}
