using DigitalTwin.Core.Estimation.Wear.Likelihood;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Core.Estimation.Wear.Studies;

/// <summary>The levels of a history: the direction and the new level come from the readings unless given.</summary>
internal static class UnitLevels
{
    /// <summary>In standard errors. A trend this clear outweighs the side on which the failure level lies.</summary>
    private const double ClearTrend = 2.5;

    /// <summary>With no failure level, the readings run the way in which they end this many times further from their usual level. Empirical.</summary>
    private const double ClearExcursion = 4;

    /// <summary>As a share of the spread of the early readings. It keeps a slight excursion from being many times none.</summary>
    private const double ExcursionFloor = 0.5;

    /// <summary>Readings are compared this many times within a life: far enough apart to rise above noise.</summary>
    private const int LagsInLife = 12;

    public static WearPrior Of(IReadOnlyList<WearUnit> units, double? failureLevel, double? newLevel)
    {
        var points = units.Select(unit => unit.Points()).ToList();
        var firsts = points.Select(unit => unit[0].Value).Order().ToList();
        var (usualFirst, trend) = (firsts[firsts.Count / 2], Trend(points));
        var falls = failureLevel is null || Math.Abs(trend) > ClearTrend ? trend < 0 : failureLevel < (newLevel ?? usualFirst);

        // A bearing reads lower and lower as it runs in, and rises only at its very end. Where the readings got to outweighs how most of them lean.
        var (rise, fall) = (points.Sum(unit => Excursion(unit, 1)), points.Sum(unit => Excursion(unit, -1)));
        var isReached = points.Exists(unit => unit[0].Value < failureLevel != unit[^1].Value < failureLevel);
        falls = isReached && failureLevel < usualFirst == fall > rise ? fall > rise
            : Math.Max(rise, fall) > ClearExcursion * Math.Min(rise, fall) && failureLevel is null ? fall > rise
            : falls;

        // Wear that is first read some way into life most likely started from 0, if 0 is within its range.
        var range = points.Max(unit => unit.Max(point => point.Value)) - firsts[0];
        var isZeroPossible = !falls && !(failureLevel <= 0) && Math.Abs(firsts[0]) <= range;
        var isFirstReadLate = points.Exists(unit => unit[0].Age > 0) && UnitScreening.AreAges(points) || firsts[0] != firsts[^1];
        var origin = newLevel ?? (isZeroPossible && isFirstReadLate ? 0 : usualFirst);
        if (failureLevel is { } level && (falls ? level >= origin : level <= origin))
        {
            throw new InputException(
                $"The readings {(falls ? "fall" : "rise")} from about {origin.Show()}, so they never reach the failure level {level.Show()}. "
                + "Check the level, or give the new level too.");
        }

        return new WearPrior(failureLevel, origin, null, null) { IsDecreasing = falls };
    }

    /// <summary>How far a unit's last readings lie beyond its first half, in a direction. In a log of many lives the last says nothing.</summary>
    private static double Excursion(WearPoint[] points, int direction)
    {
        var values = Array.ConvertAll(points, point => direction * point.Value);
        var (early, end) = (values[..((values.Length + 1) / 2)], values.TakeLast(2).Min());
        return Math.Max(0, end - early.Max()) + ExcursionFloor * (early.UpperQuartile() - early.LowerQuartile());
    }

    /// <summary>How many standard errors the units' readings lean towards rising; negative where they fall.</summary>
    private static double Trend(List<WearPoint[]> units)
    {
        // In a log of many lives, a lag that spans a tool change may lean either way. Mere noise swings too, but gives no clear lean.
        var withinLives = SignTest(units, points => points.Length / (LagsInLife * CountCycles(points)));
        return Math.Abs(withinLives) > ClearTrend ? withinLives : SignTest(units, points => points.Length / LagsInLife);
    }

    /// <summary>A sign test of the changes over a lag: proof against noise, spikes and the drops of tool changes.</summary>
    private static double SignTest(List<WearPoint[]> units, Func<WearPoint[], int> lagOf)
    {
        double votes = 0, voters = 1;
        foreach (var points in units)
        {
            var lag = Math.Max(1, lagOf(points));
            votes += points.Zip(points.Skip(lag), (before, after) => Math.Sign(after.Value - before.Value)).Sum();
            voters += points.Length - lag;
        }

        return votes / Math.Sqrt(voters);
    }

    /// <summary>How often the readings go between their lowest and highest quarters and back: about the number of lives.</summary>
    private static int CountCycles(WearPoint[] points)
    {
        var values = Array.ConvertAll(points, point => point.Value);
        var (low, high) = (values.LowerQuartile(), values.UpperQuartile());
        var sides = values.Where(value => value < low || value > high).Select(value => value > high).ToList();
        return 1 + sides.Zip(sides.Skip(1)).Count(pair => pair.First != pair.Second) / 2;
    }
}
