using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Policies.Ageing;

/// <summary>The stretch of running from one PM to the next, of a machine or a component. Times are in the machine's unit, and count from the last PM.</summary>
/// <param name="Life">See <see cref="PmNeed.Life"/>.</param>
/// <param name="Planned">The time at which the policy does the PM.</param>
/// <param name="Cost">The expected cost of running up to a time.</param>
/// <param name="Failures">The expected failures up to a time.</param>
internal sealed record PmStretch(double Life, double Age, double Planned, StopOptions Pm, Func<double, double> Cost, Func<double, double> Failures)
{
    public MaintenanceKind Work { get; init; } = MaintenanceKind.Preventive;

    public string? Component { get; init; }
}

/// <summary>
/// The outlook of a policy that goes by age. With M(t) the cost of running for t since the last PM, and T the planned time, running on for Δ from age a
/// costs M(a + Δ) - M(a) - M'(T)·Δ: at the best T the marginal cost equals the long-run cost rate, which is what putting off all later PMs saves.
/// </summary>
/// <remarks>Wildeman, Dekker and Smit, "A dynamic policy for grouping maintenance activities" (1997): the penalty function of a long-term shift.</remarks>
/// <param name="meanwhile">What is to be done apart from the PM, as a sentence.</param>
internal sealed class AgeOutlook(TimeUnit unit, Func<IEnumerable<PmStretch>> stretches, Func<string> meanwhile) : IPmOutlook
{
    /// <summary>The relative step of the central differences. It is wide, as some costs come from a quadrature.</summary>
    private const double Step = 0.02;

    /// <summary>A flatter cost has no best time to speak of, and a steeper one is a deadline either way.</summary>
    private const double LowestPower = 1.2;
    private const double HighestPower = 12;

    public Postponement Postponed(double time, string? component = null)
    {
        var all = stretches().ToList();
        var meant = component is not null ? all.FindAll(each => NameList.Key(each.Component ?? "") == NameList.Key(component))
            : all.FindAll(each => each.Age >= each.Planned) is [_, ..] due ? due
            : [.. all.OrderBy(each => each.Planned - each.Age).Take(1)];
        var cost = meant.Sum(each => each.Cost(each.Age + time) - each.Cost(each.Age) - Marginal(each) * time);
        return new Postponement(cost, 1 - Math.Exp(-meant.Sum(each => each.Failures(each.Age + time) - each.Failures(each.Age))));
    }

    public IReadOnlyList<PmNeed> Needs() => [.. stretches().Select(NeedOf)];

    public Decision WithoutTiming(Decision decision, double lead, bool isDue)
    {
        var rest = meanwhile();
        return decision with { Action = AdviceAction.Continue, Reason = isDue ? $"Until then, {char.ToLowerInvariant(rest[0])}{rest[1..]}" : rest };
    }

    private static double Marginal(PmStretch stretch) =>
        (stretch.Cost((1 + Step) * stretch.Planned) - stretch.Cost((1 - Step) * stretch.Planned)) / (2 * Step * stretch.Planned);

    /// <summary>
    /// The power law with the same curvature at T, and the PM cost T·M'(T) - M(T) at which T is the best time. A plan that also weighs lots or
    /// replacements so keeps its own timing. Where only today's practice asks for the PM, there is no such cost, and the configured one stands in.
    /// </summary>
    private PmNeed NeedOf(PmStretch stretch)
    {
        var (planned, atPlanned) = (stretch.Planned, stretch.Cost(stretch.Planned));
        var implied = planned * Marginal(stretch) - atPlanned;
        var curvature = (stretch.Cost((1 + Step) * planned) - 2 * atPlanned + stretch.Cost((1 - Step) * planned)) / (Step * Step);
        var need = new PmNeed
        {
            Work = stretch.Work,
            Component = stretch.Component,
            Life = stretch.Life,
            Duration = stretch.Pm.Duration * unit.Hours(),
            DueIn = (planned - stretch.Age) * unit.Hours(),
            PmCost = stretch.Pm.Cost,
            Cycle = planned * unit.Hours(),
        };
        return implied > Rounding.Slack * atPlanned ? need with { PmCost = implied, Power = Math.Clamp(curvature / implied, LowestPower, HighestPower) } : need;
    }
}
