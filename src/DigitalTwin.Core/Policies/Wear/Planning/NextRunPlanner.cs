using DigitalTwin.Core.Estimation.Wear.Onsets;
using DigitalTwin.Core.Policies.Wear.Rules;

namespace DigitalTwin.Core.Policies.Wear.Planning;

/// <summary>
/// Fits a plan to the run that is really next. Plans are solved for the usual mix of products and an exact failure level. Where the next order is
/// harder, softer or of another size, or the level is uncertain, the threshold moves as far as the point at which one more run stops paying does.
/// </summary>
/// <remarks>That point is the one-step lookahead rule of optimal stopping (Ross, "Applied Probability Models with Optimization Applications", 6.5).</remarks>
internal sealed class NextRunPlanner(IWearPlanner usual) : IWearPlanner
{
    /// <summary>An order is too long if even a new machine fails in it with this probability.</summary>
    private const double Hopeless = 0.5;

    // A long order is also judged by its first parts: the planned run, and up to this many more, each this much longer than the last.
    private const double PartGrowth = 1.4;
    private const int MostParts = 12;

    /// <summary>No life is excused for reading flat beyond this share of the way to failure; an empirical choice.</summary>
    private const double HighestFlat = 0.7;

    public PlannerResult Plan(PlannerInputs inputs) => Fit(usual.Plan(inputs with { Belief = inputs.Belief.AsUsual() }), inputs);

    public static PlannerResult Fit(PlannerResult plan, PlannerInputs inputs)
    {
        var (belief, machine) = (inputs.Belief, inputs.Machine);
        if ((belief.IsUsual && inputs.Quantity is null) || plan is not { OneMore: var (planned, _), Balance: { } balance })
        {
            return plan;
        }

        // Where lots vary with the wear, a hard product gets a shorter one.
        var shorter = plan.Rules is { Runs.Count: > 1 } && inputs.Quantity is null ? planned.RunningTime / belief.Effective(planned.RunningTime) : 1;
        var run = inputs.Quantity is { } quantity ? new Run(machine, quantity, 1, inputs.Control)
            : shorter < 1 ? CandidateRuns.Near(machine, shorter * planned.LotSize, planned.Lots)
            : planned;
        var (limit, threshold) = (machine.Wear.Limit, machine.Prior.ProgressAt(plan.PmThreshold));
        (threshold, var extraCost) = belief.IsBeforeOnset ? BeforeOnset(inputs, run, balance, threshold) : Wearing(inputs, run, planned, balance, threshold);
        threshold = Math.Clamp(threshold, Rounding.Slack * limit, limit);
        threshold = belief.Age > 0 ? threshold : Math.Max(threshold, inputs.Progress + Rounding.Slack * limit);
        var isTooLong = inputs.Quantity is not null && !belief.IsBeforeOnset && belief.FailureRiskFrom(run.RunningTime)(belief.Process.Start) > Hopeless;
        return plan with
        {
            LotSize = shorter < 1 ? CandidateRuns.Near(machine, shorter * plan.LotSize, 1).LotSize : plan.LotSize,
            PmThreshold = machine.ReadingAt(threshold),
            OneMore = (run, extraCost),
            Warnings = isTooLong ? [.. plan.Warnings, SplitIt(run, plan)] : plan.Warnings,
        };
    }

    /// <summary>The risk is then that of age. Lives read flat at levels of their own, so the threshold is kept clear of this one's.</summary>
    private static (double Threshold, double ExtraCost) BeforeOnset(PlannerInputs inputs, Run run, RunBalance balance, double threshold)
    {
        var (belief, limit) = (inputs.Belief, inputs.Machine.Wear.Limit);
        var extraCost = Lookahead(inputs, run).FailureCost(inputs.Progress, balance.CostRate, balance.Penalty)
            - Math.Max(0, balance.WorthRate * belief.Effective(run.RunningTime));
        var clear = Math.Min(inputs.Progress + Onset.LeastRise(inputs.Progress, limit), double.Lerp(belief.Process.Start, limit, HighestFlat));
        var isTooOld = extraCost > 0 && belief.IsOnsetNearerThanWhenNew;
        return (isTooOld ? Math.Min(threshold, inputs.Progress - Rounding.Slack * limit) : Math.Max(threshold, clear), extraCost);
    }

    /// <summary>
    /// A plan's threshold allows for the lots that it would choose later, which an order of a given size leaves no room for. An order so long that a PM
    /// could not save it still gets the PM that its first part would.
    /// </summary>
    private static (double Threshold, double ExtraCost) Wearing(PlannerInputs inputs, Run run, Run planned, RunBalance balance, double threshold)
    {
        var (belief, limit, start) = (inputs.Belief, inputs.Machine.Wear.Limit, inputs.Belief.Process.Start);
        double Due(Func<double, double> loss) => RunLookahead.FirstWhere(progress => loss(progress) >= 0, Math.Min(start, inputs.Progress), limit);

        var losses = Enumerable.Range(0, MostParts).Select(part => planned.Lots * planned.LotSize * Math.Pow(PartGrowth, part))
            .TakeWhile(items => items < inputs.Quantity)
            .Select(items => new Run(inputs.Machine, items, 1, inputs.Control))
            .Append(run)
            .Select(part => Loss(Lookahead(inputs, part), belief.Effective(part.RunningTime), balance, start))
            .ToList();
        var shift = inputs.Quantity is not null ? 0
            : threshold - Due(Loss(RunLookahead.Of(planned, belief.AsUsual(), limit), planned.RunningTime, balance, start));
        return (losses.Min(Due) + shift, losses.Max(loss => loss(inputs.Progress - shift)));
    }

    private static RunLookahead Lookahead(PlannerInputs inputs, Run run) =>
        new(run, inputs.Belief.Increment(run.RunningTime), inputs.Machine.Wear.Limit, inputs.Belief.FailureRiskFrom(run.RunningTime));

    /// <summary>What a run is expected to cost more if it is made before a PM than after one, by the present progress.</summary>
    /// <param name="effectiveTime">The wear that it uses up, as time in the usual conditions. That much of the next life is saved.</param>
    private static Func<double, double> Loss(RunLookahead run, double effectiveTime, RunBalance balance, double start)
    {
        var worth = balance.WorthRate * effectiveTime + run.FailureCost(start, balance.CostRate, balance.Penalty);
        return progress => run.FailureCost(progress, balance.CostRate, balance.Penalty) - worth;
    }

    private static Warning SplitIt(Run order, PlannerResult plan) => new(
        "order-too-long",
        $"Even after a PM, the machine would probably fail before it has made the order of {order.LotSize.Show()}. "
        + $"Split the order, and inspect after at most {(plan.LotSize * plan.LotsPerInspection).Show()}.");
}
