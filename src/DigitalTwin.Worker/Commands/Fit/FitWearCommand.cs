using System.CommandLine;
using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Wear.Studies;
using DigitalTwin.Worker.Charts;

namespace DigitalTwin.Worker.Commands.Fit;

internal static class FitWearCommand
{
    private enum Model
    {
        Auto,
        Stationary,
    }

    public static Command Create(CommonOptions common, Terminal terminal)
    {
        var file = new HistoryFileFlags(WearHistoryFile.Columns, hasGroups: true);
        var model = new Option<Model>("--model")
        {
            Description = "auto (the default) chooses by evidence; stationary is the plain gamma fit",
            HelpName = "auto|stationary",
        };
        var failureLevel = new Option<double?>("--failure-level")
        {
            Description = "The reading at which a unit has failed; gives each unit's remaining life",
            HelpName = "LEVEL",
        };
        var newLevel = new Option<double?>("--new-level")
        {
            Description = "The reading of a new unit; otherwise taken from the file",
            HelpName = "LEVEL",
        };
        var forecastAt = new Option<double[]>("--forecast-at")
        {
            Description = "Forecast the reading that each unit will show at its own time T; repeatable",
            HelpName = "T",
        };
        var allReadings = new Option<bool>("--all-readings") { Description = "Do not thin a very long history, though that takes more time and memory" };
        var plot = new PlotOption();
        var command = new ExampleCommand(
            "wear",
            "Fit a wear process to the readings of tools or parts, and forecast each. "
                + "Columns: [unit,] time, value, or time and a column for each unit",
            "fit wear inserts.csv --failure-level 0.3 --plot inserts.svg",
            "fit wear cells.xlsx --time-column Cycle --value-column Capacity --forecast-at 800 --forecast-at 1000 --json",
            "fit wear lasers.csv --model stationary") { model, failureLevel, newLevel, forecastAt, allReadings, plot };
        file.AddTo(command);
        command.SetAction(parsed =>
        {
            var (failure, fresh) = (Checked(failureLevel, parsed.GetValue(failureLevel)), Checked(newLevel, parsed.GetValue(newLevel)));
            double[] times = [.. (parsed.GetValue(forecastAt) ?? []).Select(time => Checked(forecastAt, time)!.Value).Distinct().Order()];
            var histories = WearHistoryFile.ReadGroups(file.Path(parsed), file.Options(parsed));
            var reports = histories.Groups.Select(group =>
            {
                var history = group.History;
                var study = WearThinning.Study(history, parsed.GetValue(allReadings), units =>
                    (parsed.GetValue(model) == Model.Stationary ? StationaryStudy.Of(units, failure, fresh) : WearStudy.Of(units, failure, fresh))
                    .Noting(units));
                plot.Write(parsed, () => FitWearChart.Of(GroupedReport.Title(file.Path(parsed), group.Name), history, study, times), group.Name);
                var report = new FitWearReport(study, history.Source, times);
                return new FitOutput(group.Name, report, () => FitWearText.Print(terminal, report, history.Source));
            });
            GroupedReport.Print(terminal, parsed.GetValue(common.Json), histories.Shared, [.. reports]);
        });
        return command;
    }

    private static double? Checked(Option option, double? value) =>
        value is null || Math.Abs(value.Value) < WearUnit.Largest
            ? value
            : throw new InputException($"{option.Name} must be an ordinary number, not {value}.");
}
