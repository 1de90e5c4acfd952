using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Numerics;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.Wear.Forecasting;
using DigitalTwin.Core.Policies.Wear.Rules;

namespace DigitalTwin.Core.Policies.WearCycle.Live;

/// <summary>The cost of following the cycle from the present state.</summary>
/// <param name="belief">In the usual mix of products, whose wear the cycle's factors are relative to.</param>
internal sealed class WearCycleForecaster(LearnedCycle cycle, WearBelief belief, int first, bool isStopDue)
{
    /// <summary>The wear between these shares of the way to failure gives the rate that thresholds must allow for.</summary>
    private const double LateFrom = 0.6;

    private readonly WearCycleOptions _machine = cycle.Machine;
    private readonly Run[] _runs =
        [.. cycle.Machine.Products.Zip(cycle.Best.Products, (product, lot) => new Run(cycle.Machine.Making(product), lot.LotSize, 1))];
    private readonly RandomVariates _draws = new(1);

    public CostForecast Forecast()
    {
        // The plan's thresholds are for an even rate. On a curve the advice leaves as much more room as the late wear is faster.
        var (levels, limit, curve) = (_machine.Making(_machine.Products[0]).Prior, _machine.Wear.Limit, belief.Process.Curve);
        var distance = Math.Max(limit - belief.Process.Start, Rounding.Slack * limit);
        var steepness = belief.IsPlain ? 1 : (1 - LateFrom) * distance / (curve.AgeAt(distance) - curve.AgeAt(LateFrom * distance)) / belief.MeanRate;
        double[] thresholds = [.. cycle.Best.Products.Select(lot => limit - (limit - levels.ProgressAt(lot.PmThreshold)) * steepness)];
        var life = limit / belief.MeanRate / _machine.Load;
        var horizon = _machine.ForecastHorizon ?? CostFutures.Horizon(life, _machine.TimeUnit);
        return CostFutures.Forecast(
            belief, _draws, (horizon, horizon * _runs.Length / cycle.Best.CycleTime, life), (path, half) => Simulate(path, half, thresholds),
            cycle.Current?.CostRate - cycle.Best.CostRate);
    }

    /// <summary>The cost of each half of one future. Each lot stands for an equal share of the cycle.</summary>
    private (WearCostBreakdown First, WearCostBreakdown Second) Simulate(IWearPath wear, double half, double[] thresholds)
    {
        var (limit, unrelated, slot) = (_machine.Wear.Limit, belief.Failures?.UnrelatedRate ?? 0, cycle.Best.CycleTime / _runs.Length);
        var (early, late, isDue, hasBroken) = (new CycleCounts[_runs.Length], new CycleCounts[_runs.Length], isStopDue, false);
        for (var (time, product) = (0.0, first); time < 2 * half; time += slot)
        {
            var (run, stop) = (_runs[product], !isDue ? default : hasBroken || wear.Progress >= limit ? new CycleCounts(Failures: 1) : new(Preventives: 1));
            if (isDue)
            {
                wear.Renew();
            }

            var before = wear.Progress;
            wear.Advance(run.RunningTime * _machine.Products[product].WearFactor);
            var worn = wear.Progress < limit ? 0 : run.RunningTime * Math.Min(1, (wear.Progress - limit) / (wear.Progress - before));
            var (lot, share) = (stop with { Intervals = 1, WornTime = worn }, Math.Clamp((half - time) / slot, 0, 1));
            (early[product], late[product]) = (early[product].Plus(lot, share), late[product].Plus(lot, Math.Min(1, (2 * half - time) / slot) - share));
            hasBroken = unrelated > 0 && _draws.Source.NextDouble() < -double.ExpM1(-unrelated * run.RunningTime);
            product = (product + 1) % _runs.Length;
            isDue = hasBroken || wear.Progress >= limit || (wear.WearAge > 0 && wear.Progress >= thresholds[product]);
        }

        WearCostBreakdown Cost(CycleCounts[] counts) =>
            counts.Zip(_runs).Aggregate(default(WearCostBreakdown), (sum, part) => sum.Plus(part.Second.Costs.Cost(part.First)));
        return (Cost(early), Cost(late));
    }
}
