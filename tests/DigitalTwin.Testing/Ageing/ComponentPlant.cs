using DigitalTwin.Core.Policies.ComponentAge;
using DigitalTwin.Core.Policies.ComponentAge.Live;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation;

namespace DigitalTwin.Testing.Ageing;

/// <summary>How a simulated component-age machine stands after so much running under its twin's advice.</summary>
/// <param name="Excess">What the last plan truly loses of profit less cost, as a share of the best plan's cost.</param>
/// <param name="Covered">The share of the intervals of shapes and scales that hold the truth.</param>
internal sealed record ComponentPlant(Advice Advice, double Excess, double Covered)
{
    public static ComponentPlant Run(Machine believed, Machine truth, int seed, double runningTime)
    {
        var (options, twin) = ((ComponentAgeOptions)truth.Options, new Twin(believed));
        var advice = ClosedLoop.Run(twin, SimulatedMachines.Create(options, seed)).First(_ => twin.State.Clock.Hours >= runningTime);
        var (best, advised) = ((AgePlan)truth.Policy.Solve(options).Best!, (AgePlan)advice.Decision.Best!);
        var plan = new AgeCostModel(options)
            .Evaluate([.. options.Components.Zip(advised.Components, (part, chosen) => ComponentLife.Of(part, chosen.CriticalAge, chosen.Intervals))]);
        var covered = options.Components.Zip(((AgeEstimate)advice.Decision.Estimate).Components)
            .SelectMany(each => new[] { each.Second.ShapeInterval.Holds(each.First.Shape), each.Second.ScaleInterval.Holds(each.First.Scale) });
        return new(advice, (best.Profit - best.TotalCost - (plan.Profit - plan.TotalCost)) / best.TotalCost, covered.Average(holds => holds ? 1 : 0));
    }

    /// <summary>The example's machine, with every part so many of its scales old.</summary>
    /// <param name="hadPms">Whether that age is what PMs have left, and not all gained since the last.</param>
    public static Machine Aged(double scales, bool hadPms = false) => Machines.Example(
        "component-age",
        [
            .. ((ComponentAgeOptions)Machines.Example("component-age").Options).Components.SelectMany((part, index) => new[]
            {
                $"Components:{index}:StartAge={(hadPms ? 0 : scales * part.Scale)}",
                $"Components:{index}:StartLife={scales * part.Scale / (hadPms ? 1 - part.PmEffectiveness : 1)}",
            }),
        ]);
}
