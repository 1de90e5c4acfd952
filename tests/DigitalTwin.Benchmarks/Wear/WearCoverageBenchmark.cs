using DigitalTwin.Testing.Wear;

namespace DigitalTwin.Benchmarks.Wear;

internal sealed class WearCoverageBenchmark : IBenchmark
{
    public string Name => "wear-coverage";

    public string Summary => "Coverage of 80% and 95% remaining-life intervals on simulated gamma wear; add 'file' for the fit of a file";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine("| Shape of an increment | Noise over mean increment | After 5 | After 10 | After 50 | After 3 lives and 5 |");
        Console.WriteLine("| ---: | ---: | --- | --- | --- | --- |");
        foreach (var (shape, noise) in new[] { (1, 0), (4, 0), (20, 0), (1, 0.25), (4, 0.25), (1, 0.5), (4, 0.5), (20, 0.5) })
        {
            var (early, isLive) = (new CoverageTrial(shape, noise, Increments: 5, Life: 20), arguments is not ["file"]);
            string[] cells =
            [
                Cell(early, machines: 400, isLive),
                Cell(early with { Increments = 10, Life = 30 }, machines: 400, isLive),
                Cell(early with { Increments = 50, Life = 80 }, machines: 200, isLive),
                isLive ? Cell(early with { EarlierLives = 3 }, machines: 200, isLive) : "",
            ];
            Console.WriteLine($"| {shape} | {noise} | {string.Join(" | ", cells)} |");
        }

        return Task.CompletedTask;
    }

    private static string Cell(CoverageTrial trial, int machines, bool isLive)
    {
        var (of80, of95, answered) = trial.Run(machines, isLive);
        return $"{100 * of80:0}%, {100 * of95:0}%" + (answered < 0.98 ? $" ({100 * answered:0}% answer)" : "");
    }
}
