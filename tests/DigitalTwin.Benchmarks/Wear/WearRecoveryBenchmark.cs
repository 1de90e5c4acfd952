using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Testing.Wear;

namespace DigitalTwin.Benchmarks.Wear;

internal sealed class WearRecoveryBenchmark : IBenchmark
{
    private const int Machines = 20;

    public string Name => "wear-recovery";

    public string Summary => "Error of the wear rate and noise after 60 simulated lives of 50 readings, with noise of 5% of the failure level";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine("| Shape of a life | Rate: mean error | Worst | Noise: mean error | Worst |");
        Console.WriteLine("| ---: | ---: | ---: | ---: | ---: |");
        foreach (var shape in new[] { 6.4, 25, 200 })
        {
            var beliefs = Enumerable.Range(0, Machines).Select(seed => Learn(seed, shape)).ToList();
            Console.WriteLine($"| {shape} | {Errors(beliefs.Select(belief => belief.MeanRate * 50))} | {Errors(beliefs.Select(belief => belief.Noise / 0.05))} |");
        }

        return Task.CompletedTask;
    }

    /// <summary>The configured rate is three times too slow.</summary>
    private static WearBelief Learn(int seed, double shape)
    {
        var (prior, estimator) = (new WearPrior(1, 0, shape / 150, 1 / shape), new WearEstimator());
        new SimulatedWear(seed, shape / 50, 1 / shape) { Noise = 0.05 }.RunLives(estimator, prior, lives: 60, step: 1, until: 1);
        return estimator.Estimate(prior, []);
    }

    private static string Errors(IEnumerable<double> ratios) => $"{100 * (ratios.Average() - 1):+0.0;-0.0}% | {100 * ratios.Max(ratio => Math.Abs(ratio - 1)):0.0}%";
}
