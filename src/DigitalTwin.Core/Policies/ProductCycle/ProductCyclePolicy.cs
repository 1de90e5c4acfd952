using DigitalTwin.Core.Estimation.Delays;
using DigitalTwin.Core.Policies.ProductCycle.Live;

namespace DigitalTwin.Core.Policies.ProductCycle;

/// <summary>Several products in turn: how many cycles, and at which changeovers to do a PM.</summary>
internal sealed class ProductCyclePolicy() : Policy<ProductCycleOptions, CycleState, CyclePlan>("product-cycle")
{
    public override Solution<CyclePlan> Solve(ProductCycleOptions options)
    {
        if (options.Defects is not { Rate: { } rate, DelayScale: { } scale })
        {
            return new Solution<CyclePlan>
            {
                Policy = Name,
                Summary = "Nothing is known of its defects yet.",
                Best = null,
                Warnings = [CycleWarnings.NoDefectParameters],
            };
        }

        var model = new CycleCostModel(options, new DelayTime(rate, options.Defects.DelayShape, scale));
        var (best, gap) = CycleSearch.Run(model);
        var current = model.Current();
        var pms = best.PmAfter.Count == best.Lots.Count ? "at every changeover" : $"after {Phrases.And(best.PmAfter)}";
        var summary = $"Run {Phrases.Count(best.Cycles, "cycle")} of {options.TimeUnit.Show(best.CycleLength)}, with a PM {pms}.";
        var idle = best.IdleTime is > 0 and var time ? $" The machine is idle for {options.TimeUnit.Show(time)} of each." : "";
        return new Solution<CyclePlan>
        {
            Policy = Name,
            Summary = summary + idle + Solution.Saving(best, current),
            Best = best,
            Current = current,
            Warnings = [.. CycleWarnings.For(model, best, gap), .. CycleWarnings.ForPms(model, best)],
        };
    }

    protected override IMachineModel CreateModel(ProductCycleOptions options, CycleState state) => new CycleMachineModel(options, state);
}
