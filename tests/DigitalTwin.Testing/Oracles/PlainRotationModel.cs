using DigitalTwin.Core;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.WearCycle;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Testing.Oracles;

/// <summary>The model of <c>wear-cycle</c> written plainly, with no code of the solver: by value iteration on bins of wear, and by simulation.</summary>
internal static class PlainRotationModel
{
    /// <summary>The limit is from 1 to 10,000 gamma scales, and a life lasts from a few lots to a few dozen.</summary>
    public static WearCycleOptions Draw(int seed, int? products = null, double? scalesToFailure = null)
    {
        var random = new Random((int)StableHash.Of($"{seed}"));
        double Between(double least, double most) => least * Math.Pow(most / least, random.NextDouble());
        var (count, load, steadiness) = (products ?? random.Next(2, 6), Between(0.4, 0.9), scalesToFailure ?? Between(1, 10_000));
        var preventive = Between(80, 800);
        return new WearCycleOptions
        {
            Policy = "wear-cycle",
            MaxCycle = 400,
            Products =
            [
                .. Enumerable.Range(1, count).Select(number => (Number: number, Rate: Between(20, 120))).Select(each => new WearProductOptions
                {
                    Name = $"p{each.Number}",
                    Rate = each.Rate,
                    Demand = each.Rate * load / count * Between(0.5, 1.1),
                    SetupCost = Between(15, 120),
                    SetupDuration = Between(0.05, 0.3),
                    HoldingCost = Between(0.005, 0.08),
                    WearFactor = Between(0.3, 3),
                    DefectCost = Between(2, 30),
                }),
            ],
            Wear = new WearOptions { FailureLevel = 2, Scale = 2 / steadiness, ShapeRate = steadiness / Between(25, 250) },
            Inspection = new InspectionOptions { Cost = Between(1, 20) },
            Maintenance = new WearMaintenanceOptions
            {
                Preventive = new StopOptions { Cost = preventive, Duration = 0.3 },
                Corrective = new StopOptions { Cost = preventive * Between(1.5, 10), Duration = 0.6 },
            },
            Quality = new WornQualityOptions { DefectRateWorn = 0.3, WornRunningCost = Between(1, 30) },
        };
    }

    /// <summary>The lowest cost rate at a cycle time. Wear is rounded to the nearest of so many steps, and two sizes of step are extrapolated.</summary>
    public static double BestCostRate(WearCycleOptions machine, double cycleTime, int steps) =>
        (4 * Iterate(machine, cycleTime, 2 * steps) - Iterate(machine, cycleTime, steps)) / 3;

    /// <summary>The cost rate of a plan, and its standard error.</summary>
    public static (double Mean, double Error) Simulate(WearCycleOptions machine, WearCyclePlan plan, int cycles)
    {
        var (random, costs, wear) = (new Random(1), new double[20], 0.0);
        var (limit, scale) = (machine.Wear.Limit, machine.Wear.Scale!.Value);
        for (var cycle = 0; cycle < cycles; cycle++)
        {
            foreach (var (product, lot) in machine.Products.Zip(plan.Products))
            {
                var stop = wear >= limit ? machine.Maintenance.Corrective.Cost : wear >= lot.PmThreshold ? machine.Maintenance.Preventive.Cost : 0;
                wear = stop > 0 ? 0 : wear;

                // The wear at one random moment of the lot tells, without bias, how much of it ran worn.
                var (shape, moment) = (Shape(machine, product, plan.CycleTime), random.NextDouble());
                var isWorn = (wear += scale * Gamma.Sample(random, moment * shape + 1e-12, 1)) >= limit;
                wear += scale * Gamma.Sample(random, (1 - moment) * shape + 1e-12, 1);
                costs[(long)cycle * costs.Length / cycles] +=
                    stop + LotCost(machine, product, plan.CycleTime) + (isWorn ? WornCost(machine, product, plan.CycleTime) : 0);
            }
        }

        var rates = Array.ConvertAll(costs, cost => cost * costs.Length / cycles / plan.CycleTime);
        return (rates.Average(), MathNet.Numerics.Statistics.Statistics.StandardDeviation(rates) / Math.Sqrt(rates.Length));
    }

    private static double Shape(WearCycleOptions machine, WearProductOptions product, double cycleTime) =>
        machine.Wear.ShapeRate!.Value * product.WearFactor * product.Demand * cycleTime / product.Rate;

    private static double LotCost(WearCycleOptions machine, WearProductOptions product, double cycleTime) =>
        product.SetupCost + machine.Inspection.Cost + product.HoldingCost * product.Demand * cycleTime * cycleTime * (1 - product.Demand / product.Rate) / 2;

    private static double WornCost(WearCycleOptions machine, WearProductOptions product, double cycleTime) => product.Demand * cycleTime
        * ((product.DefectCost ?? machine.Quality.DefectCost) * machine.Quality.DefectRateWorn + machine.Quality.WornRunningCost / product.Rate);

    /// <summary>Relative value iteration, damped against the period of the rotation. The failure level lies half a step past the last.</summary>
    private static double Iterate(WearCycleOptions machine, double cycleTime, int steps)
    {
        var (count, step) = (machine.Products.Count, machine.Wear.Limit / machine.Wear.Scale!.Value / (steps + 0.5));
        var beyond = machine.Products.Select(product => Enumerable.Range(0, steps + 1)
            .Select(moves => SpecialFunctions.GammaUpperRegularized(Shape(machine, product, cycleTime), (moves + 0.5) * step)).ToArray()).ToList();
        var worn = machine.Products.Select((product, index) => Enumerable.Range(0, steps + 1).Select(moves => beyond[index][moves] < 1e-12 ? 0
            : WornCost(machine, product, cycleTime) * Integrate.GaussLegendre(
                share => SpecialFunctions.GammaUpperRegularized(share * Shape(machine, product, cycleTime), (moves + 0.5) * step), 0, 1, 32)).ToArray())
                    .ToList();
        var moving = beyond.ConvertAll(tail => tail.Select((chance, moves) => (Moves: moves, Chance: (moves == 0 ? 1 : tail[moves - 1]) - chance))
            .Where(move => move.Chance > 1e-13).ToArray());
        var (values, low, high) = (new double[steps + 1], 0.0, 1.0);
        for (var round = 0; round < 3000 && high - low > 1e-6 * high; round++)
        {
            var later = values;
            for (var product = count - 1; product >= 0; product--)
            {
                var (earlier, stop) = (new double[steps + 1], machine.Maintenance.Preventive.Cost + later[0]);
                for (var at = 0; at <= steps; at++)
                {
                    earlier[at] = LotCost(machine, machine.Products[product], cycleTime) + worn[product][steps - at]
                        + beyond[product][steps - at] * (machine.Maintenance.Corrective.Cost + later[0]);
                    foreach (var (moves, chance) in moving[product])
                    {
                        earlier[at] += at + moves <= steps ? chance * Math.Min(later[at + moves], stop) : 0;
                    }
                }

                later = earlier;
            }

            var gains = later.Zip(values, (after, before) => after - before).ToArray();
            (low, high, values) = (gains.Min(), gains.Max(), [.. values.Zip(gains, (value, gain) => value + 0.7 * (gain - gains[0]))]);
        }

        return (low + high) / 2 / cycleTime;
    }
}
