using DigitalTwin.Core;
using DigitalTwin.Simulation.Backtests;
using DigitalTwin.Worker.Charts;

namespace DigitalTwin.Worker.Commands.Proof;

/// <summary>The charts of a backtest's report.</summary>
internal sealed class BacktestCharts(BacktestReport report, string? wearUnit)
{
    /// <summary>Only the last so many lives are drawn.</summary>
    public const int MostLives = 60;

    // Places in the chart's palette.
    private const int AdviceColour = 1;
    private const int ThresholdColour = 2;
    private const int LifeColour = 5;

    private string Unit => report.TimeUnit.Spelling();

    public Chart AllLives()
    {
        var chart = new Chart("The readings, and where maintenance was first advised", $"Age, {Unit}s", "Reading".In(wearUnit))
            .Level("Failure level", report.FailureLevel);
        var lives = report.Lives.TakeLast(MostLives).ToList();
        foreach (var (index, life) in lives.Index())
        {
            chart.Line(index == 0 ? "A life" : null, Readings(life.Inspections, life.Start), LifeColour);
        }

        var advised = lives.SelectMany(life => Readings(life.Inspections.Where(at => at.CallsForMaintenance).Take(1), life.Start));
        return chart.Points("Maintenance advised", advised, AdviceColour);
    }

    public Chart OneLife(BacktestedLife life)
    {
        var band = life.Inspections.Where(at => at.Forecast is not null).Select(at => (at.Time, at.Forecast!.P10, at.Forecast.P90));
        return new Chart($"Unit {life.Unit}", $"Time, {Unit}s", "Reading".In(wearUnit))
            .Level("Failure level", report.FailureLevel)
            .Band("Forecast of the reading, 10 to 90%", band)
            .Line("PM threshold", life.Inspections.Select(at => (at.Time, at.PmThreshold)), ThresholdColour, dashed: true)
            .Points("Reading", Readings(life.Inspections.Where(at => !at.CallsForMaintenance)))
            .Points("Maintenance advised", Readings(life.Inspections.Where(at => at.CallsForMaintenance)), AdviceColour);
    }

    private static IEnumerable<(double, double)> Readings(IEnumerable<Inspection> inspections, double from = 0) =>
        inspections.Where(at => at.Reading is not null).Select(at => (at.Time - from, at.Reading!.Value));
}
