using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Worker.Charts;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>A fitted hazard with its lives, to be drawn alone or beside those of other groups.</summary>
internal sealed record HazardCurve(string Name, IReadOnlyList<Life> Lives, WeibullFit? Fit)
{
    public const int Points = 200;

    /// <summary>As many as the chart has colours.</summary>
    private const int MostCurves = 7;

    private const int MostMarks = 1000;

    private string Figures => Fit is null ? "no fit"
        : $"shape {Fit.Hazard.Shape.Show()}{(Fit.Reaches(Fit.Hazard.Scale) ? $", scale {Fit.Hazard.Scale.Show()}" : "")}";

    /// <summary>Those with the most failures, and the title of their chart.</summary>
    public static (List<HazardCurve> Drawn, string Title) Choose(string file, List<HazardCurve> curves) => (
        [.. curves.Intersect(curves.OrderByDescending(curve => curve.Lives.Where(life => life.HasFailed).Sum(life => life.Count)).Take(MostCurves))],
        curves is [var only] ? $"{only.Name}: {only.Figures}" : curves.Count > MostCurves ? $"{file}: the {MostCurves} groups with the most failures" : file);

    /// <param name="number">Its place among the curves of the chart; null if it is alone, when it also has its band.</param>
    /// <param name="observed">Ages with the cumulative hazard that the data show there with no model.</param>
    /// <param name="x">From an age to its place on the chart.</param>
    /// <param name="y">From a cumulative hazard to its place on the chart.</param>
    public void Draw(Chart chart, int? number, List<double> ages, List<(double Age, double Value)> observed, Func<double, double> x, Func<double, double> y)
    {
        if (Fit is not null)
        {
            if (number is null)
            {
                var band = ages.Select(age => (Age: age, Range: Fit.CumulativeHazardInterval(age)));
                chart.Band("95% interval", band.Select(point => (x(point.Age), y(point.Range.Lower), y(point.Range.Upper))));
            }

            chart.Line(number is null ? "Fitted" : $"{Name}: {Figures}", ages.Select(age => (x(age), y(Fit.Hazard.CumulativeHazard(age)))), number ?? 0);
        }

        var marks = observed.Chunk((observed.Count / MostMarks) + 1).Select(chunk => (x(chunk[^1].Age), y(chunk[^1].Value)));
        chart.Points(number is null ? (observed.Count > 0 ? "Observed" : "No failures") : Fit is null ? $"{Name}: {Figures}" : null, marks, number ?? 1);
    }
}
