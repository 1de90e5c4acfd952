namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>
/// A filtered or interpolated signal has many readings that only repeat their neighbours. A fit to all of them would learn the filter
/// and neglect the wear, so such a life is thinned until each step has something new in it.
/// </summary>
internal static class Smoothness
{
    private const int FewestPoints = 24;

    public static LifeTrace Thin(LifeTrace life)
    {
        while (life.Points.Length > FewestPoints && IsSmooth(life))
        {
            var last = life.Points.Length - 1;
            life = life with { Points = [.. life.Points.Where((_, index) => index == 0 || (last - index) % 2 == 0)] };
        }

        return life;
    }

    /// <summary>Whether successive rates have a correlation above about 0.85. Those of a gamma process have none.</summary>
    private static bool IsSmooth(LifeTrace life)
    {
        var rates = life.Steps().Select(step => step.Gain / step.Duration).ToList();
        var mean = rates.Average();
        var changes = rates.Zip(rates.Skip(1), (before, after) => Math.Abs(after - before)).Average();
        return changes < 0.4 * rates.Average(rate => Math.Abs(rate - mean)) - 1e-9 * Math.Abs(mean);
    }
}
