using System.CommandLine;
using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Wear.Studies;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation.Backtests;

namespace DigitalTwin.Worker.Commands.Proof;

internal sealed class BacktestCommand(CommonOptions common, Terminal terminal)
{
    private const string LevelHelp = "In place of the machine's; its configured wear rate is then set aside";

    private readonly HistoryFileFlags _file = new(WearHistoryFile.Columns);
    private readonly WearMachineOption _machine = new();
    private readonly ReportOption _report = new();
    private readonly Option<double?> _failureLevel = new("--failure-level") { Description = LevelHelp, HelpName = "LEVEL" };
    private readonly Option<double?> _newLevel = new("--new-level") { Description = LevelHelp, HelpName = "LEVEL" };

    private readonly Option<bool> _details =
        new("--details") { Description = "Also print the advice at every inspection, which --json and --report always have" };

    private readonly Option<bool> _seedTwin =
        new("--seed-twin") { Description = "Let the live machine start from what was learned. The worker must be stopped" };

    private readonly Option<bool> _replace =
        new("--replace") { Description = "With --seed-twin: discard what the machine has already learned about its wear" };

    public static Command Create(CommonOptions common, Terminal terminal) => new BacktestCommand(common, terminal).Build();

    private ExampleCommand Build()
    {
        var command = new ExampleCommand(
            "backtest",
            "Replay a wear history through the twin: what it would have advised, how its forecasts held, and the cost beside current practice.",
            "backtest inserts.csv --machine lathe-1 --report proof.html",
            "backtest inserts.xlsx --machine lathe-1 --seed-twin")
        {
            _machine, _failureLevel, _newLevel, _details, _report, _seedTwin, _replace,
        };
        _file.AddTo(command);
        command.SetAction((parsed, stop) => Task.Run(() => Run(parsed, stop), stop));
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken stop)
    {
        var plant = common.Load(parsed);
        var (configured, warnings) = _machine.Choose(plant, parsed);
        var chosen = WithLevels(configured, parsed.GetValue(_failureLevel), parsed.GetValue(_newLevel));
        CheckSeeding(parsed, isOneOfSeveral: warnings.Length > 0, hasOtherLevels: chosen != configured);
        var history = WearHistoryFile.Read(_file.Path(parsed), _file.Options(parsed, chosen.Options.TimeUnit));
        using var seeder = parsed.GetValue(_seedTwin) ? new TwinSeeder(plant, chosen, parsed.GetValue(_replace)) : null;

        var fileName = Path.GetFileName(_file.Path(parsed));
        var units = history.ToWearUnits();
        var (result, learned) = Backtest.Run(chosen, units, new ProgressLine(terminal, $"Replaying {fileName}").Report, stop);
        seeder?.Seed(learned, result.Warnings);
        result = result with { Warnings = [.. warnings, .. history.Source.Warnings, .. result.Warnings], Seeded = seeder is not null };

        var text = new BacktestText(result, history.Source, chosen.Options);
        if (parsed.GetValue(common.Json))
        {
            terminal.Json(Json.Merge(result, new { history.Source.Columns, history.Source.Account }));
        }
        else
        {
            text.Print(terminal, parsed.GetValue(_details));
        }

        _report.Write(parsed, terminal, () => text.Page(fileName));
    }

    private void CheckSeeding(ParseResult parsed, bool isOneOfSeveral, bool hasOtherLevels)
    {
        var objection = parsed.GetValue(_seedTwin) switch
        {
            false when parsed.GetValue(_replace) => "--replace only has a meaning with --seed-twin.",
            true when isOneOfSeveral => "--seed-twin needs --machine, because there are several wear machines.",
            true when hasOtherLevels => "--seed-twin needs the machine's own levels. "
                + "Put them in its configuration, in place of --failure-level and --new-level.",
            _ => null,
        };
        if (objection is not null)
        {
            throw new InputException(objection);
        }
    }

    /// <summary>Other levels mean another signal. Today's threshold keeps its share of the way to failure.</summary>
    private static Machine WithLevels(Machine machine, double? failureLevel, double? newLevel)
    {
        var options = (WearMachineOptions)machine.Options;
        var wear = new WearOptions { FailureLevel = failureLevel ?? options.Wear.FailureLevel, NewLevel = newLevel ?? options.Wear.NewLevel };
        if ((wear.FailureLevel, wear.NewLevel) == (options.Wear.FailureLevel, options.Wear.NewLevel))
        {
            return machine;
        }

        if (wear.Limit is not (> 0 and < WearUnit.Largest))
        {
            throw new InputException(
                "The failure level and the new level must be two different ordinary numbers, "
                + $"but are {wear.FailureLevel.Show()} and {wear.NewLevel.Show()}.");
        }

        double Moved(double level) => double.Lerp(wear.NewLevel, wear.FailureLevel, options.Prior.ProgressAt(level) / options.Wear.Limit);

        var current = options.Current is { } today ? today with { PmThreshold = Moved(today.PmThreshold) } : null;
        return machine with { Options = options with { Wear = wear, Current = current } };
    }
}
