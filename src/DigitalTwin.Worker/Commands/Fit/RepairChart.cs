using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Worker.Charts;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>The failures that a power-law process expects by each age, over the mean number seen.</summary>
internal static class RepairChart
{
    public static Chart Of(string file, string? timeUnit, List<HazardCurve> curves)
    {
        var (drawn, title) = HazardCurve.Choose(file, curves);
        var chart = new Chart(title, Chart.AxisTitle("Effective age", timeUnit), "Failures per unit");
        foreach (var (number, curve) in drawn.Index())
        {
            var oldest = curve.Lives.Max(life => life.LastAge);
            var ages = Enumerable.Range(0, HazardCurve.Points + 1).Select(step => oldest * step / HazardCurve.Points).ToList();
            var observed = ObservedHazard.MeanFailures(curve.Lives);
            curve.Draw(chart, drawn.Count > 1 ? number : null, ages, observed, age => age, hazard => hazard);
            if (observed.Count == 0)
            {
                chart.Line(null, [(0, 0), (oldest, 0)], drawn.Count > 1 ? number : 1);
            }
        }

        return chart;
    }
}
