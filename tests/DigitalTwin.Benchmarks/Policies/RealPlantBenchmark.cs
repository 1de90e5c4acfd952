using System.Globalization;
using DigitalTwin.Core.Policies.RatePlan;
using DigitalTwin.Testing.Ageing;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Benchmarks.Policies;

/// <summary>The age policies on simulated plants that start old, meet another demand or run at half load.</summary>
internal sealed class RealPlantBenchmark : IBenchmark
{
    private const int TwoYears = 104;
    private const double FourYears = 24_000;

    private int _plants = 100;

    public string Name => "age-plants";

    public string Summary => "The age policies on plants that start old or change; add old, prior, demand, load or parts, and a count";

    public Task RunAsync(string[] arguments)
    {
        _plants = arguments.Length > 1 ? int.Parse(arguments[1], CultureInfo.InvariantCulture) : _plants;
        (string Name, Action Run)[] studies = [("old", Old), ("prior", Prior), ("demand", Demand), ("load", Load), ("parts", Parts)];
        Array.ForEach([.. studies.Where(study => arguments.Length == 0 || study.Name == arguments[0])], study => study.Run());
        return Task.CompletedTask;
    }

    private static string Spread(IEnumerable<double> shares) =>
        $"mean {shares.Average():P1}, median {shares.Median():P1}, nine in ten under {shares.Percentile(90):P1}, most {shares.Max():P1}";

    private static string Share<T>(List<T> plants, Func<T, bool> test) => $"{plants.Average(plant => test(plant) ? 1 : 0):P0}";

    private List<T> Each<T>(Func<int, T> run, int divisor = 1) => [.. Enumerable.Range(0, _plants / divisor).AsParallel().AsOrdered().Select(run)];

    private void Old()
    {
        var believed = Machines.Example("rate-plan", "Failures:Shape=2.5", "Failures:Scale=9");
        foreach (var age in new double?[] { null, 0, 5, 11, 25, 50 })
        {
            var truth = believed with { Options = (RatePlanOptions)believed.Options with { StartAge = age } };
            var plants = Each(seed => new RatePlant(believed, truth, seed).Run(TwoYears));
            Console.WriteLine($"rate-plan from age {age?.ToString(CultureInfo.InvariantCulture) ?? "0, reported"}: "
                + $"over the best {Spread([.. plants.Select(plant => plant.Excess)])}; "
                + $"paid {plants.Average(plant => plant.PaidForMaintenance / TwoYears / plant.BestCostRate - 1):P1} over; "
                + $"median scale {plants.Select(plant => plant.Estimate.Scale!.Value).Median():F1}; "
                + $"shape covered {Share(plants, plant => plant.Estimate.ShapeInterval.Holds(2.5))}, "
                + $"scale {Share(plants, plant => plant.Estimate.ScaleInterval.Holds(9))}");
        }
    }

    private void Prior()
    {
        foreach (var (factor, failureCost) in new[] { (3, 5200), (3, 52_000), (1, 5200), (1, 52_000), (1.0 / 3, 5200) })
        {
            string[] both = [$"Maintenance:Corrective:Cost={failureCost}"];
            var (believed, truth) = (Machines.Example("rate-plan", [$"Failures:Scale={11 / factor}", .. both]), Machines.Example("rate-plan", both));
            var solved = truth.Policy.Solve(truth.Options);
            var (saving, plants) = (solved.Current!.Cost - solved.Best!.Cost, Each(seed => new RatePlant(believed, truth, seed)));
            var first = plants[0].PmPeriod;
            Console.WriteLine($"Believed {factor:G2} times as fast, {failureCost} a failure; today costs {solved.Current.Cost:N0}, {saving:N0} too much");
            foreach (var weeks in new[] { 0, 52, 52 })
            {
                plants.AsParallel().ForAll(plant => plant.Run(weeks));
                var claimed = plants.ConvertAll(plant => plant.Advice.Decision.Forecast!.Saving!.Value);
                Console.WriteLine($"  week {plants[0].Stocks.Count}: saving {claimed.Median():N0} ({claimed.Min():N0} to {claimed.Max():N0}), "
                    + $"covered {Share(plants, plant => plant.Advice.Decision.Forecast!.SavingInterval.Holds(saving))}; "
                    + $"still at the first PM period {Share(plants, plant => plant.PmPeriod == first)}; {Spread([.. plants.Select(plant => plant.Excess)])}");
            }
        }
    }

    private void Demand()
    {
        var machine = Machines.Example("rate-plan", "Production:MaxRate=130");
        foreach (var (demand, spread) in new (double, double)[] { (1, 1), (2, 1), (2, 2), (1.15, 1), (0.5, 1), (1, 2) })
        {
            var plants = Each(seed =>
            {
                var plant = new RatePlant(machine, machine, seed).Run(TwoYears + seed % 26);
                (plant.Simulated.DemandFactor, plant.Simulated.SpreadFactor) = (demand, spread);
                return plant.Run(26);
            });
            var shortages = plants.ConvertAll(plant => plant.Stocks.TakeLast(26).Count(stock => stock < 0));
            Console.WriteLine($"Demand times {demand}, spread times {spread}: {shortages.Average():F1} of 26 weeks short, at most {shortages.Max()}, "
                + $"over 4 in {Share(shortages, count => count > 4)}; mean stock {plants.Average(plant => plant.Stocks.TakeLast(26).Average()):F1}; "
                + $"bias covered {Share(plants, plant => plant.Estimate.DemandBiasInterval.Holds(demand))}");
        }
    }

    private void Load()
    {
        foreach (var load in new[] { 0.25, 0.5, 0.75 })
        {
            var machine = CyclePlant.AtLoad(load);
            var first = new CyclePlant(machine, machine, 0).Advice.Decision.Forecast!.Cost.Mean;
            var plants = Each(seed => new CyclePlant(machine, machine, seed).RunUntil(500), divisor: 2);
            var paid = plants.Average(plant => plant.Paid / plant.Time * 250);
            var forecasts = plants.ConvertAll(plant => plant.Advice.Decision.Forecast!.Cost.Mean);
            Console.WriteLine($"product-cycle at {load} of its demand: over the best {Spread([.. plants.Select(plant => plant.Excess())])}; paid {paid:N0}, "
                + $"forecast {first:N0} at first and {forecasts.Average():N0} ({forecasts.Min():N0} to {forecasts.Max():N0}) after two years");
        }
    }

    private void Parts()
    {
        var believed = Machines.Example("component-age");
        foreach (var (name, truth) in new[]
        {
            ("new, reported", believed), ("new", ComponentPlant.Aged(0)), ("one scale old", ComponentPlant.Aged(1)),
            ("three scales old", ComponentPlant.Aged(3)), ("two scales old after PMs", ComponentPlant.Aged(2, hadPms: true)),
        })
        {
            var plants = Each(seed => ComponentPlant.Run(believed, truth, seed, FourYears), divisor: 4);
            Console.WriteLine($"component-age, {name}: over the best {Spread([.. plants.Select(plant => plant.Excess)])}; "
                + $"covered {plants.Average(plant => plant.Covered):P0}");
        }
    }
}
