using DigitalTwin.Core.Policies.Ageing;
using DigitalTwin.Core.Policies.ComponentAge.Live;

namespace DigitalTwin.Core.Policies.ComponentAge;

/// <summary>For each component, the age at which it has a PM and the number of PMs before it is replaced, trading cost against profit.</summary>
internal sealed class ComponentAgePolicy() : Policy<ComponentAgeOptions, AgeState, AgePlan>("component-age")
{
    public override Solution<AgePlan> Solve(ComponentAgeOptions options)
    {
        List<string> unknown = [.. options.Components.Where(component => component.Hazard() is null).Select(component => component.Name)];
        if (unknown.Count > 0)
        {
            return new Solution<AgePlan>
            {
                Policy = Name,
                Summary = "Not enough is known of its failures yet.",
                Best = null,
                Warnings = [HazardWarnings.Unknown(Phrases.And(unknown))],
            };
        }

        var model = new AgeCostModel(options);
        var front = FrontSearch.Run(model);
        var best = front.Points.Count > 0 ? FrontChoice.From(front, options) : throw new InputException(FrontChoice.NothingWorks);
        var current = model.Current();
        var gain = best.Profit - current?.Profit;
        var profit = gain is null or 0 ? "" : $" Its profit is {options.Site.Show(Math.Abs(gain.Value))} {(gain > 0 ? "higher" : "lower")}.";
        var summary = Summarise(best, options);
        return new Solution<AgePlan>
        {
            Policy = Name,
            Summary = summary + Solution.Saving(best, current) + profit,
            Best = best,
            Current = current,
            Front = front.Points,
            Warnings = [.. FrontChoice.Warnings(front, best, options)],
        };
    }

    protected override double Loss(ComponentAgeOptions options, AgePlan plan) => options.Choose switch
    {
        FrontRule.LowestCost => plan.TotalCost,
        FrontRule.HighestProfit when options.Costs.Margin > 0 => -plan.Profit,
        _ => plan.TotalCost - plan.Profit,
    };

    protected override IMachineModel CreateModel(ComponentAgeOptions options, AgeState state) => new AgeMachineModel(options, state);

    private static string Summarise(AgePlan best, ComponentAgeOptions options)
    {
        var repairOnly = options.Components.Zip(best.Components)
            .ToLookup(each => FrontChoice.IsRepairOnly(each.First, each.Second, options), each => each.Second);
        var maintained = Phrases.And([.. repairOnly[false].Select(plan => Describe(plan, options.TimeUnit))]);
        var repaired = Phrases.And([.. repairOnly[true].Select(plan => plan.Name)]);
        return ((maintained.Length > 0 ? $"Maintain {maintained}. " : "")
            + (repaired.Length > 0 ? $"Repair only: maintaining {repaired} by age does not pay." : "")).TrimEnd();
    }

    private static string Describe(ComponentPlan plan, TimeUnit unit)
    {
        var work = plan.Intervals == 1 ? "always by replacement" : $"{Phrases.Count(plan.Intervals - 1, "PM")}, then replacement";
        return $"{plan.Name} at an age of {unit.Show(plan.CriticalAge)} ({work})";
    }
}
