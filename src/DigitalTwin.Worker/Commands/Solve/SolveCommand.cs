using System.CommandLine;
using System.Text.Json.Nodes;
using DigitalTwin.Core;
using DigitalTwin.Core.Settings;
using DigitalTwin.Worker.Charts;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Commands.Solve;

internal static class SolveCommand
{
    /// <summary>In percent: about as far as a planner's guess at a cost is off.</summary>
    private const double UsualStep = 25;

    /// <summary>More would make a file that nobody reads.</summary>
    private const int MostCharts = 24;

    public static Command Create(CommonOptions common, Terminal terminal)
    {
        var machine = new Option<string>("--machine") { Description = "Solve this machine alone", HelpName = "ID" };
        var vary = new VaryOption();
        var sensitivity = new Option<bool>("--sensitivity") { Description = "Show which inputs matter, and what it costs to be wrong about each" };
        var step = new Option<double?>("--step") { Description = $"How far --sensitivity moves each input; {UsualStep} by default", HelpName = "PERCENT" };
        var plot = new PlotOption { Description = "Write charts of --vary and --sensitivity to this SVG file" };
        var command = new ExampleCommand(
            "solve",
            "Show the best policy for the configured parameters, beside current practice.",
            "solve",
            "solve --machine lathe-1 --json",
            "solve --vary Maintenance:Corrective:Cost=400,800,1600",
            "solve --sensitivity --plot inputs.svg") { machine, vary, sensitivity, step, plot };
        command.SetAction(parsed =>
        {
            var (asked, percent) = (vary.Read(parsed), parsed.GetValue(sensitivity) ? parsed.GetValue(step) ?? UsualStep : default(double?));
            var objection = percent is null && parsed.GetValue(step) is not null ? "--step is for --sensitivity, which is not given."
                : percent is not (null or (>= 1 and < 100)) ? "--step must be a percentage, at least 1 and below 100."
                : percent is null && asked.Count == 0 && parsed.GetValue(plot) is not null ? "--plot draws --vary or --sensitivity, and neither is given."
                : null;
            var plant = objection is null ? common.Load(parsed) : throw new InputException(objection);
            var solved = plant.Choose(parsed.GetValue(machine)).Select(SolvedMachine.Of);
            if (asked.Count > 0 || percent is not null)
            {
                solved = Ask([.. solved], parsed.GetRequiredValue(common.Config), asked, percent / 100);
                Draw(solved, parsed.GetValue(plot));
            }

            Print(solved, terminal, parsed.GetValue(common.Json));
        });
        return command;
    }

    private static List<SolvedMachine> Ask(List<SolvedMachine> solved, string file, List<KeyValues> asked, double? step)
    {
        var root = SettingsNode.From(SettingsFile.Read(file).Concat(SettingsFile.Environment(PlantLoader.Sections)));
        var machines = solved.ConvertAll(each => new WhatIf(each.Machine, new MachineSettings(root, each.Machine), each.Solution.Best));
        Variations.Check(machines, asked);
        return
        [
            .. solved.Zip(machines, (each, machine) => each with
            {
                Variations = asked.Count > 0 ? Variations.Of(machine, asked) : null,
                Sensitivity = step is { } share ? Sensitivity.Of(machine, share) : null,
                Step = step ?? 0,
                Warnings = [.. Variations.Skipped(machine, asked)],
            }),
        ];
    }

    private static void Draw(IEnumerable<SolvedMachine> solved, string? path)
    {
        if (path is not null)
        {
            Chart.Save(path, solved.SelectMany(WhatIfCharts.Of).Take(MostCharts + 1).ToList() switch
            {
                [] => throw new InputException("--plot has nothing to draw, as no machine has a plan yet. Give the parameters that solve asks for."),
                { Count: > MostCharts } => throw new InputException($"--plot draws at most {MostCharts} charts. Choose a machine with --machine."),
                var charts => charts,
            });
        }
    }

    private static void Print(IEnumerable<SolvedMachine> solved, Terminal terminal, bool asJson)
    {
        if (asJson)
        {
            terminal.Json(new JsonObject(solved.Select(each => KeyValuePair.Create(each.Machine.Id, (JsonNode?)each.Document()))));
            return;
        }

        foreach (var each in solved)
        {
            new SolutionPrinter(terminal, each).Print();
            new WhatIfPrinter(terminal).Print(each);
        }
    }
}
