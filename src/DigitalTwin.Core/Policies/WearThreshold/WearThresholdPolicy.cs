using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Core.Policies.WearThreshold.Live;
using DigitalTwin.Core.Policies.WearThreshold.Search;

namespace DigitalTwin.Core.Policies.WearThreshold;

/// <summary>One lot size and one PM threshold, chosen together for the lowest long-run cost.</summary>
internal sealed class WearThresholdPolicy() : Policy<WearThresholdOptions, WearState, WearPlan>("wear-threshold", WearState.Name)
{
    public override Solution<WearPlan> Solve(WearThresholdOptions options)
    {
        if (options.Wear.ShapeRate is null)
        {
            return WearWarnings.NothingKnown<WearPlan>(Name);
        }

        var problem = new ThresholdProblem(options);
        var (best, _) = ThresholdSearch.Run(problem);
        var current = problem.Current();
        var summary =
            $"Inspect after {WearReasons.Run(options, best.LotSize, best.LotsPerInspection)}, "
            + $"and do a PM once wear reaches {best.PmThreshold.ShowIn(options.WearUnit)}.";
        return new Solution<WearPlan>
        {
            Policy = Name,
            Summary = summary + Solution.Saving(best, current),
            Best = best,
            Current = current,
            Warnings = [.. ThresholdWarnings.For(problem, best, current)],
        };
    }

    protected override ISolution<IPlan> AsPublished(WearThresholdOptions options, Solution<WearPlan> solution) => new Solution<IPlan>
    {
        Policy = Name,
        Summary = solution.Summary,
        Best = solution.Best?.AsPublished(options),
        Current = solution.Current?.AsPublished(options),
        Warnings = solution.Warnings,
    };

    protected override IMachineModel CreateModel(WearThresholdOptions options, WearState state) =>
        new WearMachineModel(options, options.ProcessControl, state, new InspectionAwarePlanner(options, state));
}
