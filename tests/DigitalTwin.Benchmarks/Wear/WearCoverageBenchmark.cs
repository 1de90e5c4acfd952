using DigitalTwin.Testing.Wear;

namespace DigitalTwin.Benchmarks.Wear;

internal sealed class WearCoverageBenchmark : IBenchmark
{
    public string Name => "wear-coverage";

    public string Summary => "Coverage of 80% and 95% remaining-life intervals on simulated gamma wear; add 'file' for the fit of a file";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine("| Shape of an increment | Noise over mean increment | After 5 | After 10 | After 50 |");
        Console.WriteLine("| ---: | ---: | --- | --- | --- |");
        foreach (var (shape, noise) in new[] { (1, 0), (4, 0), (20, 0), (1, 0.25), (4, 0.25), (1, 0.5), (4, 0.5), (20, 0.5) })
        {
            string Cell(int increments, double life)
            {
                var (of80, of95, answered) = new CoverageTrial(shape, noise, increments, life).Run(increments > 10 ? 200 : 400, live: arguments is not ["file"]);
                return $"{100 * of80:0}%, {100 * of95:0}%" + (answered < 0.98 ? $" ({100 * answered:0}% answer)" : "");
            }

            Console.WriteLine($"| {shape} | {noise} | {Cell(5, 20)} | {Cell(10, 30)} | {Cell(50, 80)} |");
        }

        return Task.CompletedTask;
    }
}
