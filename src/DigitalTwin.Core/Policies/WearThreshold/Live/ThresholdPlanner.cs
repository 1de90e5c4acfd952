using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Wear.Forecasting;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Core.Policies.Wear.Rules;
using DigitalTwin.Core.Policies.WearThreshold.Search;

namespace DigitalTwin.Core.Policies.WearThreshold.Live;

/// <summary>The live plan of <c>wear-threshold</c>: one lot size for the whole life, and a threshold that follows what is known of this life.</summary>
internal sealed class ThresholdPlanner(WearThresholdOptions configured, WearState state) : IWearPlanner
{
    /// <summary>A relative error of the rate beyond this should change the lot size, and not only the threshold; an empirical choice.</summary>
    private const double KnownRate = 0.12;

    /// <summary>A threshold below this share of the limit means a PM after every run, and one above <see cref="HighestInterior"/> means none.</summary>
    private const double LowestInterior = 1e-3;
    private const double HighestInterior = 1 - 1e-6;

    /// <summary>A plan whose risk is this share of the cap is held there by it.</summary>
    private const double OnCap = 0.999;

    /// <summary>The relative steps to which the mean rate and the scale are rounded. See <see cref="RoundedMachine"/>.</summary>
    private const double RateStep = 0.005;
    private const double ScaleStep = 0.01;

    private readonly RulePlanner _byRules = new(configured, configured.ProcessControl, SingleRunSearch.Solve);
    private Exact? _exact;

    /// <summary>Before any wear is measured the plan is the configured one, as <c>solve</c> prints it.</summary>
    public PlannerResult Plan(PlannerInputs inputs) =>
        inputs.Belief is { IsPlain: true } and ({ Confidence: Confidence.Prior } or { RateVariance: < KnownRate * KnownRate })
        ? ForPlainWear(inputs)
        : ForAnyWear(inputs);

    /// <summary>The exact optimum of the estimated gamma process, with its threshold moved for what is not known for sure.</summary>
    private PlannerResult ForPlainWear(PlannerInputs inputs)
    {
        var (belief, limit) = (inputs.Belief, inputs.Machine.Wear.Limit);
        var (machine, best, current) = Solve(inputs);
        var run = new Run(inputs.Machine, CandidateRuns.Near(inputs.Machine, best.LotSize, 1).LotSize, best.LotsPerInspection, inputs.Control);
        var (scale, mean) = (machine.Wear.Scale!.Value, machine.Prior.MeanRate!.Value * run.RunningTime);

        // An uncertain rate and present wear widen the increment, and the rate skews it too: these are the cumulants of a lognormal mixture of gammas.
        var rateVariance = mean * mean * belief.RateVariance;
        var variance = mean * scale + rateVariance + Math.Pow(belief.ProgressDeviation, 2);
        var increment = ShiftedGamma.WithMoments(mean, variance, 2 * mean * scale * scale + 3 * rateVariance * (scale + rateVariance / mean));

        // At the exact threshold, the failures of one more run cost just what that run is worth. The twin's threshold is where it expects them to.
        var (exact, lookahead) = (configured.Prior.ProgressAt(best.PmThreshold), new RunLookahead(run, increment, limit));
        var worth = new RunLookahead(run, new ShiftedGamma(mean, Math.Sqrt(mean * scale), mean / scale), limit).FailureCost(exact, best.CostRate);
        var isInterior = exact > LowestInterior * limit && exact < HighestInterior * limit && worth > 0;
        var threshold = isInterior
            ? RunLookahead.FirstWhere(progress => lookahead.FailureCost(progress, best.CostRate) >= worth, exact / 2, limit)
            : exact;

        // A machine that has not run since its maintenance is never due, whatever level it starts from.
        threshold = belief.Age > 0 ? threshold : Math.Max(threshold, inputs.Progress + Rounding.Slack * limit);

        // Under a cap, or at a bound, the threshold is no such balance, and the run's worth is that of its time.
        var isBalance = isInterior && !(best.FailureProbability >= OnCap * configured.Maintenance.MaxFailureProbability);
        return new PlannerResult(run.LotSize, best.LotsPerInspection, inputs.Machine.ReadingAt(threshold))
        {
            Best = best,
            Rules = new FixedRules(run, threshold),
            OneMore = (run, lookahead.FailureCost(inputs.Progress, best.CostRate) + (isBalance ? -worth : run.Running(best.CostRate))),
            Balance = new RunBalance(best.CostRate, (isInterior ? worth : -run.Running(best.CostRate)) / run.RunningTime),
            SavingRate = current?.CostRate - best.CostRate,
            Warnings = [.. WearWarnings.For(machine, best.FailureProbability, current?.FailureProbability)],
        };
    }

    private Exact Solve(PlannerInputs inputs)
    {
        var rounded = RoundedMachine.Of(configured, configured.ProcessControl, inputs);
        var wear = rounded.Machine.Wear;
        var scale = RoundedMachine.Round(Math.Max(inputs.Belief.Scale, wear.Limit / LifeModel.SteadiestLimit), wear.Scale ?? wear.Limit, ScaleStep);
        var anchor = configured.Prior.MeanRate ?? wear.Limit * configured.Production.Rate / configured.Production.MaxLot;
        var rate = RoundedMachine.Round(inputs.Belief.MeanRate, anchor, RateStep);
        var machine = (WearThresholdOptions)rounded.Machine with
        {
            Wear = wear with { Scale = scale, ShapeRate = rate / scale },
            ProcessControl = rounded.Control,
        };
        if (machine != _exact?.Machine)
        {
            // The answer always comes from the stored warm start, so a twin that was reloaded finds the same one to the last digit.
            var problem = new ThresholdProblem(machine);
            var (best, warmStart) = ThresholdSearch.Run(problem, state.WarmStartState);
            best = ReferenceEquals(warmStart, state.WarmStartState) ? best : ThresholdSearch.Run(problem, warmStart).Best;
            _exact = new Exact(machine, best, problem.Current());
            state.WarmStartState = warmStart;
        }

        return _exact;
    }

    private PlannerResult ForAnyWear(PlannerInputs inputs)
    {
        var solved = _byRules.Rules(inputs);
        var (plan, life) = (_byRules.Plan(inputs, solved), solved.Totals);
        return plan with
        {
            Best = new WearPlan(plan.LotSize, plan.PmThreshold, plan.LotsPerInspection, life.CostRate, life.Failures, life.Duration, life.Breakdown),
            Warnings = [.. WearWarnings.For(inputs.Machine, life.Failures, solved.Current?.Failures)],
        };
    }

    private sealed record Exact(WearThresholdOptions Machine, WearPlan Best, WearPlan? Current);
}
