using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.Ageing;
using DigitalTwin.Core.Policies.ComponentAge;
using DigitalTwin.Core.Policies.ProductCycle;
using DigitalTwin.Core.Policies.RatePlan;

namespace DigitalTwin.Testing.Oracles;

/// <summary>Seeded machines over wide ranges, with costs and durations that are sometimes zero.</summary>
internal static class RandomAgeingMachines
{
    public static ProductCycleOptions Cycle(int seed, int products)
    {
        var random = new Random(seed);
        var load = random.Between(0.5, 1.05);
        double[] shares = [.. Enumerable.Range(0, products).Select(_ => random.Between(1, 6))];
        return new ProductCycleOptions
        {
            Policy = "product-cycle",
            Horizon = 400,
            Products =
            [
                .. from each in shares.Index()
                   let rate = random.Between(20, 200)
                   let time = 400 * Math.Min(0.99, load * each.Item / shares.Sum())
                   select new ProductOptions
                   {
                       Name = $"P{each.Index}",
                       Rate = rate,
                       TotalDemand = rate * time,
                       HoldingCost = random.Between(0.001, 0.05),
                       SurplusCost = random.OrZero(0.005, 0.5),
                   },
            ],
            Setup = new StopOptions { Cost = random.Between(10, 200), Duration = random.OrZero(0.1, 1.5) / products },
            ShortageCost = random.Between(0.2, 10),
            Defects = new DefectOptions
            {
                Rate = random.Between(0.01, 0.5),
                DelayShape = random.Between(0.6, 3),
                DelayScale = random.Between(3, 60),
                RepairCost = random.OrZero(10, 300),
            },
            Maintenance = new RepairOptions
            {
                Preventive = new StopOptions { Cost = random.Between(5, 300), Duration = random.OrZero(0.05, 0.6) },
                Corrective = new StopOptions { Cost = random.Between(100, 2000), Duration = random.OrZero(0.1, 2) },
            },
            Quality = new ScrapOptions { DefectCost = 2, ScrapPerFailure = random.OrZero(1, 30) },
        };
    }

    public static RatePlanOptions Rate(int seed, int periods)
    {
        var random = new Random(seed);
        var level = random.Between(5, 11);
        return new RatePlanOptions
        {
            Policy = "rate-plan",
            Period = random.Between(0.5, 3),
            Demand = new DemandOptions
            {
                Mean = [.. Enumerable.Range(0, periods).Select(_ => level * random.OrZero(0.5, 1.8))],
                StdDev = [random.OrZero(0.3, 3)],
                ServiceLevel = random.Between(0.4, 0.99),
            },
            Production = new OutputOptions
            {
                MinRate = random.OrZero(1, 6),
                MaxRate = 10,
                Stock = random.Between(1, 30) - 5,
                RateCost = random.Between(0.2, 20),
                StockCost = random.OrZero(0.02, 5),
            },
            Failures = new FailureOptions { Shape = random.Between(1.2, 5), Scale = random.Between(2, 20) },
            Maintenance = new RepairOptions
            {
                Preventive = new StopOptions { Cost = random.Between(100, 1000) },
                Corrective = new StopOptions { Cost = random.Between(500, 5000) },
            },
        };
    }

    public static ComponentAgeOptions Components(int seed, int components, int ages)
    {
        var random = new Random(seed);
        return new ComponentAgeOptions
        {
            Policy = "component-age",
            Horizon = 50_000,
            AgeStep = 3000.0 / ages,
            MaxAge = 3000,
            Production = new SpeedOptions { Rate = 180 },
            Quality = new ShiftQualityOptions { DefectCost = random.Between(0.5, 10), DefectRateShifted = random.Between(0.005, 0.1) },
            Costs = new CostOptions
            {
                Monitoring = 1,
                PmLabour = random.Between(20, 80),
                RepairLabour = random.Between(30, 150),
                LostProduction = random.OrZero(5, 200),
                Margin = random.Between(0.2, 3),
            },
            Components =
            [
                .. Enumerable.Range(0, components).Select(index => new ComponentOptions
                {
                    Name = $"C{index}",
                    Shape = random.Between(0.9, 4),
                    Scale = random.Between(1000, 8000),
                    BaseFailureRate = random.OrZero(1e-6, 1e-4),
                    FailureOnDemand = random.OrZero(0.001, 0.02),
                    PmEffectiveness = random.Between(0.4, ages > 20 ? 0.92 : 0.75),
                    PmDuration = random.Between(0.3, 4),
                    ReplacementDuration = random.Between(0.5, 8),
                    RepairDuration = random.Between(0.5, 12),
                    ReplacementCost = random.Between(30, 1500),
                    SpeedLoss = random.OrZero(0.0002, 0.004),
                }),
            ],
        };
    }

    private static double Between(this Random random, double least, double most) => least * Math.Pow(most / least, random.NextDouble());

    private static double OrZero(this Random random, double least, double most) => random.Next(5) == 0 ? 0 : random.Between(least, most);
}
