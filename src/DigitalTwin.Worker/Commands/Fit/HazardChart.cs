using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Worker.Charts;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>A fitted hazard and its band, over what the data show with no model.</summary>
internal static class HazardChart
{
    private const int CurvePoints = 200;
    private const int MostPoints = 1000;

    public static Chart OfLives(string name, string? timeUnit, IReadOnlyList<Life> lives, WeibullFit? fit) => Draw(
        new Chart(Title(name, fit), Chart.AxisTitle("Age", timeUnit), "Share failed (%)"),
        lives,
        [.. ObservedHazard.ShareFailed(lives).Select(point => (point.Age, 100 * point.Value))],
        fit,
        hazard => 100 * (1 - Math.Exp(-hazard)));

    public static Chart OfRepairs(string name, string? timeUnit, IReadOnlyList<Life> lives, WeibullFit? fit) => Draw(
        new Chart(Title(name, fit), Chart.AxisTitle("Effective age", timeUnit), "Failures per unit"),
        lives,
        ObservedHazard.MeanFailures(lives),
        fit,
        hazard => hazard);

    private static string Title(string name, WeibullFit? fit) =>
        fit is null ? $"{name}: no fit" : $"{name}: shape {fit.Hazard.Shape.Show()}, scale {fit.Hazard.Scale.Show()}";

    private static Chart Draw(
        Chart chart, IReadOnlyList<Life> lives, List<(double Age, double Value)> observed, WeibullFit? fit, Func<double, double> fromHazard)
    {
        var oldest = lives.Max(life => life.LastAge);
        if (fit is not null)
        {
            var ages = Enumerable.Range(1, CurvePoints).Select(step => oldest * step / CurvePoints).ToList();
            var band = ages.Select(age => (Age: age, Range: fit.CumulativeHazardInterval(age)));
            chart.Band("95% interval", band.Select(point => (point.Age, fromHazard(point.Range.Lower), fromHazard(point.Range.Upper))))
                .Line("Fitted", ages.Prepend(0).Select(age => (age, fromHazard(fit.Hazard.CumulativeHazard(age)))));
        }

        return observed.Count == 0
            ? chart.Line("Observed: no failures", [(0, 0), (oldest, 0)], colour: 1)
            : chart.Points("Observed", observed.Chunk((observed.Count / MostPoints) + 1).Select(chunk => chunk[^1]), colour: 1);
    }
}
