using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Testing.Wear;

namespace DigitalTwin.Benchmarks.Wear;

internal sealed class WearRecoveryBenchmark : IBenchmark
{
    private const int Machines = 100;
    private const double ReadingsPerLife = 50;
    private const double Noise = 0.05;

    public string Name => "wear-recovery";

    public string Summary => "Error of the wear rate and noise after 60 simulated lives of 50 readings, with noise of 5% of the failure level";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine("| Shape of a life | Estimate | Mean error | Root mean square | Worst | Within 10% |");
        Console.WriteLine("| ---: | --- | ---: | ---: | ---: | ---: |");
        foreach (var shape in new[] { 6.4, 25, 200 })
        {
            var machines = Enumerable.Range(0, Machines).Select(seed => Learn(seed, shape)).ToList();
            PrintRow(shape, "Rate", machines.Select(machine => machine.Belief.MeanRate * ReadingsPerLife));
            PrintRow(shape, "Rate, by the oracle", machines.Select(machine => machine.OracleRate * ReadingsPerLife));
            PrintRow(shape, "Noise", machines.Select(machine => machine.Belief.Noise / Noise));
            PrintRow(shape, "Scale", machines.Select(machine => machine.Belief.Scale * shape));
        }

        return Task.CompletedTask;
    }

    /// <summary>The configured rate is three times too slow. The oracle divides the true wear by the running time.</summary>
    private static (WearBelief Belief, double OracleRate) Learn(int seed, double shape)
    {
        var (prior, estimator) = (new WearPrior(1, 0, shape / (3 * ReadingsPerLife), 1 / shape), new WearEstimator());
        var truth = new SimulatedWear(seed, shape / ReadingsPerLife, 1 / shape) { Noise = Noise };
        truth.RunLives(estimator, prior, lives: 60, step: 1, until: 1);
        return (estimator.Estimate(prior, []), truth.TotalWear / truth.Time);
    }

    private static void PrintRow(double shape, string name, IEnumerable<double> ratios)
    {
        var errors = ratios.Select(ratio => 100 * (ratio - 1)).ToList();
        var (usual, close) = (Math.Sqrt(errors.Average(error => error * error)), errors.Count(error => Math.Abs(error) <= 10));
        Console.WriteLine($"| {shape} | {name} | {errors.Average():+0.0;-0.0}% | {usual:0.0}% | {errors.Max(Math.Abs):0.0}% | {close} |");
    }
}
