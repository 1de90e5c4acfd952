using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>The report of <c>fit life</c> and <c>fit repairs</c>, for people.</summary>
internal static class HazardText
{
    private static readonly string[] Headings = ["", "Estimate", "95% interval", "By the Fisher matrix"];

    public static void Print(Terminal terminal, HazardReport report, HistorySource source)
    {
        terminal.Line(source.Describe());
        var suspensions = report.Suspensions is { } count ? $" Suspensions: {count.Show()}." : "";
        terminal.Line($"Units: {report.Units.Show()}. Failures: {report.Failures.Show()}.{suspensions} Running time: {report.RunningTime.Show()}.");
        terminal.Line();
        terminal.Line($"Model: {report.Model}. {report.Reason}");
        if (Rows(report).ToList() is [_, ..] rows)
        {
            var width = rows.Exists(row => row[^1].Length > 0) ? 4 : 3;
            terminal.Table(Headings.Take(width), rows.Select(row => row.Take(width)));
        }

        if (report.LogLikelihood is { } logLikelihood)
        {
            var verdict = report.GoodnessOfFit is { } test
                ? $"Goodness of fit over {test.Bands.Count} bands of age: {HazardEstimate.ShowChance(test.PValue)}."
                : "There are too few ages of failure to test the fit.";
            terminal.Line($"Log-likelihood: {logLikelihood.Show(6)}. {verdict}");
        }

        terminal.Warnings(report.Warnings);
        if (report.Modes is { } modes)
        {
            terminal.Line();
            terminal.Line("Each failure mode, with the other failures as suspensions. Give --by with its column for the whole of each fit:");
            terminal.Table(["Mode", "Failures", "Shape", "Scale", "B10 life", "Warnings"], modes.Select(mode => ModeRow(mode.Key, mode.Value)));
        }

        if (report.Configuration is null && report.Shape is not null)
        {
            terminal.Line("No keys are offered, as a machine cannot be planned on this fit.");
        }

        // The keys of groups come together at the end.
        HazardConfiguration.Print(terminal, source.IsOfGroup ? null : report.Configuration, report.TimeUnit);
    }

    private static string Range(Interval? interval) => interval is null ? "not bounded" : $"{interval.Lower.Show()} to {interval.Upper.Show()}";

    /// <summary>With enough digits to tell 99.99% from 100%.</summary>
    private static string Percent(double share) => $"{(100 * share).Show(share > 0.999 ? 6 : 4)}%";

    private static string[] ModeRow(string name, HazardReport fit)
    {
        static string Show(double? value, Interval? interval) =>
            value is null ? "" : $"{value.Value.Show(4)}{(interval is null ? "" : $" ({Range(interval)})")}";
        return
        [
            name, fit.Failures.Show(), Show(fit.Shape, fit.ShapeInterval), Show(fit.Scale, fit.ScaleInterval), Show(fit.B10Life, fit.B10LifeInterval),
            string.Join(", ", fit.Warnings.Select(warning => warning.Code)),
        ];
    }

    private static IEnumerable<string[]> Rows(HazardReport report)
    {
        static string[]? Row(string name, double? value, string range, double? atLeast = null, Interval? wald = null) =>
            value is not null ? [name, value.Value.Show(4), range, wald is null ? "" : Range(wald)]
            : atLeast is not null ? [name, "", $"at least {atLeast.Value.Show()}", ""]
            : null;

        string[]?[] rows =
        [
            Row("Shape", report.Shape, report.ShapeFixed is null ? Range(report.ShapeInterval) : "given"),
            Row("Scale", report.Scale, Range(report.ScaleInterval), report.ScaleAtLeast),
            .. (report.BLives ?? []).Select(b => Row($"B{b.Percent}: age by which {b.Percent}% fail", b.Life, Range(b.Interval), b.AtLeast, b.WaldInterval)),
            Row("Mean life", report.MeanLife, ""),
            .. (report.Reliability ?? []).Select(at => new[]
            {
                $"Reliability at age {at.Age.Show(6)}",
                at.Reliability is { } share ? Percent(share) : "",
                at.AtLeast is { } least ? $"at least {Percent(least)}" : at.Interval is { } range
                    ? $"{Percent(range.Lower)} to {Percent(range.Upper)}" : Range(null),
                "",
            }),
            Row("PM effectiveness in the history", report.PmEffectiveness?.Estimate, Range(report.PmEffectiveness?.Interval)),
        ];
        return rows.OfType<string[]>();
    }
}
