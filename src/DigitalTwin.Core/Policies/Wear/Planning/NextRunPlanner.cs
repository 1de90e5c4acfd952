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

    public PlannerResult Plan(PlannerInputs inputs)
    {
        var (belief, machine) = (inputs.Belief, inputs.Machine);
        var plan = usual.Plan(inputs with { Belief = belief.AsUsual() });
        if ((belief.IsUsual && inputs.Quantity is null) || plan is not { OneMore: var (planned, extraCost), Balance: { } balance })
        {
            return plan;
        }

        // Where lots vary with the wear, a hard product gets a shorter one.
        var (limit, start, threshold) = (machine.Wear.Limit, belief.Process.Start, machine.Prior.ProgressAt(plan.PmThreshold));
        var shorter = plan.Rules is { Runs.Count: > 1 } ? Math.Min(1, planned.RunningTime / belief.Effective(planned.RunningTime)) : 1;
        var run = inputs.Quantity is { } quantity ? new Run(machine, quantity, 1, inputs.Control)
            : shorter < 1 ? CandidateRuns.Near(machine, shorter * planned.LotSize, planned.Lots)
            : planned;
        var risk = belief.FailureRiskFrom(run.RunningTime);
        var next = new RunLookahead(run, belief.Increment(run.RunningTime), limit, risk);
        double Due(Func<double, double> lossAt) => RunLookahead.FirstWhere(progress => lossAt(progress) >= 0, Math.Min(start, inputs.Progress), limit);

        if (belief.IsBeforeOnset)
        {
            // The risk is then that of age, and not of the wear.
            var worth = Math.Max(balance.WorthRate * belief.Effective(run.RunningTime), 0);
            extraCost = next.FailureCost(inputs.Progress, balance.CostRate, balance.Penalty) - worth;
            threshold = extraCost > 0 && belief.IsOnsetNearerThanWhenNew ? Math.Min(threshold, inputs.Progress - Rounding.Slack * limit) : threshold;
        }
        else
        {
            var loss = Loss(next, belief.Effective(run.RunningTime), balance, start);
            var asPlanned = Loss(RunLookahead.Of(planned, belief.AsUsual(), limit), planned.RunningTime, balance, start);

            // A plan's threshold allows for the lots that it would choose later, which an order of a given size leaves no room for.
            var moved = Due(loss) + (inputs.Quantity is null ? threshold - Due(asPlanned) : 0);
            (threshold, extraCost) = (risk(start) > Hopeless ? Math.Min(threshold, moved) : moved, loss(inputs.Progress));
        }

        threshold = Math.Clamp(threshold, Rounding.Slack * limit, limit);
        threshold = belief.Age > 0 ? threshold : Math.Max(threshold, inputs.Progress + Rounding.Slack * limit);
        return plan with
        {
            LotSize = inputs.Quantity is null && shorter < 1 ? CandidateRuns.Near(machine, shorter * plan.LotSize, 1).LotSize : plan.LotSize,
            PmThreshold = machine.ReadingAt(threshold),
            OneMore = (run, extraCost),
            Warnings = inputs.Quantity is not null && !belief.IsBeforeOnset && risk(start) > Hopeless ? [.. plan.Warnings, TooLong(run, plan)] : plan.Warnings,
        };
    }

    /// <summary>What a run is expected to cost more if it is made before a PM than after one, by the present progress.</summary>
    /// <param name="effectiveTime">The wear that it uses up, as time in the usual conditions. That much of the next life is saved.</param>
    private static Func<double, double> Loss(RunLookahead run, double effectiveTime, RunBalance balance, double start)
    {
        var worth = balance.WorthRate * effectiveTime + run.FailureCost(start, balance.CostRate, balance.Penalty);
        return progress => run.FailureCost(progress, balance.CostRate, balance.Penalty) - worth;
    }

    private static Warning TooLong(Run order, PlannerResult plan) => new(
        "order-too-long",
        $"Even after a PM, the machine would probably fail before it has made the order of {order.LotSize.Show()}. "
        + $"Split the order, and inspect after at most {(plan.LotSize * plan.LotsPerInspection).Show()}.");
}
