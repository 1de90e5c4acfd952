using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>The report of <c>fit wear</c>, for people.</summary>
internal static class FitWearText
{
    public static void Print(Terminal terminal, FitWearReport report, HistorySource source)
    {
        terminal.Line(source.Describe());
        terminal.Line($"Units: {report.Units.Count}. Readings: {report.Readings}." + (report.Direction == "falling" ? " The signal falls with wear." : ""));
        terminal.Line();
        terminal.Line($"Model: {report.Model}. {report.Reason}");
        if (report.Configuration is null)
        {
            terminal.Warnings(report.Warnings);
            return;
        }

        terminal.Table(["Over a whole life", "Estimate", "95% interval"],
        [
            Row("Mean wear rate", report.MeanRate, report.MeanRateInterval),
            Row("Shape rate", report.ShapeRate, report.ShapeRateInterval),
            Row("Scale", report.Scale, report.ScaleInterval),
            Row("Noise of a reading", report.Noise, report.NoiseInterval),
        ]);
        foreach (var effect in report.Effects ?? [])
        {
            terminal.Line(effect.Summary);
        }

        PrintUnits(terminal, report);
        terminal.Warnings(report.Warnings);
        terminal.Line();
        var hint = report.Configuration["Wear"]!["FailureLevel"] is null ? " (give --failure-level to complete it, and for remaining lives)" : "";
        terminal.Line($"For a machine whose TimeUnit is {report.TimeUnit ?? "that of the file"}{hint}:");
        terminal.Line($"  {PastedKeys.Show(report.Configuration)}");
    }

    private static void PrintUnits(Terminal terminal, FitWearReport report)
    {
        var first = report.Units.Values.First();
        var (pace, remaining) = (first.Pace is null ? null : "Pace", first.RemainingLife is null ? null : "Remaining life (10 to 90%)");
        terminal.Table(
            new[] { "Unit", "Last read at", "Wear", pace, remaining }.OfType<string>(),
            report.Units.Select(unit => new[]
            {
                unit.Key,
                unit.Value.Time.Show(4),
                unit.Value.Wear.Show(4),
                unit.Value.Pace?.Show(2),
                unit.Value.RemainingLife is { } life ? life.P90 == 0 ? "past the failure level" : Band(life.P10, life.P50, life.P90, 3) : null,
            }.OfType<string>()));

        var forecasts = report.Units
            .SelectMany(unit => unit.Value.Forecast.Select(at => new[] { unit.Key, at.Time.Show(6), Band(at.P10, at.P50, at.P90, 4) }))
            .ToList();
        if (forecasts.Count > 0)
        {
            terminal.Table(["Unit", "At time", "Reading (10 to 90%)"], forecasts);
        }
    }

    private static string Band(double low, double middle, double high, int digits) =>
        $"{middle.Show(digits)} ({low.Show(digits)} to {high.Show(digits)})";

    private static string[] Row(string name, double? value, Interval? interval) =>
        [name, value!.Value.Show(4), interval!.Upper == 0 ? "" : $"{interval.Lower.Show()} to {interval.Upper.Show()}"];
}
