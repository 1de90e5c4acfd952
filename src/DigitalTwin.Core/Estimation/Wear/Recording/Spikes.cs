namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>Finds spikes with hindsight. Wear does not come back, so a reading far outside both its neighbours is the sensor's, however erratic the wear.</summary>
internal static class Spikes
{
    public static List<LifeTrace> Remove(List<LifeTrace> lives)
    {
        var far = 7 * UsualStep(lives);
        return lives.ConvertAll(life =>
        {
            WearPoint[] points = life.HasOrigin && life.Points is [{ Age: > 0 }, ..] ? [life.First, .. life.Points] : life.Points;
            var skipped = points.Length - life.Points.Length;
            return far > 0 ? life with { Points = [.. life.Points.Where((_, index) => !IsSpike(points, index + skipped, far))] } : life;
        });
    }

    /// <summary>The upper quartile of the sizes of changes, leaving out the two largest, which one spike would make.</summary>
    public static double UsualStep(IEnumerable<LifeTrace> lives)
    {
        var sizes = lives.SelectMany(life => life.Steps()).Select(step => Math.Abs(step.Gain)).Where(size => size > 0).Order().ToList();
        return sizes.Count < 4 ? 0 : sizes[(sizes.Count - 2) * 3 / 4];
    }

    private static bool IsSpike(WearPoint[] points, int index, double far)
    {
        if (index == 0 || index == points.Length - 1)
        {
            return false;
        }

        var (before, value, after) = (points[index - 1].Value, points[index].Value, points[index + 1].Value);
        var outside = Math.Max(value - Math.Max(before, after), Math.Min(before, after) - value);
        return outside > far && outside > before - after;
    }
}
