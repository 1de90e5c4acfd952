using DigitalTwin.Core.Estimation.Lives;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace DigitalTwin.Benchmarks;

internal sealed class WeibullFitBenchmark : IBenchmark
{
    public string Name => "weibull-fit";

    public string Summary => "A censored Weibull fit of 1,000 simulated lives, beside a simplex search of the textbook likelihood";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine($"{"Lives",-20}{"Fit, ms",10}{"With intervals",16}{"Simplex, ms",13}{"Ratio",8}{"Shapes differ by",18}");
        (string Name, double LatestEntry, double Period)[] designs = [("right-censored", 0, 0), ("and truncated", 80, 0), ("interval-censored", 0, 20)];
        foreach (var (name, latestEntry, period) in designs)
        {
            var lives = SimulatedLives.Draw(new Random(1), 1000, shape: 2.2, scale: 100, latestEntry, period);
            var fit = Timing.MedianMilliseconds(() => WeibullFit.Of(lives));
            var withIntervals = Timing.MedianMilliseconds(() =>
            {
                var found = WeibullFit.Of(lives)!;
                _ = (found.ShapeInterval(), found.ScaleInterval());
            });
            var simplex = Timing.MedianMilliseconds(() => SimplexShape(lives));
            var difference = Math.Abs((SimplexShape(lives) / WeibullFit.Of(lives)!.Hazard.Shape) - 1);
            Console.WriteLine($"{name,-20}{fit,10:F3}{withIntervals,16:F2}{simplex,13:F2}{simplex / fit,8:F0}{difference,18:0.0e0}");
        }

        return Task.CompletedTask;
    }

    private static double SimplexShape(List<Life> lives)
    {
        var objective = ObjectiveFunction.Value(logs => -SimulatedLives.LogLikelihood(lives, Math.Exp(logs[0]), Math.Exp(logs[1])));
        var start = Vector<double>.Build.Dense([0, Math.Log(lives.Average(life => life.LastAge))]);
        return Math.Exp(NelderMeadSimplex.Minimum(objective, start, Vector<double>.Build.Dense(2, 0.5), convergenceTolerance: 1e-11).MinimizingPoint[0]);
    }
}
