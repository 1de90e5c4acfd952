using DigitalTwin.Testing.Wear;

namespace DigitalTwin.Benchmarks.Wear;

internal sealed class WearLifeBenchmark : IBenchmark
{
    public string Name => "wear-life";

    public string Summary => "Remaining lives of the public sets, beside the similarity method: all, or those named as SET, SET=LEVEL or FILE.csv=LEVEL";

    public Task RunAsync(string[] arguments)
    {
        if (!PublicData.IsPresent)
        {
            Console.WriteLine(PublicData.Missing);
            return Task.CompletedTask;
        }

        Console.WriteLine(
            "| Set | Level | Forecasts | 80% band covers | The peer's covers | Loss over the peer's | Over the capped peer's | Highest forecast |");
        Console.WriteLine("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
        var trials = new List<LifeTrial>();
        foreach (var data in arguments.Length == 0 ? LifeData.All : arguments.Select(Named))
        {
            trials.Add(LifeTrial.Of(data.Read(), data.Level));
            PrintRow(data.Name, $"{data.Level}", [trials[^1]]);
        }

        PrintRow("Pooled; geometric mean", "", trials);
        return Task.CompletedTask;
    }

    private static LifeData Named(string argument)
    {
        var parts = argument.Split('=');
        var data = LifeData.All.FirstOrDefault(data => data.Name == parts[0]) ?? new LifeData(parts[0], 0);
        return parts is [_, var level] ? data with { Level = double.Parse(level, System.Globalization.CultureInfo.InvariantCulture) } : data;
    }

    private static void PrintRow(string name, string level, List<LifeTrial> trials)
    {
        var ratios = trials.Select(trial => trial.LossRatio).OfType<double>().ToList();
        var ours = ForecastTrial.PooledCoverage(trials.Select(trial => trial.Ours));
        var peer = ratios.Count == 0 ? "no answer | | "
            : $"{100 * ForecastTrial.PooledCoverage(trials.Select(trial => trial.Peer)):0}% | {Math.Exp(ratios.Average(Math.Log)):0.00} | "
                + $"{Math.Exp(trials.Select(trial => trial.CappedLossRatio).OfType<double>().Average(Math.Log)):0.00}";
        Console.WriteLine(
            $"| {name} | {level} | {trials.Sum(trial => trial.Ours.Count)} | {100 * ours:0}% | {peer} | {trials.Max(trial => trial.Highest):0.0} |");
    }
}
