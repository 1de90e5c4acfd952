using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core;
using DigitalTwin.Core.Policies;
using DigitalTwin.Simulation.Backtests;
using DigitalTwin.Worker.Charts;

namespace DigitalTwin.Worker.Commands.Proof;

/// <summary>The result of <c>backtest</c> in words, tables and charts.</summary>
internal sealed class BacktestText(BacktestReport report, HistorySource source)
{
    private const int MostLivesPrinted = 40;
    private const int MostLivesCharted = 60;

    private string Unit => report.TimeUnit.Spelling();

    public void Print(Terminal terminal, bool hasDetails)
    {
        terminal.Line(Setting());
        foreach (var life in hasDetails ? report.Lives : [])
        {
            terminal.Line(Title(life));
            terminal.Table(Advice(life).Headings, Advice(life).Rows);
        }

        var isAbridged = !hasDetails && report.Lives.Count > MostLivesPrinted;
        terminal.Table(Lives().Headings, isAbridged ? Lives().Rows.TakeLast(MostLivesPrinted) : Lives().Rows);
        terminal.Line(hasDetails ? "" : $"{(isAbridged ? $"These are the last {MostLivesPrinted} lives. " : "")}--details adds the advice at every inspection.");
        terminal.Table(Costs().Headings, Costs().Rows);
        foreach (var line in Findings().Append("").Append("What this history cannot tell:").Concat(report.Limits.Select(limit => $"- {limit}")))
        {
            terminal.Line(line);
        }

        terminal.Warnings(report.Warnings);
        if (report.Seeded)
        {
            terminal.Line($"{report.Machine} now starts from what this history taught.");
        }
    }

    public Page Page(string file)
    {
        var page = new Page($"{report.Machine}: what the twin would have advised on {file}")
            .Lead(Findings().First()).Paragraph(string.Join(' ', Findings().Skip(1))).Warnings(report.Warnings)
            .Table(Costs()).Heading("What this history cannot tell").List(report.Limits)
            .Heading("The lives").Paragraph(Setting()).Figure(AllLives(), 480).Table(Lives()).Heading("The advice at each inspection");
        foreach (var (index, life) in report.Lives.Index())
        {
            page.Folded(Title(life), part => (report.Lives.Count - index <= MostLivesCharted ? part.Figure(OneLife(life), 380) : part).Table(Advice(life)));
        }

        return page;
    }

    private static string Title(BacktestedLife life) => $"Unit {life.Unit}, from {life.Start.Show(4)} to {life.End.Show(4)}";

    private static string Ended(WalkedLife? life) => life?.Ending switch
    {
        null => "",
        Ending.Pm => $"PM at {life.StoppedAt.Show(4)}",
        Ending.Failure => "failure",
        _ => "cut short",
    };

    private static string Held(Coverage coverage) => $"{coverage.Share!.Value.ShowPercent()} of {coverage.Forecasts}";

    private static IEnumerable<(double, double)> Readings(IEnumerable<Inspection> inspections, double from = 0) =>
        inspections.Where(at => at.Reading is not null).Select(at => (at.Time - from, at.Reading!.Value));

    private static Grid Advice(BacktestedLife life) => new(
        ["Time", "Reading", "Wear", "Action", "Next lots", "PM at", "Failure risk", "Remaining life, 10 to 90%", "Cost of waiting"],
        life.Inspections.Select(at => new[]
        {
            at.Time.Show(4), at.Reading?.Show(4) ?? "new", at.Wear.Show(), at.Action.Spelling(), $"{at.LotsPerInspection}\u00A0×\u00A0{at.LotSize.Show()}", at.PmThreshold.Show(),
            at.FailureRisk?.ShowPercent() ?? "", at.RemainingLife is { } left ? $"{left.P10.Show()} to {left.P90.Show()}" : "", at.CostOfWaiting?.Show() ?? "",
        }));

    private string Setting() =>
        $"{source.Describe()} {report.Readings} readings went to a new {report.Policy} twin of {report.Machine}, which saw nothing ahead of its time. Times are running {Unit}s.";

