using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.WearCycle.Live;

namespace DigitalTwin.Core.Policies.WearCycle;

/// <summary>Products in turn on one wearing machine: one cycle time, and a PM threshold before each product.</summary>
internal sealed class WearCyclePolicy() : Policy<WearCycleOptions, WearCycleState, WearCyclePlan>("wear-cycle")
{
    public override Solution<WearCyclePlan> Solve(WearCycleOptions options)
    {
        if (options.Wear.ShapeRate is null)
        {
            return WearWarnings.NothingKnown<WearCyclePlan>(Name);
        }

        var search = new WearCycleSearch(options);
        var (best, current) = (search.Best(), search.Current());
        var unit = options.WearUnit is { } named ? $" {named}" : "";
        var (first, last) = (best.Products.Min(lot => lot.PmThreshold).Show(), best.Products.Max(lot => lot.PmThreshold).Show());
        var levels = first == last ? first : $"its own threshold, from {first} to {last}";
        return new Solution<WearCyclePlan>
        {
            Policy = Name,
            Summary = $"Make each product once every {options.TimeUnit.Show(best.CycleTime)}, and do a PM before it once wear reaches {levels}{unit}."
                + Solution.Saving(best, current),
            Best = best,
            Current = current,
            Warnings = [.. Warnings(options, best)],
        };
    }

    public static IEnumerable<Warning> Warnings(WearCycleOptions machine, WearCyclePlan best) =>
        WearWarnings.For(machine.Making(machine.Products[0]), best.FailureProbability, null, offersCap: false)
            .Concat(machine.Current?.CycleTime < machine.ShortestCycle
            ? [new("current-overruns", "Current:CycleTime leaves too little time for the set-ups and a stop, and its cost leaves that out.")]
            : []);

    protected override IMachineModel CreateModel(WearCycleOptions options, WearCycleState state) => new WearCycleModel(options, state);
}
