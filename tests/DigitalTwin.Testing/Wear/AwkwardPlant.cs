using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Twins;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Testing.Wear;

/// <summary>A simulated machine whose wear is not as its configuration says. It is read after every lot, and shares no code with the twin.</summary>
/// <param name="Truth">Its costs, and its gamma process for a product of factor 1.</param>
internal sealed record AwkwardPlant(WearMachineOptions Truth)
{
    /// <summary>Wear is straight within a step, so a step must be much shorter than any lot.</summary>
    private const int StepsPerLife = 200;

    private const double OnsetShape = 2.5;

    /// <summary>How fast each product wears. Every lot is of one, drawn at random and announced at the end of the lot before.</summary>
    public double[] Factors { get; init; } = [1];

    /// <summary>The Weibull scale of the time for which a life does not wear.</summary>
    public double OnsetScale { get; init; }

    /// <summary>Where it really fails.</summary>
    public double Level { get; init; } = Truth.Wear.FailureLevel;

    /// <summary>Of failures that have nothing to do with wear, per unit of running time.</summary>
    public double BreakdownRate { get; init; }

    public double Noise { get; init; }

    /// <summary>The cost and the calendar time of each life under a twin's advice.</summary>
    public List<(double Cost, double Time)> Under(Twin twin, int seed, int lives, Action<Advice>? watch = null)
    {
        var time = DateTimeOffset.UnixEpoch;
        return Run(seed, lives, (events, _, _) =>
        {
            events.ForEach(happened => twin.Learn(happened with { Received = time = time.AddSeconds(1) }));
            var advice = twin.Advise([]);
            watch?.Invoke(advice);
            return (advice.Decision.Action is AdviceAction.PreventiveMaintenance or AdviceAction.CorrectiveMaintenance, advice.Decision.NextLot!.Value);
        });
    }

    /// <summary>The same under one lot size, and a threshold on the reading before each product.</summary>
    public List<(double Cost, double Time)> Under(double lot, double[] thresholds, int seed, int lives) =>
        Run(seed, lives, (_, reading, next) => (reading >= thresholds[next], lot));

    /// <summary>The best lot and thresholds for one who knows the truth, by a pattern search over simulated lives.</summary>
    public (double Lot, double[] Thresholds) Best(int lives)
    {
        double Cost(double[] plan) => CostRate(Under(plan[0], plan[1..], seed: -1, lives));
        var range = Truth.Lots;
        var best = Enumerable.Range(0, 5).Select(step => range.Smallest * Math.Pow(range.Largest / range.Smallest, step / 4.0))
            .SelectMany(lot => new[] { 0.3, 0.55, 0.8 }.Select(share => Factors.Select(_ => share * Level).Prepend(lot).ToArray()))
            .MinBy(Cost)!;
        var least = Cost(best);
        foreach (var step in new[] { 0.2, 0.2, 0.1, 0.1, 0.05, 0.05, 0.025 })
        {
            foreach (var (moved, sign) in Enumerable.Range(0, best.Length).SelectMany(index => new[] { (index, 1), (index, -1) }))
            {
                double[] trial = [.. best.Select((value, index) => index == moved ? value * Math.Exp(sign * step) : value)];
                trial[0] = Math.Clamp(trial[0], range.Smallest, range.Largest);
                (best, least) = Cost(trial) is var cost && cost < least ? (trial, cost) : (best, least);
            }
        }

        return (best[0], best[1..]);
    }

    public static double CostRate(IEnumerable<(double Cost, double Time)> lives) =>
        lives.Aggregate((sum, life) => (sum.Cost + life.Cost, sum.Time + life.Time)) is var (cost, time) ? cost / time : 0;

    /// <summary>Each life has its own seed, so that every policy meets the same lives.</summary>
    private List<(double Cost, double Time)> Run(int seed, int lives, Func<List<PlantEvent>, double, int, (bool Maintains, double Lot)> decide)
    {
        var (production, seeds, results) = (Truth.Production, new Random(seed), new List<(double, double)>());
        var (hours, next, ending, step) = (0.0, 0, MaintenanceKind.Replacement, Level / Truth.Prior.MeanRate!.Value / StepsPerLife);
        string? Name(int product) => Factors.Length > 1 ? $"product-{product + 1}" : null;
        while (results.Count < lives)
        {
            var (ofWear, chance) = (new Random(seeds.Next()), new Random(seeds.Next()));
            var age = OnsetScale > 0 ? -Weibull.Sample(ofWear, OnsetShape, OnsetScale) : 0;
            var (path, cost, time) = (new List<double> { 0 }, 0.0, 0.0);
            double WearAt(double effective)
            {
                var position = Math.Max(0, effective) / step;
                while (path.Count < position + 2)
                {
                    path.Add(path[^1] + Gamma.Sample(ofWear, Truth.Wear.ShapeRate!.Value * step, 1 / Truth.Wear.Scale!.Value));
                }

                return double.Lerp(path[(int)position], path[(int)position + 1], position - (int)position);
            }

            var (maintains, lot) = decide([new MaintenanceDone(ending) { OperatingHours = hours }], 0, next);
            for (var hasFailed = false; !hasFailed && (time == 0 || !maintains);)
            {
                var (product, running) = (next, lot / production.Rate);
                var (before, after) = (age, age += Factors[product] * running);
                var worn = WearAt(after) < Level ? 0 : running * (after - step * path.FindIndex(wear => wear >= Level) + step / 2) / (after - before);
                (hours, time, next) = (hours + running, time + lot / production.Demand, chance.Next(Factors.Length));
                cost += production.SetupCost + Truth.Inspection.Cost
                    + production.HoldingCost * (production.Rate - production.Demand) * running / 2 * lot / production.Demand
                    + Math.Clamp(worn, 0, running)
                    * (production.Rate * Truth.Quality.DefectRateWorn * Truth.Quality.DefectCost + Truth.Quality.WornRunningCost);
                hasFailed = WearAt(after) >= Level | chance.NextDouble() < 1 - Math.Exp(-BreakdownRate * running);
                var reading = WearAt(after) + Normal.Sample(chance, 0, Noise);
                var made = new ProductionReport { Count = lot, Product = Name(product), LotEnd = true, NextProduct = Name(next), OperatingHours = hours };
                (maintains, lot) = decide([made, new WearReading(reading) { OperatingHours = hours }], reading, next);
                ending = hasFailed ? MaintenanceKind.Corrective : MaintenanceKind.Preventive;
            }

            results.Add((cost + (ending == MaintenanceKind.Corrective ? Truth.Maintenance.Corrective : Truth.Maintenance.Preventive).Cost, time));
        }

        return results;
    }
}
