using DigitalTwin.Core.Estimation.Wear.Likelihood;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Core.Estimation.Wear.Onsets;

/// <summary>Where a life's readings last left the level that they had kept.</summary>
/// <param name="Level">The progress then.</param>
/// <param name="FlatPoints">The readings up to it.</param>
/// <param name="Scatter">Their standard deviation.</param>
/// <param name="Creep">The wear gained before it.</param>
/// <param name="Sharpness">
/// How far the readings then lay below a power of age that fits their later rise, as a share of that rise. It is near 0 on a smooth curve.
/// </param>
/// <remarks>The shares and deviations are empirical.</remarks>
internal sealed record Onset(double Age, double Level, int FlatPoints, double Scatter, double Creep, double Sharpness)
{
    // As shares of the way to failure: what still counts as level on a sensor without noise, and the least rise, also of the way that is left.
    private const double LevelShare = 0.01;
    private const double RiseShare = 0.03;
    private const double RiseShareOfRest = 0.1;

    // A rise was a step to another level, as from a change of load, once this many readings have added less than this share to it.
    private const int StepReadings = 4;
    private const double StepCreep = 0.1;

    /// <summary>A rise must also be this many standard deviations of the level readings.</summary>
    private const double ClearRise = 4;

    // The median and the lower quartile of the size of a difference of two standard normals, and the median size of one.
    private const double MedianDifference = 0.954;
    private const double QuartileDifference = 0.451;
    private const double MedianSize = 0.674;

    /// <summary>The readings that give the level at the start, and the slope after the onset.</summary>
    private const int Few = 3;

    /// <summary>An onset lies at least this share of a step before the first reading that shows it, so that the rise takes some time.</summary>
    private const double LeastLead = 0.1;

    /// <summary>Null while the life has not clearly risen.</summary>
    /// <param name="distance">The progress at failure, or else the most that is seen.</param>
    public static Onset? Find(LifeTrace life, double distance)
    {
        var (points, values) = (life.Points, Array.ConvertAll(life.Points, point => point.Value));
        if (points.Length < 2)
        {
            return null;
        }

        // Where most steps are wear, only the smaller ones show the noise.
        var steps = values.Zip(values.Skip(1), (before, after) => Math.Abs(after - before)).ToArray();
        var noise = steps.Length < Few ? 0 : Math.Min(steps.Median() / MedianDifference, steps.LowerQuartile() / QuartileDifference);
        var (last, level) = LastLevel(values, noise + LevelShare * distance);
        var flat = values[..(last + 1)];
        var scatter = Math.Max(noise, flat.Select(value => Math.Abs(value - level)).Median() / MedianSize);
        var rise = values[^1] - level;
        if (last == values.Length - 1 || rise < Math.Max(ClearRise * scatter, LeastRise(level, distance))
            || (values[^1] < distance && IsStep(values[(last + 1)..], rise)))
        {
            return null;
        }

        var third = Math.Max(1, flat.Length / 3);

        // The middles of the first and the last third lie two thirds of the stretch apart.
        var creep = Math.Max(0, Math.Max(level - flat.Take(Few).Median(), 1.5 * (flat.TakeLast(third).Median() - flat.Take(third).Median())));
        var (start, age) = (Math.Max(level, values[last]), AgeBetween(points, last, level));
        return new Onset(age, start, flat.Length, scatter, creep, PowerAt(age, points, last, level) - creep / rise);
    }

    /// <summary>That counts as an onset, from a level.</summary>
    public static double LeastRise(double level, double distance) => Math.Max(RiseShare * distance, RiseShareOfRest * (distance - level));

    private static bool IsStep(double[] risen, double rise) => risen.Length >= StepReadings
        && Math.Max(risen[^1], risen[(risen.Length / 2)..].Median()) - risen[..(risen.Length / 2)].Median() < StepCreep * rise;

    /// <summary>The last reading that is no higher than the median of all up to it. A step to a new level is so forgotten once that has lasted.</summary>
    private static (int Index, double Level) LastLevel(double[] values, double tolerance)
    {
        var sorted = values.Order().ToList();
        for (var index = values.Length - 1; ; index--)
        {
            var median = sorted[index / 2];
            if (values[index] <= median + tolerance)
            {
                return (index, median);
            }

            sorted.RemoveAt(sorted.BinarySearch(values[index]));
        }
    }

    /// <summary>Where the line through the first risen readings meets the level; half way if there is no such line.</summary>
    private static double AgeBetween(WearPoint[] points, int last, double level)
    {
        var (first, later) = (points[last + 1], points[Math.Min(last + Few, points.Length - 1)]);
        var gap = first.Age - points[last].Age;
        var lead = later.Value > first.Value ? (first.Value - level) / (later.Value - first.Value) * (later.Age - first.Age) : gap / 2;
        return first.Age - Math.Clamp(lead, LeastLead * gap, gap);
    }

    /// <summary>The share of the rise that is reached at an age by the power curve through its half and its end.</summary>
    private static double PowerAt(double age, WearPoint[] points, int last, double level)
    {
        var half = (points[^1].Value + level) / 2;
        var above = Array.FindIndex(points, last + 1, point => point.Value >= half);
        var (before, after) = (above == last + 1 ? new WearPoint(age, level) : points[above - 1], points[above]);
        var halfWay = double.Lerp(before.Age, after.Age, (half - before.Value) / (after.Value - before.Value));
        return halfWay < points[^1].Age && age > 0 ? Math.Pow(0.5, Math.Log(age / points[^1].Age) / Math.Log(halfWay / points[^1].Age)) : 0;
    }
}
