using DigitalTwin.Core;
using DigitalTwin.Simulation.Plants;
using DigitalTwin.Simulation.Trials;

namespace DigitalTwin.Worker.Commands.Proof;

/// <summary>The result of <c>simulate --plant</c> in words and a table.</summary>
internal sealed class PlantTrialText(PlantTrialReport report, string? currency)
{
    private const string Caveat = "This is a simulated plant. It shows what the schedule does if the machines are as configured.";

    private string Setting => $"Every practice meets the same lives of {Phrases.Count(report.Machines, "machine")}. "
        + $"{Phrases.Count(report.Settings.Weeks, "week")} of {report.Settings.Runs} runs are scored, with 95% intervals.";

    public void Print(Terminal terminal)
    {
        terminal.Line(Setting);
        terminal.Table(Costs());
        foreach (var line in Meanings().Append("").Concat(Verdicts()).Append(Caveat))
        {
            terminal.Line(line);
        }

        terminal.Warnings(report.Warnings);
    }

    public Page Page() => new Page("The schedule beside the usual practices")
        .Lead(Verdicts().First()).Paragraph(string.Join(' ', Verdicts().Skip(1))).Warnings(report.Warnings)
        .Heading("Cost").Paragraph(Setting).Table(Costs()).List(Meanings()).Paragraph(Caveat);

    private static string Excess(MeanEstimate excess) => TrialText.Range(excess, TrialText.Percent);

    private Grid Costs() => new(
        ["Practice", "Cost per hour".In(currency), "Against the schedule", "Failures", "PMs"],
        report.Practices.Select(practice => new[]
        {
            practice.Name,
            TrialText.Range(practice.CostRate, cost => cost.Show(4)),
            practice.AgainstSchedule is { } excess ? Excess(excess) : "",
            $"{practice.Failures}",
            $"{practice.Pms}",
        }).Append(["lower-bound", report.LowerBound.Show(4), "", "", ""]));

    private IEnumerable<string> Meanings() => report.Practices.Select(practice => $"{practice.Name}: {practice.Description}.")
        .Append("lower-bound: what no practice can beat in the long run. A short run may, by luck.");

    private IEnumerable<string> Verdicts()
    {
        (string Name, string Words)[] rivals =
            [(PlantTrialReport.OwnAdvice, "each machine's own advice waiting its turn"), (PlantTrialReport.Lowered, "the best lowered thresholds")];
        foreach (var (name, words) in rivals)
        {
            var (excess, ours) = (report[name].AgainstSchedule!, report[PlantTrialReport.Schedule].CostRate.Mean / report[name].CostRate.Mean - 1);
            yield return excess.Interval is { Lower: <= 0, Upper: >= 0 }
                ? $"These runs are too few to tell the schedule from {words}: {Excess(excess)}."
                : $"The schedule costs {Math.Abs(ours).ShowPercent()} {(ours < 0 ? "less" : "more")} than {words}.";
        }
    }
}
