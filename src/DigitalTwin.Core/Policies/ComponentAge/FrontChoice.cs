using DigitalTwin.Core.Policies.Ageing;

namespace DigitalTwin.Core.Policies.ComponentAge;

/// <summary>The recommended point of a front, and what a planner should know before trusting it.</summary>
internal static class FrontChoice
{
    public const string NothingWorks = "No plan lets this machine make anything: at every critical age, "
        + "stops take all of the time or SpeedLoss takes all of Production:Rate. "
        + "Check that AgeStep, the scales, the durations and SpeedLoss are in the machine's TimeUnit.";

    public static AgePlan From(ParetoFront front, ComponentAgeOptions machine)
    {
        var allowed = front.Points.Where(point => point.TotalCost <= (machine.Budget ?? double.PositiveInfinity))
            .DefaultIfEmpty(front.Points[0])
            .ToList();
        return machine.Choose switch
        {
            FrontRule.LowestCost => allowed[0],
            FrontRule.HighestProfit => allowed[^1],
            _ => allowed.MaxBy(point => point.Profit - point.TotalCost)!,
        };
    }

    /// <summary>Age brings no more failures, slowness or scrap, so no age is best and the search has only run into MaxAge.</summary>
    public static bool IsRepairOnly(ComponentOptions component, ComponentPlan plan, ComponentAgeOptions machine) =>
        component is { Shape: <= 1, SpeedLoss: 0 } && machine.Quality.DefectRateShifted == 0 && plan.CriticalAge >= machine.AgeCount * machine.AgeStep;

    public static IEnumerable<Warning> Warnings(ParetoFront front, AgePlan best, ComponentAgeOptions machine)
    {
        if (best.TotalCost > machine.Budget)
        {
            yield return new(
                "budget-unreachable",
                $"No plan costs as little as the Budget of {machine.Budget.Value.Show()}. This is the cheapest, "
                + $"at {best.TotalCost.Show()}.");
        }

        foreach (var (component, plan) in machine.Components.Zip(best.Components))
        {
            if (component.Shape <= 1)
            {
                var flat = HazardWarnings.NotRising(component.Name, component.Shape.Value);
                if (IsRepairOnly(component, plan, machine))
                {
                    yield return flat with
                    {
                        Message = $"{flat.Message} Only repair it. The figures still include a stop at MaxAge, which every plan has; "
                            + "a higher MaxAge makes its share smaller.",
                    };
                    continue;
                }

                yield return flat with { Message = $"{flat.Message} Its stops below MaxAge, if any, are for the sake of speed and scrap." };
            }

            if (plan.CriticalAge >= machine.AgeCount * machine.AgeStep)
            {
                yield return new(
                    "at-max-age",
                    $"The critical age of {plan.Name} is the highest that MaxAge allows. Maintaining it later, "
                    + "or only repairing it, may be better still.");
            }
            else if (plan.CriticalAge <= machine.AgeStep)
            {
                yield return new(
                    "at-min-age",
                    $"The critical age of {plan.Name} is the lowest that AgeStep allows. A smaller step may give a better plan.");
            }

            if (plan.Intervals == machine.MaxIntervals && plan.Intervals > 1)
            {
                yield return new(
                    "at-max-intervals",
                    $"Only MaxIntervals makes the plan replace {plan.Name}: "
                    + $"PMs that remove {component.PmEffectiveness.ShowPercent()} of its ageing are the better buy.");
            }
        }

        if (!front.IsExact)
        {
            yield return new(
                "search-not-exact",
                "The exact front is too large to search, so this one is thinned. "
                + "Its points are real plans with their true figures, but slightly better ones may lie between them.");
        }
    }
}
