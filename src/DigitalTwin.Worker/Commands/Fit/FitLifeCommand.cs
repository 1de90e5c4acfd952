using System.CommandLine;
using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Worker.Charts;

namespace DigitalTwin.Worker.Commands.Fit;

internal static class FitLifeCommand
{
    private const double EarlyShare = 0.1;

    public static Command Create(CommonOptions common, Terminal terminal)
    {
        var file = new HistoryFileFlags(LifeHistoryFile.Columns);
        var plot = new PlotOption();
        var command = new ExampleCommand(
            "life",
            "Fit a Weibull distribution to the lives of parts. Columns: time, failed[, count, entry], or lower, upper[, count]",
            "fit life bearings.csv --plot bearings.svg",
            "fit life spindles.xlsx --time-column \"Hours run\" --censored-column \"Still in use\"",
            "fit life pumps.csv --installed-column Fitted --time-column Removed --time-unit day --json") { plot };
        file.AddTo(command);
        command.SetAction(parsed =>
        {
            var (lives, source) = LifeHistoryFile.Read(file.Path(parsed), file.Options(parsed));
            var name = Path.GetFileNameWithoutExtension(file.Path(parsed));
            var estimate = HazardEstimate.From(lives);
            var fit = estimate.Fit;
            plot.Write(parsed, () => HazardChart.OfLives(name, source.TimeUnit, lives, fit));
            var report = new HazardReport("weibull", estimate, source)
            {
                Units = lives.Sum(life => life.Count),
                B10Life = fit?.Hazard.Quantile(EarlyShare),
                B10LifeInterval = fit?.QuantileInterval(EarlyShare),

                // Where the scale has no limits, the mean can be astronomical and says nothing.
                MeanLife = estimate.ScaleInterval is null ? null : fit?.Hazard.Mean,
                Configuration = fit is null ? null : HazardConfiguration.ByPolicy(fit.Hazard, name),
            };
            report.Print(terminal, parsed.GetValue(common.Json));
        });
        return command;
    }
}
