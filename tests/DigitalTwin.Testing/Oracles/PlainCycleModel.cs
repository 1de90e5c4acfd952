using DigitalTwin.Core.Policies.ProductCycle;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace DigitalTwin.Testing.Oracles;

/// <summary>The paper's product-cycle model, with idling below 85% load, searched by trying every plan. It shares no code with the solver.</summary>
internal sealed class PlainCycleModel(ProductCycleOptions machine)
{
    private readonly int _count = machine.Products.Count;

    public double Cheapest(int mostCycles) =>
        Enumerable.Range(1, mostCycles).Min(cycles => Enumerable.Range(1, (1 << _count) - 1).Min(set => Cost(cycles, set)));

    /// <param name="set">Bit i is set if a PM follows product i.</param>
    public double Cost(int cycles, int set)
    {
        var (pm, repair) = (machine.Maintenance.Preventive, machine.Maintenance.Corrective);
        var free = machine.Horizon / cycles - _count * machine.Setup.Duration - int.PopCount(set) * pm.Duration;
        if (free <= 0)
        {
            return double.PositiveInfinity;
        }

        double age = 0, cost = 0;
        for (var turn = 1; turn <= _count; turn++)
        {
            var index = (int.TrailingZeroCount(set) + turn) % _count;
            var product = machine.Products[index];
            var (p, d, start) = (product.Rate, product.TotalDemand / machine.Horizon, age);
            var slot = free * product.TotalDemand / p / machine.Products.Sum(each => each.TotalDemand / each.Rate);
            var t = repair.Duration == 0
                ? slot
                : Brent.FindRoot(run => run + repair.Duration * (Failures(start + run) - Failures(start)) - slot, 0, slot * 1.001, 1e-11);
            if (machine.Products.Sum(each => each.TotalDemand / each.Rate) < 0.85 * machine.Horizon && p * t > product.TotalDemand / cycles)
            {
                t = product.TotalDemand / cycles / p;
                slot = t + repair.Duration * (Failures(age + t) - Failures(age));
            }

            var (h, w, s) = ((p - d) * t / 2, slot - t, p * t - d * machine.Horizon / cycles);
            var l = h - d * w;
            var area = h * t / 4 + (h + l) * w / 2 + (2 * l + h) * t / 4 + (Math.Pow(l + h, 2) - Math.Pow(Math.Max(s, 0), 2)) / (2 * d);
            cost += Math.Max(0, area) * product.HoldingCost + Math.Max(s, 0) * product.SurplusCost + Math.Max(-s, 0) * machine.ShortageCost + machine.Setup.Cost
                + (Failures(age + t) - Failures(age)) * (repair.Cost + machine.Quality.ScrapPerFailure * machine.Quality.DefectCost);
            age += t;
            if ((set >> index & 1) == 1)
            {
                (cost, age) = (cost + pm.Cost + machine.Defects.RepairCost * (machine.Defects.Rate!.Value * age - Failures(age)), 0);
            }
        }

        return cycles * cost;
    }

    private double Failures(double age)
    {
        var (shape, scale) = (machine.Defects.DelayShape, machine.Defects.DelayScale!.Value);
        return machine.Defects.Rate!.Value * (age - scale / shape * SpecialFunctions.GammaLowerIncomplete(1 / shape, Math.Pow(age / scale, shape)));
    }
}
