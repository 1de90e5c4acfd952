namespace DigitalTwin.Core.Estimation.Wear.Onsets;

/// <summary>How much longer a life that still reads flat will do so. It is the posterior predictive of a Weibull time to onset, given the age.</summary>
/// <remarks>
/// At a given shape k and under Jeffreys' prior of the scale, n onsets in an exposure of B = Σ age^k give a survival of (B / (B + age^k))^n
/// (Soland, "Bayesian analysis of the Weibull process with unknown scale and shape parameters"). The shape is summed over a grid.
/// </remarks>
internal sealed class OnsetWait
{
    // The prior of the shape is lognormal. Its 95% range, from 0.7 to 6, covers random defects and fatigue. Empirical.
    private const double UsualShape = 2;
    private const double ShapeSpread = 0.55;
    private const double ShapeStep = 0.15;
    private const int ShapesBelow = 9;
    private const int ShapesAbove = 18;

    // The waits that are tabulated, as multiples of the longest age seen. After one or two onsets the tail has no mean, so it is cut off there.
    private const double LongestWait = 8;
    private const double WaitRatio = 1.12;
    private const int Waits = 72;

    /// <summary>The quantiles that the moments are taken over.</summary>
    private const int Strata = 64;

    private readonly double[] _waits = new double[Waits + 1];
    private readonly double[] _chances = new double[Waits + 1];

    public OnsetWait(OnsetTimes times, double age)
    {
        var unit = Math.Max(age, times.Seen.Concat(times.Unseen).Max());
        var shapes = Shapes(times, unit, age);
        var top = shapes.Max(shape => shape.LogWeight);
        double Survival(double wait) => shapes.Sum(shape =>
            Math.Exp(shape.LogWeight - top - times.Seen.Length * Math.Log(1 + (Math.Pow((age + wait) / unit, shape.Shape) - shape.Own) / shape.Exposure)));

        var total = Survival(0);
        for (var node = 1; node <= Waits; node++)
        {
            _waits[node] = unit * LongestWait * Math.Pow(WaitRatio, node - Waits);
            _chances[node] = node == Waits ? 1 : Math.Max(_chances[node - 1], 1 - Survival(_waits[node]) / total);
        }

        var quantiles = Enumerable.Range(0, Strata).Select(stratum => Quantile((stratum + 0.5) / Strata)).ToList();
        Mean = quantiles.Average();
        Variance = quantiles.Average(wait => Math.Pow(wait - Mean, 2));
    }

    public double Mean { get; }

    public double Variance { get; }

    public static (double Shape, double Scale) Likeliest(OnsetTimes times)
    {
        var unit = times.Seen.Concat(times.Unseen).Max();
        var best = Shapes(times, unit, 0).MaxBy(shape => shape.LogWeight);
        return (best.Shape, unit * Math.Pow(best.Exposure / times.Seen.Length, 1 / best.Shape));
    }

    /// <summary>That the onset comes within a running time.</summary>
    public double Chance(double runningTime) => Interpolate(_waits, _chances, runningTime);

    public double Quantile(double probability) => Interpolate(_chances, _waits, probability);

    private static List<(double Shape, double Own, double Exposure, double LogWeight)> Shapes(OnsetTimes times, double unit, double age)
    {
        var (count, logs) = (times.Seen.Length, times.Seen.Sum(seen => Math.Log(seen / unit)));
        return [.. Enumerable.Range(-ShapesBelow, ShapesBelow + ShapesAbove + 1).Select(step =>
        {
            var shape = UsualShape * Math.Exp(step * ShapeStep);
            var own = Math.Pow(age / unit, shape);
            var exposure = own + times.Seen.Concat(times.Unseen).Sum(other => Math.Pow(other / unit, shape));
            return (shape, own, exposure, count * Math.Log(shape / exposure) + shape * logs - Math.Pow(step * ShapeStep / ShapeSpread, 2) / 2);
        })];
    }

    private static double Interpolate(double[] from, double[] to, double at)
    {
        var found = Array.BinarySearch(from, at);
        var next = Math.Max(1, ~found);
        return found >= 0 ? to[found]
            : next == from.Length ? to[^1]
            : double.Lerp(to[next - 1], to[next], (at - from[next - 1]) / (from[next] - from[next - 1]));
    }
}
