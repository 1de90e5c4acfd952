using DigitalTwin.Testing.Wear;

namespace DigitalTwin.Benchmarks.Wear;

internal sealed class WearForecastBenchmark : IBenchmark
{
    public string Name => "wear-forecast";

    public string Summary => "Forecasts of the second half of each unit, beside a plain gamma fit: the public sets, or the CSV files named";

    public Task RunAsync(string[] arguments)
    {
        if (arguments.Length == 0 && !PublicData.IsPresent)
        {
            Console.WriteLine(PublicData.Missing);
            return Task.CompletedTask;
        }

        Console.WriteLine("| Set | Forecasts | 80% band covers | Plain fit's covers | Loss over plain fit's |");
        Console.WriteLine("| --- | ---: | ---: | ---: | ---: |");
        var trials = new List<ForecastTrial>();
        foreach (var path in arguments.Length > 0 ? arguments : [.. Directory.GetFiles(PublicData.File("wear"), "*.csv").Order(StringComparer.Ordinal)])
        {
            trials.Add(ForecastTrial.Of(path));
            PrintRow(trials[^1].Name, [trials[^1]]);
        }

        PrintRow("Pooled; geometric mean", trials);
        return Task.CompletedTask;
    }

    private static void PrintRow(string name, List<ForecastTrial> trials)
    {
        var ours = ForecastTrial.PooledCoverage(trials.Select(trial => trial.Ours));
        var plain = ForecastTrial.PooledCoverage(trials.Select(trial => trial.Plain));
        var (count, ratio) = (trials.Sum(trial => trial.Ours.Count), ForecastTrial.MeanLossRatio(trials));
        Console.WriteLine($"| {name} | {count} | {100 * ours:0}% | {100 * plain:0}% | {ratio:0.00} |");
    }
}
