using System.CommandLine;
using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Repairs;
using DigitalTwin.Worker.Charts;

namespace DigitalTwin.Worker.Commands.Fit;

internal static class FitRepairsCommand
{
    public static Command Create(CommonOptions common, Terminal terminal)
    {
        var file = new HistoryFileFlags(RepairHistoryFile.Columns);
        var plot = new PlotOption();
        var effectiveness = new Option<double?>("--pm-effectiveness")
        {
            Description = "The share of the age gained since the last PM that a PM removes, from 0 to 1 (the default: a PM renews)",
            HelpName = "SHARE",
        };
        var command = new ExampleCommand(
            "repairs",
            "Fit a power-law process to the failures of machines that are repaired and run on. Columns: unit, time, event (failure, pm or end)",
            "fit repairs presses.csv --plot presses.svg",
            "fit repairs work-orders.xlsx --unit \"press-*\" --time-column \"Hour meter\" --event-column Type",
            "fit repairs engines.csv --pm-effectiveness 0.8 --json") { plot, effectiveness };
        file.AddTo(command);
        command.SetAction(parsed =>
        {
            var share = parsed.GetValue(effectiveness);
            if (share is not (null or (>= 0 and <= 1)))
            {
                throw new InputException($"--pm-effectiveness must be from 0 to 1, not {share}.");
            }

            var (units, source) = RepairHistoryFile.Read(file.Path(parsed), file.Options(parsed));
            var name = Path.GetFileNameWithoutExtension(file.Path(parsed));
            var (lives, estimate, found) = RepairEstimate.From(units, share ?? 1);
            plot.Write(parsed, () => HazardChart.OfRepairs(name, source.TimeUnit, lives, estimate.Fit));
            var report = new HazardReport("power-law", estimate, source)
            {
                Units = units.Count,
                PmEffectiveness = found,
                Configuration = estimate.Fit is null ? null : HazardConfiguration.ByPolicy(estimate.Fit.Hazard, name, share),
            };
            report.Print(terminal, parsed.GetValue(common.Json));
        });
        return command;
    }
}
