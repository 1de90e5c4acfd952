using System.CommandLine;
using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation.Backtests;

namespace DigitalTwin.Worker.Commands.Proof;

internal static class BacktestCommand
{
    public static Command Create(CommonOptions common, Terminal terminal)
    {
        var (file, machine, report) = (new HistoryFileFlags(WearHistoryFile.Columns), new WearMachineOption(), new ReportOption());
        var failureLevel = new Option<double?>("--failure-level") { Description = "In place of the machine's; its configured wear rate is then set aside", HelpName = "LEVEL" };
        var newLevel = new Option<double?>("--new-level") { Description = "In place of the machine's; its configured wear rate is then set aside", HelpName = "LEVEL" };
        var details = new Option<bool>("--details") { Description = "Also print the advice at every inspection, which --json and --report always have" };
        var seed = new Option<bool>("--seed-twin") { Description = "Let the live machine start from what was learned. The worker must be stopped" };
        var replace = new Option<bool>("--replace") { Description = "With --seed-twin: discard what the machine has already learned about its wear" };
        var command = new ExampleCommand(
            "backtest",
            "Replay a wear history through the twin: what it would have advised, how its forecasts held, and the cost beside current practice.",
            "backtest inserts.csv --machine lathe-1 --report proof.html",
            "backtest inserts.xlsx --machine lathe-1 --seed-twin") { machine, failureLevel, newLevel, details, report, seed, replace };
        file.AddTo(command);
        command.SetAction((parsed, stop) =>
        {
            var plant = common.Load(parsed);
            var (configured, warnings) = machine.Choose(plant, parsed);
            var chosen = WithLevels(configured, parsed.GetValue(failureLevel), parsed.GetValue(newLevel));
            var history = WearHistoryFile.Read(file.Path(parsed), file.Options(parsed, chosen.Options.TimeUnit));
            var objection = parsed.GetValue(replace) && !parsed.GetValue(seed) ? "--replace only has a meaning with --seed-twin."
                : parsed.GetValue(seed) && warnings.Length > 0 ? "--seed-twin needs --machine, because there are several wear machines."
                : parsed.GetValue(seed) && chosen != configured ? "--seed-twin needs the machine's own levels. Put them in its configuration, in place of --failure-level and --new-level."
                : null;
            using var seeder = objection is not null ? throw new InputException(objection) : parsed.GetValue(seed) ? new TwinSeeder(plant, chosen, parsed.GetValue(replace)) : null;

            List<WearUnit> units = [.. history.Units.Select(series => WearUnit.Of(series.Name, series.Times, series.Values))];
            var (result, learned) = Backtest.Run(chosen, units, new ProgressLine(terminal, $"Replaying {Path.GetFileName(file.Path(parsed))}").Report, stop);
            seeder?.Seed(learned, result.Warnings);
            result = result with { Warnings = [.. warnings, .. history.Source.Warnings, .. result.Warnings], Seeded = seeder is not null };
            var text = new BacktestText(result, history.Source);
            if (parsed.GetValue(common.Json))
            {
                terminal.Json(result);
            }
            else
            {
                text.Print(terminal, parsed.GetValue(details));
            }

            report.Write(parsed, terminal, () => text.Page(Path.GetFileName(file.Path(parsed))));
            return Task.CompletedTask;
        });
        return command;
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
            throw new InputException($"The failure level and the new level must be two different ordinary numbers, but are {wear.FailureLevel.Show()} and {wear.NewLevel.Show()}.");
        }

        var current = options.Current is not { } today ? null
            : today with { PmThreshold = double.Lerp(wear.NewLevel, wear.FailureLevel, options.Prior.ProgressAt(today.PmThreshold) / options.Wear.Limit) };
        return machine with { Options = options with { Wear = wear, Current = current } };
    }
}
