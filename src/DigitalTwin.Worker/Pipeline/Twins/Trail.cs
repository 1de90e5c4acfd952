using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;
using DigitalTwin.Core.Twins.Screening.Readings;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>A machine at one decision. The wear fields are null under the other policies.</summary>
/// <param name="Hours">Running time.</param>
/// <param name="Reading">The last raw reading since the decision before.</param>
/// <param name="Marks">What happened since the decision before.</param>
internal sealed record TrailPoint(double Hours, double? Reading, double? Wear, double? PmThreshold, IReadOnlyList<TrailMark>? Marks);

/// <summary>Maintenance, or something that the twin noticed.</summary>
internal sealed record TrailMark(DateTimeOffset Time, double Hours, string Kind, string Text)
{
    public Undone? Undoes { get; init; }
}

/// <summary>What a withdrawn message had put on the trail: a reading, or the mark of some maintenance.</summary>
internal sealed record Undone(double? Reading, string? Kind, DateTimeOffset Time)
{
    public static Undone? Of(PlantEvent? withdrawn) => withdrawn switch
    {
        WearReading reading => new(reading.Value, null, reading.Time),
        MaintenanceDone done => new(null, Notice.Of(done).Kind, done.Time),
        _ => null,
    };
}

/// <summary>The growing end of a machine's trail. The points themselves are only in the store, so a streaming reading costs one assignment.</summary>
internal sealed class Trail
{
    private const int MostMarks = 8;

    /// <summary>Decisions closer together than this share of a life make one point, so that a trail spans several lives however often they come.</summary>
    private const double Spacing = 1.0 / 40;

    public double? Reading { get; set; }

    public List<TrailMark> Marks { get; set; } = [];

    /// <summary>The number of the latest point.</summary>
    public long Number { get; set; }

    /// <summary>The running hours at which that point was begun; null if it must not be replaced.</summary>
    public double? OpenSince { get; set; }

    /// <summary>Stored points as they look now: running time that was taken back is gone from them, and so is a renewal or a message that was.</summary>
    public static List<TrailPoint> InHindsight(List<TrailPoint> stored)
    {
        var (points, latest, isTakenBack) = (new List<TrailPoint>(), double.PositiveInfinity, false);
        var undone = new List<Undone>();
        bool TakeOut(Predicate<Undone> isMatch) => undone.Find(isMatch) is { } found && undone.Remove(found);
        foreach (var point in Enumerable.Reverse(stored))
        {
            latest = Math.Min(latest, point.Hours);
            var marks = new List<TrailMark>();
            foreach (var mark in (point.Marks ?? []).Reverse())
            {
                undone.AddRange(mark.Undoes is { } gone ? [gone] : []);
                if (!(isTakenBack && mark.Kind == "inferred-renewal") && !TakeOut(each => each.Kind == mark.Kind && each.Time == mark.Time))
                {
                    marks.Insert(0, mark with { Hours = Math.Min(mark.Hours, latest) });
                }

                isTakenBack = mark.Kind == ReadingFindings.Withdrawn || (isTakenBack && Warning.IsOfSensor(mark.Kind));
            }

            var isWithdrawn = point.Reading is not null && TakeOut(each => each.Reading == point.Reading);
            points.Add((isWithdrawn ? point with { Reading = null, Wear = null } : point) with { Hours = latest, Marks = marks });
        }

        points.Reverse();
        return points;
    }

    public void Note(PlantEvent happened, Twin twin, Moment moment)
    {
        if (happened is WearReading reading && happened.Time >= twin.State.LastTime)
        {
            Reading = reading.Value;
        }
        else if (happened is MaintenanceDone done)
        {
            var (kind, text) = Notice.Of(done);
            Mark(new TrailMark(done.Time, moment.RunningTime * twin.Machine.Options.TimeUnit.Hours(), kind, text));
        }
    }

    public void Mark(TrailMark mark)
    {
        Marks.RemoveRange(0, Math.Max(0, Marks.Count + 1 - MostMarks));
        Marks.Add(mark);
    }

    /// <summary>The point of a decision, to be stored under <see cref="Number"/>. Null if it would show nothing new.</summary>
    /// <param name="lifeHours">The running time of a typical life, if that is known.</param>
    public TrailPoint? Close(double hours, MachineSummary advice, double? lifeHours)
    {
        if (Reading is null && Marks.Count == 0)
        {
            return null;
        }

        var point = new TrailPoint(hours, Reading, advice.Wear, advice.PmThreshold, Marks.Count > 0 ? Marks : null);
        if (point.Marks is not null || !(hours - OpenSince <= Spacing * (lifeHours ?? 0)))
        {
            (Number, OpenSince) = (Number + 1, point.Marks is null ? hours : null);
        }

        (Reading, Marks) = (null, []);
        return point;
    }
}
