using DigitalTwin.Core.Policies.RatePlan;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace DigitalTwin.Testing.Oracles;

/// <summary>The rate-plan model as a dense quadratic programme, solved by Hildreth's method. It shares no code with the solver.</summary>
internal static class PlainRateModel
{
    public static double[] Rates(RatePlanOptions machine)
    {
        var (count, limits) = (machine.Demand.Mean.Count, machine.Production);
        var sums = Matrix<double>.Build.Dense(count, count, (row, column) => column <= row ? 1 : 0);
        var idle = limits.Stock - sums * Vector<double>.Build.DenseOfEnumerable(machine.Demand.Mean);
        var inverse = (limits.StockCost * sums.TransposeThisAndMultiply(sums) + limits.RateCost * Matrix<double>.Build.DenseIdentity(count)).Inverse();
        var rates = -limits.StockCost * (inverse * sums.TransposeThisAndMultiply(idle));

        // Each rule is row·rates ≥ least.
        double Safety(int period) => Normal.InvCDF(0, 1, machine.Demand.ServiceLevel) * machine.Demand.StdDev![period % machine.Demand.StdDev.Count];
        var unit = Matrix<double>.Build.DenseIdentity(count);
        var rules = Enumerable.Range(0, count)
            .SelectMany(
                k => new[]
                {
                    (unit.Row(k), limits.MinRate),
                    (-unit.Row(k), -limits.MaxRate),
                    (sums.Row(k), Math.Min(Safety(k) - idle[k], (k + 1) * limits.MaxRate)),
                })
            .Select(rule => (rule.Item1, rule.Item2, inverse * rule.Item1)).ToList();
        var prices = new double[rules.Count];
        for (var (round, moved) = (0, 1.0); moved > 1e-11 && round < 200_000; round++)
        {
            moved = 0;
            foreach (var (index, (row, least, direction)) in rules.Index())
            {
                var step = Math.Max(-prices[index], (least - row * rates) / (row * direction));
                (prices[index], rates, moved) = (prices[index] + step, rates + step * direction, moved + Math.Abs(step));
            }
        }

        return [.. rates];
    }

    /// <summary>For a PM after each number of periods. Each period starts at the time that gives the same reliability at its own load.</summary>
    public static IEnumerable<double> MaintenanceCostRates(RatePlanOptions machine, IReadOnlyList<double> rates)
    {
        var (shape, scale, failures) = (machine.Failures.Shape!.Value, machine.Failures.Scale!.Value, 0.0);
        foreach (var (period, load) in rates.Select(rate => rate / machine.Production.MaxRate).Index())
        {
            failures = load == 0 ? failures : load * Math.Pow(Math.Pow(failures / load, 1 / shape) + machine.Period / scale, shape);
            yield return (machine.Maintenance.Preventive.Cost + machine.Maintenance.Corrective.Cost * failures) / ((period + 1) * machine.Period);
        }
    }
}
