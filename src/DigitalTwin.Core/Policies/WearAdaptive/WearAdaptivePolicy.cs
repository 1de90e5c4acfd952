using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Core.Policies.WearThreshold;
using DigitalTwin.Core.Policies.WearThreshold.Search;

namespace DigitalTwin.Core.Policies.WearAdaptive;

/// <summary>The next lot size, the next inspection and the PM all depend on the state just measured.</summary>
internal sealed class WearAdaptivePolicy() : Policy<WearMachineOptions, WearState, WearPlan>("wear-adaptive", WearState.Name)
{
    public override Solution<WearPlan> Solve(WearMachineOptions options)
    {
        if (options.Wear.ShapeRate is null)
        {
            return WearWarnings.NothingKnown<WearPlan>(Name);
        }

        var problem = new ThresholdProblem(new WearThresholdOptions(options));
        var (fixedPlan, current) = (ThresholdSearch.Run(problem).Best, problem.Current());
        var best = AdaptiveSearch.Solve(problem, fixedPlan);
        var last = best.Rules!.Last(rule => rule.LotSize is not null);
        var summary = $"Inspect a new machine after {WearReasons.Lots(best.LotSize, best.LotsPerInspection)}"
            + (last == best.Rules![0] ? "" : $" and a worn one after {WearReasons.Lots(last.LotSize!.Value, last.LotsPerInspection!.Value)}")
            + $", and do a PM once wear reaches {best.PmThreshold.ShowIn(options.WearUnit)}.";
        return new Solution<WearPlan>
        {
            Policy = Name,
            Summary = summary + Solution.Saving(best, current),
            Best = best,
            Current = current,
            Warnings = [.. WearWarnings.For(options, best.FailureProbability, current?.FailureProbability)],
        };
    }

    protected override IMachineModel CreateModel(WearMachineOptions options, WearState state) =>
        new WearMachineModel(options, null, state, new AdaptivePlanner(options));
}
