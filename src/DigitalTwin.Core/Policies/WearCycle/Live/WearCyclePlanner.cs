using System.Text.Json;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Forecasting;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Core.Policies.Wear.Rules;

namespace DigitalTwin.Core.Policies.WearCycle.Live;

/// <summary>The plan for what has been learned, and the cost rate of today's practice under the same.</summary>
internal sealed record LearnedCycle(WearCycleOptions Machine, WearCyclePlan Best, WearCyclePlan? Current);

/// <summary>
/// The live plan of <c>wear-cycle</c>. It is solved for the plain gamma process that stands for a whole life. The threshold before the next lot is then
/// moved for all else that the estimator knows: the curve, this life's pace or onset, the uncertainty, and the lot's real size.
/// </summary>
internal sealed class WearCyclePlanner(WearCycleOptions configured, WearCycleState state)
{
    /// <summary>The cycle time is searched for again once an estimate has moved by this share, or the scale by three times that; an empirical choice.</summary>
    private const double Moved = 0.04;
    private const double ScaleMoves = 3;

    /// <summary>A threshold at which a lot risks less than this share of a PM only keeps the lives in step, and does not follow the risk up.</summary>
    private const double LeastWorth = 0.02;

    private readonly long _options = StableHash.Of(JsonSerializer.Serialize(configured with { Current = null }, Json.State));

    /// <param name="learned">With what has been learned in place of what was configured.</param>
    public LearnedCycle Solve(WearCycleOptions learned)
    {
        double[] figures =
        [
            learned.Wear.Limit, Math.Pow(learned.Wear.Scale!.Value, 1 / ScaleMoves),
            .. learned.Products.SelectMany(product => new[] { product.Rate, product.WearFactor * learned.Wear.ShapeRate!.Value * learned.Wear.Scale.Value }),
        ];
        var search = new WearCycleSearch(learned);
        var isNear = state.LastSearch is { } last && last.Configured == _options
            && figures.Zip(last.Learned).All(pair => Math.Abs(Math.Log(pair.First / pair.Second)) < Moved);
        state.LastSearch = isNear ? state.LastSearch! : new CycleMemo(_options, figures, search.BestCycleTime());
        var cycleTime = Math.Clamp(state.LastSearch.CycleTime, Math.Min(learned.ShortestCycle, learned.MaxCycle), learned.MaxCycle);
        return new LearnedCycle(learned, search.At(cycleTime), search.Current(isQuick: true));
    }

    /// <param name="belief">Told of the lot that is next.</param>
    /// <param name="quantity">Of that lot, where it is not the planned one.</param>
    public static PlannerResult Next(LearnedCycle cycle, int product, double? quantity, WearBelief belief)
    {
        var (machine, lot) = (cycle.Machine.Making(cycle.Machine.Products[product]), cycle.Best.Products[product]);
        var (limit, scale, threshold) = (machine.Wear.Limit, machine.Wear.Scale!.Value, machine.Prior.ProgressAt(lot.PmThreshold));
        var planned = new Run(machine, lot.LotSize, 1);
        var mean = machine.Prior.MeanRate!.Value * planned.RunningTime;

        // At the plan's threshold, the failures of the lot cost just what making it before a PM is worth.
        var asPlanned = new RunLookahead(planned, new ShiftedGamma(mean, Math.Sqrt(mean * scale), mean / scale), limit);
        var (worth, least) = (asPlanned.FailureCost(threshold, 0) - asPlanned.FailureCost(0, 0), LeastWorth * machine.Maintenance.Preventive.Cost);
        var plan = new PlannerResult(lot.LotSize, 1, lot.PmThreshold)
        {
            OneMore = (planned, 0),
            Balance = new RunBalance(0, Math.Max(worth, least) / (planned.RunningTime * cycle.Machine.Products[product].WearFactor)),
            Warnings = [.. WearCyclePolicy.Warnings(cycle.Machine, cycle.Best)],
        };
        var fitted = NextRunPlanner.Fit(plan, new PlannerInputs(belief, machine, null, null) { Quantity = quantity ?? lot.LotSize });
        var keepsStep = worth < least && belief is { Age: > 0, IsBeforeOnset: false } && threshold < machine.Prior.ProgressAt(fitted.PmThreshold);
        return quantity is not null
            ? fitted
            : fitted with { PmThreshold = keepsStep ? lot.PmThreshold : fitted.PmThreshold, Warnings = plan.Warnings };
    }
}
