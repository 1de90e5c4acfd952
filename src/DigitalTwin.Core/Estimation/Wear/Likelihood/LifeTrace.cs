using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Model;
using DigitalTwin.Core.Estimation.Wear.Onsets;

namespace DigitalTwin.Core.Estimation.Wear.Likelihood;

/// <summary>What is known of how a life began.</summary>
internal enum LifeStart
{
    /// <summary>At age 0, at or near the new level, so the first reading is evidence too.</summary>
    Renewed,

    /// <summary>At age 0 and exactly at the new level, as when wear is measured from its first value.</summary>
    Zeroed,

    /// <summary>The age is known but the level was not: only changes after the first reading count.</summary>
    UnknownLevel,

    /// <summary>Met in mid-life. Ages count from then, and the first reading places the life on the curve.</summary>
    UnknownAge,
}

/// <summary>The mean of <paramref name="Count"/> readings taken at nearly one age. Its bytes are stored, so its fields cannot change.</summary>
internal readonly record struct WearPoint(double Age, double Value, double Count = 1);

/// <summary>One life as the fit sees it: points of rising age whose values are progress.</summary>
internal sealed record LifeTrace(LifeStart Start, WearPoint[] Points)
{
    public IReadOnlyList<Stint> Stints { get; init; } = [];

    /// <summary>Any life that has risen has one. It counts only on a machine whose lives read flat before it.</summary>
    public Onset? Onset { get; init; }

    public bool HasOrigin => Start is LifeStart.Renewed or LifeStart.Zeroed;

    public int Increments => Math.Max(0, Points.Length - (HasOrigin && Points is [{ Age: > 0 }, ..] ? 0 : 1));

    /// <summary>Where the increments begin.</summary>
    public WearPoint First => HasOrigin && Points is not [{ Age: 0 }, ..] || Points.Length == 0 ? new WearPoint(0, 0) : Points[0];

    public WearPoint Last => Points.Length == 0 ? First : Points[^1];

    public double Duration => Last.Age - First.Age;

    public double Increment => Last.Value - First.Value;

    public static LifeTrace Of(LifeStart start, IEnumerable<WearPoint> readings, WearPrior prior)
    {
        var points = readings.ToArray();
        foreach (ref var point in points.AsSpan())
        {
            point = point with { Value = prior.ProgressAt(point.Value) };
        }

        return start == LifeStart.Renewed && points is [{ Age: 0, Value: 0 }, ..]
            ? new LifeTrace(LifeStart.Zeroed, points[1..])
            : new LifeTrace(start, points);
    }

    public IEnumerable<(double Duration, double Increment, double Level)> Steps()
    {
        var (previous, highest) = (First, First.Value);
        foreach (var point in Points.Where(point => point.Age > First.Age))
        {
            yield return (point.Age - previous.Age, point.Value - previous.Value, highest);
            (previous, highest) = (point, Math.Max(highest, point.Value));
        }
    }

    /// <summary>The wear from the onset on, with ages counted from it. Null if there is none.</summary>
    public LifeTrace? AfterOnset() => Onset is { Age: var age, Level: var level } && Last.Age > age
        ? new(LifeStart.UnknownLevel, [new(0, level), .. Points.Where(point => point.Age > age).Select(point => point with { Age = point.Age - age })])
        : null;

    /// <summary>The age on the curve at which this life's own ages start.</summary>
    public double AgeOffset(WearParameters process) =>
        Start == LifeStart.UnknownAge && Points.Length > 0 ? process.Curve.AgeAt(Points[0].Value - process.Start) : 0;
}
