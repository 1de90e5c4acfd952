using DigitalTwin.Core;
using DigitalTwin.Core.Policies;
using DigitalTwin.Simulation.Trials;
using DigitalTwin.Worker.Charts;

namespace DigitalTwin.Worker.Commands.Proof;

/// <summary>The result of <c>simulate</c> in words, tables and charts.</summary>
internal sealed class TrialText(TrialReport report, string? currency)
{
    private const string Caveat = "These are simulated lives. They show what the policies do if the machine is as configured; "
        + "'backtest' tries the twin on real ones.";

    private readonly TrialSettings _settings = report.Settings;
    private readonly PracticeResult _ours = report[report.Policy];

    private string Unit => report.TimeUnit.Spelling();

    private string CostRate => $"Cost per {Unit}".In(currency);

    public void Print(Terminal terminal)
    {
        terminal.Line($"{report.Machine} ({report.Policy}). {Setting()}");
        terminal.Table(Costs());
        foreach (var line in Meanings().Append("").Concat(Verdicts()).Append(Caveat))
        {
            terminal.Line(line);
        }

        terminal.Warnings(report.Warnings);
    }

    public Page Page() => new Page($"{report.Machine}: the twin beside the usual practices")
        .Lead(Verdicts().First()).Paragraph(string.Join(' ', Verdicts().Skip(1))).Warnings(report.Warnings)
        .Heading("Cost").Paragraph(Setting()).Table(Costs()).List(Meanings())
        .Heading("Learning")
        .Paragraph("The cost of all lives so far, the first ones too, beside the policy that knew the truth from the start.")
        .Figure(Learning())
        .Heading("Failures and cost").Figure(Failures()).Paragraph(Caveat);

    public static string Percent(double share) => $"{100 * share:+0.0;-0.0;0.0}%";

    public static string Range(MeanEstimate measured, Func<double, string> show) =>
        $"{show(measured.Mean)} ({show(measured.Interval.Lower)} to {show(measured.Interval.Upper)})";

    private string Setting() =>
        $"The truth is {(_settings.Curve == 1 ? "straight wear" : $"wear that grows as age to the power {_settings.Curve.Show()}")}"
        + (_settings.PaceSpread > 0 ? $", with a pace that varies by {_settings.PaceSpread.ShowPercent()} between lives" : "")
        + (_settings.Noise > 0 ? $", read with noise of {_settings.Noise.ShowPercent()} of the way to failure" : "")
        + (_settings.PriorFactor == 1 ? ". " : $". The prior has {_settings.PriorFactor.Show()} times the true rate. ")
        + $"Every practice meets the same lives. Lives {_settings.FromLife} to {_settings.Lives} of {_settings.Runs} runs are "
        + "scored, with 95% intervals.";

    private Grid Costs() => new(
        ["Practice", CostRate, $"Against {report.Policy}", "Failures", "PMs", $"Cycle, {Unit}s"],
        report.Practices.Select(practice => new[]
        {
            practice.Name,
            Range(practice.CostRate, cost => cost.Show(4)),
            practice.Against.TryGetValue(report.Policy, out var excess) ? Range(excess, Percent) : "",
            $"{practice.Failures}",
            $"{practice.Pms}",
            practice.CycleLength.Show(),
        }));

    private IEnumerable<string> Meanings() => report.Practices.Select(practice => $"{practice.Name}: {practice.Description}.");

    private IEnumerable<string> Verdicts()
    {
        (string Name, string Words)[] rivals =
        [
            (TrialReport.Current, "current practice"),
            (TrialReport.FittedOnce, "the fixed policy fitted once"),
            (TrialReport.OneThreshold, "one threshold with the classical cycle"),
            (TrialReport.TruthKnown, "the policy that knows the truth"),
        ];
        foreach (var (name, words) in rivals.Where(rival => _ours.Against.ContainsKey(rival.Name)))
        {
            var excess = _ours.Against[name];
            yield return excess.Interval is { Lower: <= 0, Upper: >= 0 }
                ? $"The twin and {words} cost the same as far as these runs can tell: {Range(excess, Percent)}."
                : $"The twin costs {Math.Abs(excess.Mean).ShowPercent()} {(excess.Mean < 0 ? "less" : "more")} than {words}.";
        }

        if (_ours.ForecastCoverage is { } coverage)
        {
            yield return $"Its 10 to 90% band for the cost of the next {report.TimeUnit.Show(report.ForecastHorizon)} held "
                + $"{coverage.Mean.ShowPercent()} of the time.";
        }
    }

    /// <summary>Practices far dearer than the rest would flatten the chart, and are in the table.</summary>
    private Chart Learning()
    {
        var (chart, best) = (new Chart("Cost so far above the best", "Lives", "% above truth-known"), report[TrialReport.TruthKnown]);
        string[] leftOut = [TrialReport.RunToFailure, TrialReport.FixedInterval, best.Name];
        foreach (var (colour, practice) in report.Practices.Index().Where(each => !leftOut.Contains(each.Item.Name)))
        {
            var excess = practice.CostRateByLife.Select((cost, life) => (life + 1.0, 100 * (cost / best.CostRateByLife[life] - 1)));
            chart.Line(practice.Name, excess, colour);
        }

        return chart.Line(best.Name, [(1, 0), (_settings.Lives, 0)], report.Practices.Count - 1, dashed: true);
    }

    private Chart Failures()
    {
        var chart = new Chart("Each practice, with the 95% interval of its cost", "% of lives that end in failure", CostRate);
        foreach (var (colour, practice) in report.Practices.Index().Where(each => each.Item.Name != TrialReport.RunToFailure))
        {
            var (failed, cost) = (100.0 * practice.Failures / (practice.Failures + practice.Pms), practice.CostRate);
            chart.Points(null, [(failed, cost.Mean)], colour)
                .Line(practice.Name, [(failed, cost.Interval.Lower), (failed, cost.Interval.Upper)], colour);
        }

        return chart;
    }
}
