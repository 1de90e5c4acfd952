using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Worker.Charts;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>Weibull paper: ln(-ln(1 - F)) against ln(age), on which a Weibull distribution is a straight line whose slope is the shape.</summary>
/// <remarks>A failure is plotted halfway up its step, as in Meeker and Escobar, "Statistical Methods for Reliability Data".</remarks>
internal static class ProbabilityPlot
{
    /// <summary>The lines reach this far beyond the failures, as a share of the span of their log ages.</summary>
    private const double Margin = 0.08;

    /// <summary>A band is cut off this far beyond the points, in ln H, so that it does not squeeze them.</summary>
    private const double Headroom = 1;

    private const int MostTicks = 14;

    private static readonly double[] HighPercents = [1, 2, 5, 10, 20, 30, 50, 63.2, 80, 90, 99, 99.9];

    public static Chart Of(string file, string? timeUnit, List<HazardCurve> curves)
    {
        var (drawn, title) = HazardCurve.Choose(file, curves);
        var observed = drawn.ConvertAll(curve => Positions(curve.Lives));
        var points = observed.SelectMany(each => each).ToList();
        var oldest = Math.Max(drawn.Max(curve => curve.Lives.Max(life => life.LastAge)), double.Epsilon);
        var (first, last) = (Math.Log(points.Count > 0 ? points.Min(point => point.Age) : oldest), Math.Log(oldest));
        var margin = Margin * (last > first ? last - first : 1);
        var ages = Enumerable.Range(0, HazardCurve.Points + 1)
            .Select(step => Math.Exp(double.Lerp(first - margin, last + margin, (double)step / HazardCurve.Points)))
            .ToList();
        var heights = points.Select(point => Math.Log(point.Value))
            .Concat(drawn.Select(curve => curve.Fit).OfType<WeibullFit>().Select(fit => Math.Min(Math.Log(fit.Hazard.CumulativeHazard(oldest)), 1)))
            .Where(double.IsFinite).DefaultIfEmpty().ToList();
        var (bottom, top) = (heights.Min() - Headroom, heights.Max() + Headroom);

        var chart = new Chart(title, Chart.AxisTitle("Age", timeUnit), "Share failed (%)", AgeTicks(ages[0], ages[^1]), ShareTicks(bottom, top));
        chart.Frame((first - margin, last + margin), (bottom, top));
        foreach (var (number, curve) in drawn.Index())
        {
            curve.Draw(chart, drawn.Count > 1 ? number : null, ages, observed[number], Math.Log, Math.Log);
        }

        return chart;
    }

    /// <summary>Failures found at inspections are known only by the share at each, which is plotted as it is.</summary>
    private static List<(double Age, double Value)> Positions(IReadOnlyList<Life> lives)
    {
        var steps = ObservedHazard.ShareFailed(lives);
        var areExact = lives.All(life => life.IsExact || !life.HasFailed);
        return
        [
            .. steps.Select((step, index) => (step.Age, Share: areExact ? (step.Value + (index > 0 ? steps[index - 1].Value : 0)) / 2 : step.Value))
                .Where(step => step.Share is > 1e-9 and < 1 - 1e-9)
                .Select(step => (step.Age, -Math.Log(1 - step.Share))),
        ];
    }

    /// <summary>The finest of the usual series of round ages that leaves room for its labels.</summary>
    private static Dictionary<double, string> AgeTicks(double youngest, double oldest)
    {
        var (from, to) = ((int)Math.Floor(Math.Log10(youngest)), (int)Math.Floor(Math.Log10(oldest)));
        List<double> Series(double[] factors, int stride = 1) => [.. Enumerable.Range(from, to - from + 1).Where(power => power % stride == 0)
            .SelectMany(power => factors.Select(factor => factor * Math.Pow(10, power))).Where(age => age >= youngest && age <= oldest)];

        var step = Math.Pow(10, Math.Floor(Math.Log10((oldest - youngest) / 2)));
        List<double>[] series =
        [
            oldest > 2 * youngest ? Series([1, 1.5, 2, 3, 4, 5, 7])
                : [.. Enumerable.Range(0, 2 * MostTicks).Select(count => step * (Math.Ceiling(youngest / step) + count)).Where(age => age <= oldest)],
            Series([1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8]), Series([1, 2, 5]), Series([1]), Series([1], ((to - from) / MostTicks) + 2),
        ];
        return (Array.Find(series, ticks => ticks.Count <= MostTicks) ?? []).DistinctBy(age => Math.Log(age))
            .ToDictionary(age => Math.Log(age), age => age.Show(6));
    }

    private static Dictionary<double, string> ShareTicks(double bottom, double top)
    {
        var ticks = new Dictionary<double, string>();
        var low = Enumerable.Range(1, 7).SelectMany(power => new[] { 1.0, 2, 5 }.Select(factor => factor * Math.Pow(10, -power)));
        foreach (var percent in low.Concat(HighPercents).Order())
        {
            var height = Math.Log(-Math.Log(1 - (percent / 100)));
            if (height >= bottom && (ticks.Count == 0 || height - ticks.Keys.Max() > (top - bottom) / (2 * MostTicks)))
            {
                ticks[height] = percent.Show();
            }
        }

        return ticks;
    }
}
