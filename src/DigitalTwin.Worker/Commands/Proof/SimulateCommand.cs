using System.CommandLine;
using System.Numerics;
using DigitalTwin.Core;
using DigitalTwin.Core.Policies.WearCycle;
using DigitalTwin.Simulation.Plants;
using DigitalTwin.Simulation.Trials;

namespace DigitalTwin.Worker.Commands.Proof;

internal sealed class SimulateCommand(CommonOptions common, Terminal terminal)
{
    private static readonly TrialSettings Usual = new();
    private static readonly PlantTrialSettings UsualPlant = new();

    private readonly WearMachineOption _machine = new(coversCycles: true);
    private readonly ReportOption _report = new();

    private readonly Option<double> _curve =
        Flag("--curve", "POWER", Usual.Curve, "True wear grows as age to this power: 1 is straight, 2 accelerates");

    private readonly Option<double> _paceSpread =
        Flag("--pace-spread", "SHARE", Usual.PaceSpread, "How much the true pace varies between lives, such as 0.3");

    private readonly Option<double> _noise =
        Flag("--noise", "SHARE", Usual.Noise, "The noise of a reading, as a share of the wear from new to failed, such as 0.05");

    private readonly Option<double> _priorFactor =
        Flag("--prior-factor", "FACTOR", Usual.PriorFactor, "The twin starts by believing this many times the true wear rate");

    private readonly Option<int> _runs = Flag("--runs", "N", Usual.Runs, "Independent machines; four times as many halve the intervals");
    private readonly Option<int> _lives = Flag("--lives", "N", Usual.Lives, "Lives of each machine");
    private readonly Option<int> _seed = Flag("--seed", "N", Usual.Seed, "Another seed gives other lives");

    private readonly Option<int?> _fromLife = new("--from-life")
    {
        Description = "The first life that is scored; by default 10, or half way through a shorter run",
        HelpName = "N",
    };

    private readonly Option<bool> _plant = new("--plant")
    {
        Description = $"Every wear machine together, with their crews, lines and calendars; {UsualPlant.Runs} runs unless --runs is given",
    };

    private readonly Option<int> _weeks = Flag("--weeks", "N", UsualPlant.Weeks, "With --plant: the weeks that are scored in each run");

    public static Command Create(CommonOptions common, Terminal terminal) => new SimulateCommand(common, terminal).Build();

    private static Option<T> Flag<T>(string name, string helpName, T usual, string description) =>
        new(name) { Description = description, HelpName = helpName, DefaultValueFactory = _ => usual };

    private static T Checked<T>(Option flag, T value, T least, T most)
        where T : INumber<T> =>
        value >= least && value <= most ? value : throw new InputException($"{flag.Name} must be from {least} to {most}, but is {value}.");

    private ExampleCommand Build()
    {
        var command = new ExampleCommand(
            "simulate",
            "Run the twin against a simulated wear machine, and compare its cost with the usual practices.",
            "simulate",
            "simulate --machine lathe-1 --curve 2 --prior-factor 0.5 --report proof.html",
            "simulate --pace-spread 0.3 --noise 0.05 --runs 40 --json",
            "simulate --plant --weeks 26")
        {
            _machine, _curve, _paceSpread, _noise, _priorFactor, _runs, _lives, _fromLife, _seed, _plant, _weeks, _report,
        };
        command.SetAction((parsed, stop) => Task.Run(parsed.GetValue(_plant) ? () => RunPlant(parsed, stop) : () => Run(parsed, stop), stop));
        return command;
    }

    private static bool IsGiven(ParseResult parsed, Option flag) => parsed.GetResult(flag) is { Implicit: false };

    private void RunPlant(ParseResult parsed, CancellationToken stop)
    {
        if (Array.Find<Option>([_machine, _curve, _paceSpread, _noise, _priorFactor, _lives, _fromLife], flag => IsGiven(parsed, flag)) is { } other)
        {
            throw new InputException($"{other.Name} is for one machine, and cannot be used with --plant.");
        }

        var settings = new PlantTrialSettings(
            IsGiven(parsed, _runs) ? Checked(_runs, parsed.GetValue(_runs), 2, 1000) : UsualPlant.Runs,
            Checked(_weeks, parsed.GetValue(_weeks), 1, 1000),
            Checked(_seed, parsed.GetValue(_seed), 0, int.MaxValue));
        var plant = common.Load(parsed);
        var (trial, progress) = (new PlantTrial(plant.Site, plant.Machines, settings), new ProgressLine(terminal, "Simulating the plant"));
        progress.Report(0);
        var result = trial.Run(progress.Report, stop);
        var text = new PlantTrialText(result, plant.Site.Currency);
        Show(parsed, result, text.Print, text.Page);
    }

    private void Run(ParseResult parsed, CancellationToken stop)
    {
        if (IsGiven(parsed, _weeks))
        {
            throw new InputException("--weeks needs --plant. One machine is simulated for --lives.");
        }

        var settings = Settings(parsed);
        var (machine, warnings) = _machine.Choose(common.Load(parsed), parsed);
        var progress = new ProgressLine(terminal, $"Simulating {machine.Id}");
        progress.Report(0);
        var result = machine.Options is WearCycleOptions
            ? new CycleTrial(machine, settings).Run(progress.Report, stop)
            : new Trial(machine, settings).Run(progress.Report, stop);
        result = result with { Warnings = [.. warnings, .. result.Warnings] };

        var text = new TrialText(result, machine.Options.Site.Currency);
        Show(parsed, result, text.Print, text.Page);
    }

    private void Show(ParseResult parsed, object result, Action<Terminal> print, Func<Page> page)
    {
        if (parsed.GetValue(common.Json))
        {
            terminal.Json(result);
        }
        else
        {
            print(terminal);
        }

        _report.Write(parsed, terminal, page);
    }

    private TrialSettings Settings(ParseResult parsed)
    {
        T Within<T>(Option<T> flag, T least, T most)
            where T : INumber<T> => Checked(flag, parsed.GetValue(flag)!, least, most);

        var lives = Within(_lives, 2, 10_000);
        var fromLife = parsed.GetValue(_fromLife) ?? Math.Min(Usual.FromLife, lives / 2 + 1);
        return new TrialSettings(
            Within(_curve, 0.3, 5),
            Within(_paceSpread, 0, 1),
            Within(_noise, 0, 0.25),
            Within(_priorFactor, 0.01, 100),
            Within(_runs, 2, 1000),
            lives,
            Checked(_fromLife, fromLife, 1, lives),
            Within(_seed, 0, int.MaxValue));
    }
}
