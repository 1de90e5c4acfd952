using DigitalTwin.Core.Estimation.Wear.Likelihood;

namespace DigitalTwin.Core.Estimation.Wear.Studies;

/// <summary>Finds, with hindsight, the tool changes that a history does not mention.</summary>
/// <remarks>The shares are empirical.</remarks>
internal static class RenewalDetector
{
    /// <summary>The share of a life's wear that a renewal takes away at least.</summary>
    private const double MostOfWear = 0.6;

    /// <summary>In a life before a cut, and looked at after it. With fewer, spikes would pass for lives.</summary>
    private const int FewestPoints = 3;

    // As shares of the fall: how high the reading before it was, how low the one after it stays, and a rise that undoes it.
    private const double HighBefore = 0.5;
    private const double LowAfter = 1.0 / 3;
    private const double Rebound = 0.8;

    /// <summary>Cuts where most of the wear goes at once and stays away. Born is the age at which the last life begins.</summary>
    public static (List<LifeTrace> Lives, double Born) Split(LifeTrace whole, double leastFall)
    {
        var points = whole.Points;
        List<int> cuts = [0];
        for (var i = 1; i < points.Length - 1; i++)
        {
            var fall = points[i - 1].Value - points[i].Value;
            var worn = points[i - 1].Value - Math.Min(points[cuts[^1]].Value, whole.First.Value);
            if (fall > MostOfWear * worn && fall > leastFall && i - cuts[^1] >= FewestPoints && IsLasting(points, i, fall))
            {
                cuts.Add(i);
            }
        }

        var lives = cuts.Zip(cuts.Skip(1).Append(points.Length), (from, to) => from == 0
            ? whole with { Points = points[..to] }
            : new LifeTrace(LifeStart.UnknownAge, [.. points[from..to].Select(point => point with { Age = point.Age - points[from].Age })])
            {
                Stints = [.. whole.Stints.Select(stint => stint with { Until = stint.Until - points[from].Age }).Where(stint => stint.Until > 0)],
            });
        return ([.. lives], cuts.Count > 1 ? points[cuts[^1]].Age : 0);
    }

    /// <summary>The wear was high before the last reading too, and comes back step by step, not at once.</summary>
    private static bool IsLasting(WearPoint[] points, int first, double fall) =>
        points[first - 2].Value > points[first].Value + HighBefore * fall
        && points[first + 1].Value < points[first - 1].Value - LowAfter * fall
        && Enumerable.Range(first + 1, Math.Min(FewestPoints, points.Length - first - 1)).All(i => points[i].Value - points[i - 1].Value < Rebound * fall);
}
