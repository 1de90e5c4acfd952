using DigitalTwin.Testing.Histories;

namespace DigitalTwin.Benchmarks;

internal sealed class HistoryLayoutBenchmark : IBenchmark
{
    private const int Layouts = 3000;

    /// <summary>Beyond the seeds of the unit test.</summary>
    private const int FirstSeed = 10_000;

    public string Name => "history-layouts";

    public string Summary => "How often a simulated history in a random layout gives its fit; add 'show' to see those that do not";

    public Task RunAsync(string[] arguments)
    {
        using var folder = new TemporaryFolder();
        Console.WriteLine($"{"History",-10}{"Same fit",10}{"Question",10}{"Wrong fit",11}");
        foreach (var kind in LayoutTrial.Kinds)
        {
            var trials = Enumerable.Range(FirstSeed, Layouts).Select(seed => LayoutTrial.Run(kind, seed, folder)).ToList();
            int Count(LayoutResult result) => trials.Count(trial => trial.Result == result);
            Console.WriteLine($"{kind,-10}{Count(LayoutResult.SameFit),10}{Count(LayoutResult.Question),10}{Count(LayoutResult.WrongFit),11}");
            foreach (var (result, detail) in trials.Where(trial => trial.Result != LayoutResult.SameFit && arguments is ["show"]))
            {
                Console.WriteLine($"  {result}: {string.Join(" / ", detail.Split('\n').Take(5))}");
            }
        }

        return Task.CompletedTask;
    }
}
