using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Policies.Wear;

namespace DigitalTwin.Core.Policies.WearThreshold;

/// <summary>The live plan of <c>wear-threshold</c>: one lot size for the whole life, and a threshold that follows what is known of this life.</summary>
internal sealed class ThresholdPlanner(WearThresholdOptions configured, WearState memory) : IWearPlanner
{
    private readonly RulePlanner _byRules = new(configured, SingleRunSearch.Solve);

    public WearPlan Plan(WearFacts facts) => facts.Belief.IsPlain ? ForPlainWear(facts) : ForAnyWear(facts);

    /// <summary>The exact optimum of the estimated gamma process, with its threshold moved for what is not known for sure.</summary>
    private WearPlan ForPlainWear(WearFacts facts)
    {
        var (belief, limit) = (facts.Belief, configured.Wear.Limit);
        var scale = Math.Max(belief.Scale, limit / LifeLaw.SteadiestLimit);
        var problem = new ThresholdProblem((WearThresholdOptions)facts.Machine with
        {
            Wear = configured.Wear with { Scale = scale, ShapeRate = belief.MeanRate / scale },
            ProcessControl = facts.Control,
        });
        (var best, memory.Memo) = ThresholdSearch.Run(problem, memory.Memo);
        var current = problem.Current();

        // At the exact threshold, the failures of one more run cost just what that run is worth. The twin's threshold is where it expects them to.
        var run = new Run(facts.Machine, best.LotSize, best.LotsPerInspection, facts.Control);
        var shape = problem.ShapeRate * run.RunningTime;
        var (exact, prospect) = (configured.Prior.ProgressAt(best.PmThreshold), Prospect.Of(run, belief, limit));
        var worth = new Prospect(run, new SkewedLevel(shape * scale, Math.Sqrt(shape) * scale, shape), limit).FailureCost(exact, best.CostRate);
        var isInterior = exact > 1e-3 * limit && exact < (1 - 1e-6) * limit && worth > 0;
        var threshold = isInterior ? Prospect.FirstWhere(progress => prospect.FailureCost(progress, best.CostRate) >= worth, exact / 2, limit) : exact;

        // Under a cap, or at a bound, the threshold is no such balance, and the run's worth is that of its time.
        var isBalance = isInterior && !(best.FailureProbability >= 0.999 * configured.Maintenance.MaxFailureProbability);
        return new WearPlan(best.LotSize, best.LotsPerInspection, configured.ReadingAt(threshold))
        {
            Best = best,
            Rules = new FixedRules(run, threshold),
            OneMore = (run, prospect.FailureCost(facts.Progress, best.CostRate) + (isBalance ? -worth : run.Running(best.CostRate))),
            SavingRate = current?.CostRate - best.CostRate,
            Warnings = [.. ThresholdWarnings.For(problem, best, current)],
        };
    }

    private WearPlan ForAnyWear(WearFacts facts)
    {
        var solved = _byRules.Rules(facts);
        var (plan, life) = (_byRules.Plan(facts, solved), solved.Totals);
        return plan with
        {
            Best = new ThresholdPlan(plan.LotSize, plan.PmThreshold, plan.LotsPerInspection, life.CostRate, life.Failures, life.Duration, life.Cost.Times(1 / life.Duration)),
            Warnings = [.. WearWarnings.For(facts.Machine, life.Failures, solved.Current?.Failures)],
        };
    }
}
