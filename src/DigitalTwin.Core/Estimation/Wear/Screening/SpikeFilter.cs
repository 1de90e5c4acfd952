using DigitalTwin.Core.Estimation.Wear.Likelihood;

namespace DigitalTwin.Core.Estimation.Wear.Screening;

/// <summary>
/// Finds spikes with hindsight. Wear does not come back, so a reading far outside both its neighbours is the sensor's,
/// however erratic the wear.
/// </summary>
/// <remarks>A running median, with a threshold from a robust measure of the steps.</remarks>
internal static class SpikeFilter
{
    /// <summary>In usual steps. For pure noise that is over ten standard deviations of a reading.</summary>
    private const double Far = 7;

    /// <summary>Two more than one spike makes.</summary>
    private const int FewestSteps = 4;

    public static List<LifeTrace> Remove(List<LifeTrace> lives)
    {
        var far = Far * UsualStep(lives);

        // Twice, since one spike can hide another beside it.
        return far > 0 ? lives.ConvertAll(life => Without(life, far) is var once && once.Points != life.Points ? Without(once, far) : life) : lives;
    }

    /// <summary>The upper quartile of the sizes of changes, leaving out the two largest, which one spike would make.</summary>
    public static double UsualStep(IEnumerable<LifeTrace> lives)
    {
        var sizes = new List<double>();
        foreach (var life in lives)
        {
            var previous = life.First;
            foreach (var point in life.Points.AsSpan(life.Points.Length - life.Increments))
            {
                if (point.Value != previous.Value)
                {
                    sizes.Add(Math.Abs(point.Value - previous.Value));
                }

                previous = point;
            }
        }

        sizes.Sort();
        return sizes.Count < FewestSteps ? 0 : sizes[(sizes.Count - 2) * 3 / 4];
    }

    private static LifeTrace Without(LifeTrace life, double far)
    {
        WearPoint[] points = life.HasOrigin && life.Points is [{ Age: > 0 }, ..] ? [life.First, .. life.Points] : life.Points;
        var skipped = points.Length - life.Points.Length;
        var sound = 0;
        while (sound < life.Points.Length && !IsSpike(points, sound + skipped, far))
        {
            sound++;
        }

        return sound == life.Points.Length ? life : life with { Points = [.. life.Points.Where((_, index) => !IsSpike(points, index + skipped, far))] };
    }

    private static bool IsSpike(WearPoint[] points, int index, double far)
    {
        if (index == 0 || index == points.Length - 1)
        {
            return index == 0 && points.Length >= 3 && points[0].Value > Math.Max(points[1].Value, points[2].Value) + far;
        }

        var (before, value, after) = (points[index - 1].Value, points[index].Value, points[index + 1].Value);
        if (index >= 2 && index < points.Length - 2)
        {
            // The median of five also finds two spikes in a row. Where readings only rise, it is the reading itself.
            Span<double> five = [points[index - 2].Value, before, value, after, points[index + 2].Value];
            var fall = Math.Min(five[0], five[1]) - Math.Max(five[3], five[4]);
            five.Sort();
            return Math.Abs(value - five[2]) > Math.Max(far, fall);
        }

        var outside = Math.Max(value - Math.Max(before, after), Math.Min(before, after) - value);
        return outside > far && outside > before - after;
    }
}
