using System.CommandLine;
using DigitalTwin.Connectors.Files.Histories.Logs;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Core.Estimation.Repairs;
using DigitalTwin.Worker.Charts;

namespace DigitalTwin.Worker.Commands.Fit;

internal sealed class FitRepairsCommand(CommonOptions common, Terminal terminal)
{
    /// <summary>Testing the PMs takes fifty fits, so of a long log it uses the first units, with this many events in all.</summary>
    private const int MostTestedEvents = 20_000;

    private readonly HistoryFileFlags _file = new(RepairHistoryFile.Columns, hasGroups: true);
    private readonly PlotOption _plot = new();
    private readonly ShapeOption _shape = new();

    private readonly Option<double?> _effectiveness = new("--pm-effectiveness")
    {
        Description = "The share of the age gained since the last PM that a PM removes, from 0 to 1 (the default: a PM renews)",
        HelpName = "SHARE",
    };

    public static Command Create(CommonOptions common, Terminal terminal) => new FitRepairsCommand(common, terminal).Build();

    /// <summary>Whether the units are alike and the PMs do what is assumed, judged on the time that was watched from new.</summary>
    private static RepairEstimate TestAssumptions(IReadOnlyList<UnitLog> units, double pmEffectiveness)
    {
        var events = 0;
        var records = units.TakeWhile(unit => (events += unit.Events.Count) - unit.Events.Count < MostTestedEvents).Select(unit => unit.FromNew());
        return RepairEstimate.From([.. records.Select(record => record with { Events = [.. record.Events.Take(MostTestedEvents)] })], pmEffectiveness);
    }

    private ExampleCommand Build()
    {
        var command = new ExampleCommand(
            "repairs",
            "Fit a power-law process to the failures of machines that are repaired and run on. Columns: unit, time or date, event (failure, pm or end)",
            "fit repairs presses.csv --plot presses.svg",
            "fit repairs orders.csv --by Component --event PM01=failure --event PM02=pm --end 2024-12-31 --hours-per-day 16",
            "fit repairs failures.csv --replacements changes.csv --where Site=Leeds",
            "fit repairs work-orders.xlsx --unit \"press-*\" --time-column \"Hour meter\" --event-column Type",
            "fit repairs engines.csv --pm-effectiveness 0.8 --json") { _plot, _effectiveness, _shape };
        _file.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        var (share, estimator) = (parsed.GetValue(_effectiveness), _shape.Estimator(parsed));
        if (share is not (null or (>= 0 and <= 1)))
        {
            throw new InputException($"--pm-effectiveness must be from 0 to 1, not {share}.");
        }

        var histories = RepairHistoryFile.Read(_file.Path(parsed), _file.Options(parsed));
        var (outputs, reports, curves) = (new List<FitOutput>(), new List<HazardReport>(), new List<HazardCurve>());
        foreach (var (group, (units, source)) in histories.Groups)
        {
            var name = GroupedReport.Title(_file.Path(parsed), group);
            var tally = new LifeTally(units.SelectMany(unit => unit.RepairLives(share ?? 1)));
            var (estimate, tests) = (estimator(tally.Lives), TestAssumptions(units, share ?? 1));
            var doubts = tests.Hazard.Warnings.Where(warning => warning.Code is "units-differ" or "pm-effectiveness");
            var report = new HazardReport("power-law", estimate with { Warnings = [.. tally.Warnings, .. estimate.Warnings, .. doubts] }, source)
            {
                Units = units.Count,
                PmEffectiveness = tests.PmEffectiveness,
                Configuration = HazardConfiguration.ByPolicy(estimate, name, share),
            };
            reports.Add(report);
            curves.Add(new HazardCurve(name, tally.Lives, estimate.Fit));
            outputs.Add(new FitOutput(group, report, () => HazardText.Print(terminal, report, source)));
        }

        _plot.Write(parsed, () => RepairChart.Of(GroupedReport.Title(_file.Path(parsed), ""), reports[0].TimeUnit, curves));
        GroupedReport.Print(terminal, parsed.GetValue(common.Json), histories.Shared, outputs, HazardConfiguration.Together(reports));
    }
}