    private IEnumerable<string> Findings()
    {
        if (report.Saving is { } saving)
        {
            yield return $"Following the twin would have cost an estimated {Math.Abs(saving).ShowPercent()} {(saving >= 0 ? "less" : "more")} than current practice" + report.SavingInterval switch
            {
                null => ", on too few lives for an interval.",
                { Lower: <= 0, Upper: >= 0 } band => $", but this history cannot tell them apart: the saving's 95% interval is {100 * band.Lower:0.0}% to {100 * band.Upper:0.0}%.",
                var band => $". The saving's 95% interval is {100 * band.Lower:0.0}% to {100 * band.Upper:0.0}%.",
            };
        }

        yield return report.MedianWarningTime is { } median
            ? $"Maintenance was advised before {report.FailuresWarned} of {report.Failures} failures, and the median warning was {report.TimeUnit.Show(median)}."
            : $"No life reached the failure level of {report.FailureLevel.Show()}, so there is no warning time to measure.";
        if (report.NextReadingCoverage.Forecasts > 0)
        {
            yield return $"The 10 to 90% band held for {Held(report.NextReadingCoverage)} next readings"
                + (report.RemainingLifeCoverage.Forecasts > 0 ? $", and for {Held(report.RemainingLifeCoverage)} remaining lives." : ".");
        }
    }

    private Grid Costs() => new(
        ["Practice", $"Estimated cost per {Unit}", "Failures", "PMs", "Cut short", "Life given up"],
        new (string Name, PracticeEstimate? Estimate)[] { (report.Policy, report.Twin), ("current", report.Current) }.Where(row => row.Estimate is not null).Select(row => new[]
        {
            row.Name, row.Estimate!.CostRate?.Show(4) ?? "", $"{row.Estimate.Failures}", $"{row.Estimate.Pms}", $"{row.Estimate.CutShort}",
            (report.Failures < report.Lives.Count ? "at least " : "") + $"{100 * row.Estimate.LifeGivenUp:0.0}%",
        }));

    private Grid Lives() => new(
        ["Unit", "Record ends", "Failed at", "First advice to maintain", "Warning time", "Under the twin", "Life given up", "Under current practice"],
        report.Lives.Select(life => new[]
        {
            life.Unit, life.End.Show(4), life.FailedAt?.Show(4) ?? "", life.AdvisedAt?.Show(4) ?? "", life.WarningTime is 0 ? "none" : life.WarningTime?.Show() ?? "", Ended(life.Twin),
            life.Twin.Ending == Ending.Pm ? (life.FailedAt is null ? "at least " : "") + life.Twin.LifeGivenUp.Show() : "", Ended(life.Current),
        }));

    private Chart AllLives()
    {
        var chart = new Chart("The readings, and where maintenance was first advised", $"Age, {Unit}s", "Reading").Level("Failure level", report.FailureLevel);
        var lives = report.Lives.TakeLast(MostLivesCharted).ToList();
        lives.ForEach(life => chart.Line(life == lives[0] ? "A life" : null, Readings(life.Inspections, life.Start), 5));
        return chart.Points("Maintenance advised", lives.SelectMany(life => Readings(life.Inspections.Where(at => at.CallsForMaintenance).Take(1), life.Start)), 1);
    }

    private Chart OneLife(BacktestedLife life) => new Chart($"Unit {life.Unit}", $"Time, {Unit}s", "Reading")
        .Level("Failure level", report.FailureLevel)
        .Band("Forecast of the reading, 10 to 90%", life.Inspections.Where(at => at.Forecast is not null).Select(at => (at.Time, at.Forecast!.P10, at.Forecast.P90)))
        .Line("PM threshold", life.Inspections.Select(at => (at.Time, at.PmThreshold)), 2, dashed: true)
        .Points("Reading", Readings(life.Inspections.Where(at => !at.CallsForMaintenance)))
        .Points("Maintenance advised", Readings(life.Inspections.Where(at => at.CallsForMaintenance)), 1);
}
