using DigitalTwin.Core.Policies.Ageing;

namespace DigitalTwin.Core.Policies.ComponentAge.Live;

/// <summary>The cost of following a plan for one horizon, from where each component is in its life.</summary>
internal static class AgeForecaster
{
    /// <param name="beliefs">One for each of the machine's components.</param>
    public static CostForecast Forecast(ComponentAgeOptions machine, ComponentBelief[] beliefs, AgePlan plan)
    {
        var model = new AgeCostModel(machine);
        Future Draw(Random random)
        {
            var (lives, stops) = (new ComponentLife[beliefs.Length], new StopRates[beliefs.Length]);
            List<ComponentLife> today = [];
            foreach (var (index, belief) in beliefs.Index())
            {
                var hazard = belief.Failures!.Draw(random);
                var component = belief.Learned with { Shape = hazard.Shape, Scale = hazard.Scale };
                var chosen = plan.Components[index];
                ComponentLife[] stages = [.. ComponentLife.UpTo(component, chosen.CriticalAge, chosen.Intervals, shortest: 0)];

                // An overdue replacement is still to be paid for.
                var now = Math.Min(belief.SinceNew, stages[^1].Length * (1 - Rounding.Slack));
                var (before, after) = (StopsBy(now, component, stages), StopsBy(now + machine.Horizon, component, stages));
                var failures = MonteCarloForecast.Count(random, after.Failures - before.Failures);
                lives[index] = stages[^1];
                today.AddRange(machine.Current is null ? [] : [model.LifeToday(component)]);
                stops[index] = new StopRates(
                    (after.Pms - before.Pms) / machine.Horizon,
                    failures / machine.Horizon,
                    (after.Replacements - before.Replacements) / machine.Horizon);
            }

            var costs = model.Evaluate(lives, stops).CostBreakdown;
            return new Future(
                [costs.Monitoring, costs.Preventive, costs.Repair, costs.Replacement, costs.LostProduction, costs.Defects],
                machine.Current is null ? null : model.Evaluate(today).TotalCost - model.Evaluate(lives).TotalCost);
        }

        static AgeCosts Named(double[] parts) => new(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]);

        var reach = model.Current()?.Components.Zip(plan.Components, (today, planned) => today.CriticalAge / planned.CriticalAge).Max() ?? 1;
        return MonteCarloForecast.Forecast(machine.Horizon, Draw, Named, reach);
    }

    /// <summary>The stops expected within a running time from new.</summary>
    /// <param name="stages">The life as far as the end of each interval.</param>
    private static (double Pms, double Failures, double Replacements) StopsBy(double time, ComponentOptions component, ComponentLife[] stages)
    {
        // A stop that falls at this very time is counted, whichever way the two were rounded.
        time *= 1 + Rounding.Slack / 2;
        var life = stages[^1];
        var lives = Math.Floor(time / life.Length);
        var rest = Math.Clamp(time - lives * life.Length, 0, life.Length);
        var pms = Math.Min(stages.Length - 1, stages.Count(stage => stage.Length <= rest));
        var hazard = new ComponentHazard(component.Hazard()!, component.BaseFailureRate);

        // The interval that is under way is counted whole, less the failures of the part that is still to come.
        var age = Math.Max(0, life.CriticalAge - (stages[pms].Length - rest));
        var toCome = hazard.Failures(life.CriticalAge) - hazard.Failures(age);
        return (lives * (life.Intervals - 1) + pms, lives * life.Failures + stages[pms].Failures - toCome, lives);
    }
}
