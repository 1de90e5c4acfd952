using System.CommandLine;
using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Connectors.Files.Histories.Lives;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Worker.Charts;

namespace DigitalTwin.Worker.Commands.Fit;

internal sealed class FitLifeCommand(CommonOptions common, Terminal terminal)
{
    private static readonly double[] UsualPercents = [1, 10, 50];

    private readonly HistoryFileFlags _file = new(LifeHistoryFile.Columns, hasGroups: true);
    private readonly PlotOption _plot = new() { Description = "Write a Weibull probability plot to this SVG file" };
    private readonly ShapeOption _shape = new();

    private readonly Option<double[]> _percents =
        new("--b-life") { Description = "Also give the age by which this percentage fails, besides B1, B10 and B50; repeatable", HelpName = "PERCENT" };

    private readonly Option<double[]> _ages =
        new("--reliability-at") { Description = "Give the share of parts that outlasts this age; repeatable", HelpName = "AGE" };

    public static Command Create(CommonOptions common, Terminal terminal) => new FitLifeCommand(common, terminal).Build();

    private ExampleCommand Build()
    {
        var command = new ExampleCommand(
            "life",
            "Fit a Weibull distribution to the lives of parts. Columns: time, failed[, count, entry, mode], or lower, upper[, count], or a log of dates",
            "fit life bearings.csv --reliability-at 5000 --b-life 5 --plot bearings.svg",
            "fit life seals.csv --by \"Failure mode\"",
            "fit life gearboxes.csv --shape 2.5",
            "fit life spindles.xlsx --time-column \"Hours run\" --censored-column \"Still in use\"",
            "fit life pumps.csv --installed-column Fitted --time-column Removed --end 2024-12-31 --time-unit day --json") { _ages, _percents, _shape, _plot };
        _file.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        double[] Within(Option<double[]> flag, double limit, string range) => [.. (parsed.GetValue(flag) ?? [])
            .Select(value => value > 0 && value < limit ? value : throw new InputException($"{flag.Name} must be {range}, not {value}."))];

        double[] percents = [.. Within(_percents, 100, "a percentage between 0 and 100").Union(UsualPercents).Order()];
        double[] ages = [.. Within(_ages, double.PositiveInfinity, "an age above 0").Distinct().Order()];
        var estimator = _shape.Estimator(parsed);
        HazardReport Report(string name, IReadOnlyList<Life> lives, HazardEstimate estimate, HistorySource source, Dictionary<string, HazardReport>? modes) =>
            new("weibull", estimate, source)
            {
                Units = lives.Sum(life => life.Count),
                Suspensions = lives.Where(life => !life.HasFailed).Sum(life => life.Count),
                BLives = percents.Select(percent => BLife.Of(estimate, percent)).OfType<BLife>().ToList() is [_, ..] found ? found : null,
                Reliability = ages.Select(age => ReliabilityAt.Of(estimate, age)).OfType<ReliabilityAt>().ToList() is [_, ..] shares ? shares : null,

                // Where the scale has no limits, the mean can be astronomical and says nothing.
                MeanLife = estimate is { ScaleInterval: not null, Fit: { } fit } && fit.Reaches(fit.Hazard.Mean) ? fit.Hazard.Mean : null,
                Modes = modes is { Count: > 0 } ? modes : null,
                Configuration = HazardConfiguration.ByPolicy(estimate, name),
            };

        var histories = LifeHistoryFile.Read(_file.Path(parsed), _file.Options(parsed));
        var (outputs, reports, curves) = (new List<FitOutput>(), new List<HazardReport>(), new List<HazardCurve>());
        foreach (var (group, (lives, source, modes)) in histories.Groups)
        {
            var (name, estimate) = (GroupedReport.Title(_file.Path(parsed), group), estimator(lives));
            var ofMode = source with { Account = [], Warnings = [] };
            var apart = modes.ToDictionary(mode => mode.Name, mode => Report(mode.Name, mode.Lives, estimator(mode.Lives), ofMode, modes: null));
            var report = Report(name, lives, estimate, source, apart);
            reports.Add(report);
            curves.Add(new HazardCurve(name, lives, estimate.Fit));
            outputs.Add(new FitOutput(group, report, () => HazardText.Print(terminal, report, source)));
        }

        _plot.Write(parsed, () => ProbabilityPlot.Of(GroupedReport.Title(_file.Path(parsed), ""), reports[0].TimeUnit, curves));
        GroupedReport.Print(terminal, parsed.GetValue(common.Json), histories.Shared, outputs, HazardConfiguration.Together(reports));
    }
}
