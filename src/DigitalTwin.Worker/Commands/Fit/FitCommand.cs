using System.CommandLine;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>The parent of the commands that estimate from a history file. None of them reads the configuration.</summary>
internal static class FitCommand
{
    public static Command Create(CommonOptions common, Terminal terminal) => new("fit", "Estimate a machine's parameters from a history file")
    {
        FitWearCommand.Create(common, terminal),
        FitLifeCommand.Create(common, terminal),
        FitRepairsCommand.Create(common, terminal),
    };
}
