using System.Diagnostics;
using System.Text.Json;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Testing.Wear;

namespace DigitalTwin.Benchmarks.Wear;

internal sealed class WearSpeedBenchmark : IBenchmark
{
    private static readonly WearPrior Prior = new(1, 0, 30, 0.03);

    public string Name => "wear-speed";

    public string Summary => "Time per reading and per estimate, and size of the state, as a simulated machine's history grows tenfold";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine("| Machine | Lives | µs a reading | Slowest reading, ms | µs an estimate | State, kB |");
        Console.WriteLine("| --- | ---: | ---: | ---: | ---: | ---: |");
        Measure(null, new SimulatedWear(0, 30, 1 / 30.0) { Noise = 0.01, PaceSpread = 0.3, Curve = age => age * age }, 20, 3);
        Measure("3 inspections a life", new SimulatedWear(1, 6, 1 / 6.0), 3, 100);
        Measure("50 noisy inspections a life", new SimulatedWear(2, 30, 1 / 30.0) { Noise = 0.05 }, 50, 150);
        Measure("The same, curved and of varied pace", new SimulatedWear(3, 100, 0.01) { Noise = 0.01, PaceSpread = 0.3, Curve = Staged }, 50, 150);
        Measure("A stream of 30,000 readings a life", new SimulatedWear(4, 30, 1 / 30.0) { Noise = 0.02 }, 30_000, 5);
        return Task.CompletedTask;
    }

    private static double Staged(double age) => 0.4 * Math.Sqrt(age) + 0.6 * Math.Pow(age, 4);

    /// <param name="name">Null for a warm-up.</param>
    private static void Measure(string? name, SimulatedWear truth, int readingsPerLife, int lives)
    {
        var estimator = new WearEstimator();
        foreach (var (from, to) in new[] { (0, lives), (lives, 10 * lives) })
        {
            double total = 0, slowest = 0, readings = 0;
            for (var life = from; life < to; life++)
            {
                for (; truth.Wear < 1; readings++)
                {
                    var reading = truth.Run(1.0 / readingsPerLife);
                    var took = Time(() => estimator.Observe(Prior, truth.Time, reading), isBrief: readingsPerLife > 1000);
                    (total, slowest) = (total + took, Math.Max(slowest, took));
                }

                truth.Renew();
                total += Time(() => estimator.Renew(Prior, truth.Time));
            }

            while (truth.Age < 0.5)
            {
                var reading = truth.Run(1.0 / readingsPerLife);
                estimator.Observe(Prior, truth.Time, reading);
            }

            var estimate = Timing.MedianMilliseconds(() => estimator.Estimate(Prior, []).RemainingLife());
            var size = JsonSerializer.SerializeToUtf8Bytes(estimator, Json.State).Length;
            if (name is not null)
            {
                Console.WriteLine($"| {name} | {to} | {(1000 * total / readings).Show(2)} | {slowest:0} | {(1000 * estimate).Show(2)} | {size / 1000.0:0} |");
            }
        }
    }

    /// <summary>Processor time, which other programs on the same cores do not inflate. Asking for it takes longer than a streamed reading does.</summary>
    private static double Time(Action work, bool isBrief = false)
    {
        TimeSpan Now() => isBrief ? Stopwatch.GetElapsedTime(0) : Environment.CpuUsage.TotalTime;
        var start = Now();
        work();
        return (Now() - start).TotalMilliseconds;
    }
}
