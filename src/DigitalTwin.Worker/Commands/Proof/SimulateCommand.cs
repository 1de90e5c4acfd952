using System.CommandLine;
using System.Numerics;
using DigitalTwin.Core;
using DigitalTwin.Simulation.Trials;

namespace DigitalTwin.Worker.Commands.Proof;

internal static class SimulateCommand
{
    public static Command Create(CommonOptions common, Terminal terminal)
    {
        var (usual, machine, report) = (new TrialSettings(), new WearMachineOption(), new ReportOption());
        var curve = Flag("--curve", "POWER", usual.Curve, "True wear grows as age to this power: 1 is straight, 2 accelerates");
        var paceSpread = Flag("--pace-spread", "SHARE", usual.PaceSpread, "How much the true pace varies between lives, such as 0.3");
        var noise = Flag("--noise", "SHARE", usual.Noise, "The noise of a reading, as a share of the wear from new to failed, such as 0.05");
        var priorFactor = Flag("--prior-factor", "FACTOR", usual.PriorFactor, "The twin starts by believing this many times the true wear rate");
        var runs = Flag("--runs", "N", usual.Runs, "Independent machines; four times as many halve the intervals");
        var lives = Flag("--lives", "N", usual.Lives, "Lives of each machine");
        var fromLife = new Option<int?>("--from-life") { Description = "The first life that is scored; by default 10, or half way through a shorter run", HelpName = "N" };
        var seed = Flag("--seed", "N", usual.Seed, "Another seed gives other lives");
        var command = new ExampleCommand(
            "simulate",
            "Run the twin against a simulated wear machine, and compare its cost with the usual practices.",
            "simulate",
            "simulate --machine lathe-1 --curve 2 --prior-factor 0.5 --report proof.html",
            "simulate --pace-spread 0.3 --noise 0.05 --runs 40 --json") { machine, curve, paceSpread, noise, priorFactor, runs, lives, fromLife, seed, report };
        command.SetAction((parsed, stop) =>
        {
            T Within<T>(Option<T> flag, T least, T most)
                where T : INumber<T> => Checked(flag, parsed.GetValue(flag)!, least, most);

            var length = Within(lives, 2, 10_000);
            var settings = new TrialSettings(
                Within(curve, 0.3, 5), Within(paceSpread, 0, 1), Within(noise, 0, 0.25), Within(priorFactor, 0.01, 100), Within(runs, 2, 1000), length,
                Checked(fromLife, parsed.GetValue(fromLife) ?? Math.Min(usual.FromLife, length / 2 + 1), 1, length), Within(seed, 0, int.MaxValue));
            var (chosen, warnings) = machine.Choose(common.Load(parsed), parsed);
            var progress = new ProgressLine(terminal, $"Simulating {chosen.Id}");
            progress.Report(0);
            var result = new Trial(chosen, settings).Run(progress.Report, stop);
            var text = new TrialText(result = result with { Warnings = [.. warnings, .. result.Warnings] });
            if (parsed.GetValue(common.Json))
            {
                terminal.Json(result);
            }
            else
            {
                text.Print(terminal);
            }

            report.Write(parsed, terminal, text.Page);
            return Task.CompletedTask;
        });
        return command;
    }

    private static Option<T> Flag<T>(string name, string helpName, T usual, string description) =>
        new(name) { Description = description, HelpName = helpName, DefaultValueFactory = _ => usual };

    private static T Checked<T>(Option flag, T value, T least, T most)
        where T : INumber<T> => value >= least && value <= most ? value : throw new InputException($"{flag.Name} must be from {least} to {most}, but is {value}.");
}
