using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Policies;
using DigitalTwin.Simulation.Backtests;

namespace DigitalTwin.Worker.Commands.Proof;

/// <summary>The result of <c>backtest</c> in words and tables.</summary>
internal sealed class BacktestText(BacktestReport report, HistorySource source, MachineOptions machine)
{
    private const int MostLivesPrinted = 40;

    private string Unit => report.TimeUnit.Spelling();

    public void Print(Terminal terminal, bool hasDetails)
    {
        terminal.Line(Setting());
        foreach (var life in hasDetails ? report.Lives : [])
        {
            terminal.Line(Title(life));
            terminal.Table(Advice(life));
        }

        var isAbridged = !hasDetails && report.Lives.Count > MostLivesPrinted;
        var lives = Lives();
        terminal.Table(isAbridged ? lives with { Rows = lives.Rows.TakeLast(MostLivesPrinted) } : lives);
        var abridged = isAbridged ? $"These are the last {MostLivesPrinted} lives. " : "";
        terminal.Line(hasDetails ? "" : $"{abridged}--details adds the advice at every inspection.");
        terminal.Table(Costs());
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
        var charts = new BacktestCharts(report, machine.WearUnit);
        var page = new Page($"{report.Machine}: what the twin would have advised on {file}")
            .Lead(Findings().First()).Paragraph(string.Join(' ', Findings().Skip(1))).Warnings(report.Warnings)
            .Table(Costs()).Heading("What this history cannot tell").List(report.Limits)
            .Heading("The lives").Paragraph(Setting()).Figure(charts.AllLives(), height: 480).Table(Lives())
            .Heading("The advice at each inspection");
        foreach (var (index, life) in report.Lives.Index())
        {
            var isCharted = report.Lives.Count - index <= BacktestCharts.MostLives;
            page.Folded(Title(life), part => (isCharted ? part.Figure(charts.OneLife(life), height: 380) : part).Table(Advice(life)));
        }

        return page;
    }

    private static string Title(BacktestedLife life) => $"Unit {life.Unit}, from {life.Start.Show(4)} to {life.End.Show(4)}";

    private static string Ended(CostedLife? life) => life?.Ending switch
    {
        null => "",
        Ending.Pm => $"PM at {life.StoppedAt.Show(4)}",
        Ending.Failure => "failure",
        _ => "cut short",
    };

    private static string Held(Coverage coverage) => $"{coverage.Share!.Value.ShowPercent()} of {coverage.Forecasts}";

    private static string Comparison(double saving, Interval? interval, string other)
    {
        var range = $"{100 * interval?.Lower:0.0}% to {100 * interval?.Upper:0.0}%";
        return $"Following the twin would have cost an estimated {Math.Abs(saving).ShowPercent()} {(saving >= 0 ? "less" : "more")} than {other}"
            + interval switch
            {
                null => ", on too few lives for an interval.",
                { Lower: <= 0, Upper: >= 0 } => $", but this history cannot tell them apart: the saving's 95% interval is {range}.",
                _ => $". The saving's 95% interval is {range}.",
            };
    }

    private Grid Advice(BacktestedLife life) => new(
        [
            "Time", "Reading".In(machine.WearUnit), "Wear".In(machine.WearUnit), "Action",
            life.Inspections[0].LotSize is null ? "Next inspection in" : "Next lots", "PM at".In(machine.WearUnit), "Failure risk",
            "Remaining life, 10 to 90%", "Cost of waiting".In(machine.Site.Currency),
        ],
        life.Inspections.Select(at => new[]
        {
            at.Time.Show(4),
            at.Reading?.Show(4) ?? "new",
            at.Wear.Show(),
            at.Action.Spelling(),
            at.InspectionInterval?.Show() ?? $"{at.Run.Lots}\u00A0×\u00A0{at.Run.LotSize.Show()}",
            at.PmThreshold.Show(),
            at.FailureRisk?.ShowPercent() ?? "",
            at.RemainingLife is { } left ? $"{left.P10.Show()} to {left.P90.Show()}" : "",
            at.CostOfWaiting?.Show() ?? "",
        }));

    private string Setting() =>
        $"{source.Describe()} {report.Readings} readings went to a new {report.Policy} twin of {report.Machine}, "
        + $"which saw nothing ahead of its time. Times are running {Unit}s.";

    private IEnumerable<string> Findings()
    {
        if (report.Saving is { } saving)
        {
            yield return Comparison(saving, report.SavingInterval, "current practice");
        }

        if (report.SavingOverAlarm is { } overAlarm)
        {
            yield return Comparison(overAlarm, report.SavingOverAlarmInterval, "a fixed alarm level chosen on the earlier lives");
        }

        yield return report.MedianWarningTime is { } median
            ? $"Maintenance was advised before {report.FailuresWarned} of {report.Failures} failures, "
                + $"and the median warning was {report.TimeUnit.Show(median)}."
                + (report.FailuresWarned - report.FailuresAvoided is > 0 and var late
                    ? $" In {late} of those, the failure came before the next inspection, so it counts against the twin."
                    : "")
            : $"No life reached the failure level of {report.FailureLevel.ShowIn(machine.WearUnit)}, so there is no warning time to measure.";
        if (report.NextReadingCoverage.Forecasts > 0)
        {
            yield return $"The 10 to 90% band held for {Held(report.NextReadingCoverage)} next readings"
                + (report.RemainingLifeCoverage.Forecasts > 0 ? $", and for {Held(report.RemainingLifeCoverage)} remaining lives." : ".");
        }

        foreach (var effect in report.Effects ?? [])
        {
            yield return effect.Summary;
        }
    }

    private Grid Costs() => new(
        ["Practice", $"Estimated cost per {Unit}".In(machine.Site.Currency), "Failures", "PMs", "Cut short", "Life given up"],
        report.Current is { } current
            ? [CostRow(report.Policy, report.Twin), CostRow("current", current), CostRow("fixed alarm", report.FixedAlarm)]
            : [CostRow(report.Policy, report.Twin), CostRow("fixed alarm", report.FixedAlarm)]);

    private string[] CostRow(string practice, PracticeEstimate estimate) =>
    [
        practice,
        estimate.CostRate?.Show(4) ?? "",
        $"{estimate.Failures}",
        $"{estimate.Pms}",
        $"{estimate.CutShort}",
        (report.Failures < report.Lives.Count ? "at least " : "") + $"{100 * estimate.LifeGivenUp:0.0}%",
    ];

    private Grid Lives() => new(
        [
            "Unit", "Record ends", "Failed at", "First advice to maintain", "Warning time", "Under the twin", "Life given up",
            "Under current practice", "Under the alarm",
        ],
        report.Lives.Select(life => new[]
        {
            report.Lives.Count(other => other.Unit == life.Unit) > 1 ? $"{life.Unit} from {life.Start.Show(4)}" : life.Unit,
            life.End.Show(4),
            life.FailedAt?.Show(4) ?? "",
            life.AdvisedAt?.Show(4) ?? "",
            life.WarningTime is 0 ? "none" : life.WarningTime?.Show() ?? "",
            Ended(life.Twin),
            life.Twin.Ending == Ending.Pm ? (life.FailedAt is null ? "at least " : "") + life.Twin.LifeGivenUp.Show() : "",
            Ended(life.Current),
            Ended(life.FixedAlarm),
        }));
}
