using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Policies.ComponentAge.Live;

/// <summary>A component's next PM or replacement, and the running time until each.</summary>
/// <param name="Age">The effective age now.</param>
/// <param name="DueIn">0 once it is due.</param>
internal sealed record NextStop(string Name, double Age, double CriticalAge, MaintenanceKind Work, double DueIn, double ReplacementIn)
{
    /// <summary>
    /// The stop is a replacement if it comes in the last half interval of the planned life, or later. On schedule that is the
    /// last of the intervals; and a PM done early does not use one up, nor a missed one stretch the life.
    /// </summary>
    public static NextStop For(ComponentBelief component, double criticalAge, int intervals)
    {
        var effectiveness = component.Learned.PmEffectiveness;
        var life = Enumerable.Range(0, intervals).Sum(interval => criticalAge * Math.Pow(effectiveness, interval));
        return At(component, criticalAge, life, lastInterval: criticalAge * Math.Pow(effectiveness, intervals - 1), intervals);
    }

    /// <summary>Under today's practice, which may go by the time since the last stop. Its critical age is then the age that this stop comes at.</summary>
    public static NextStop For(ComponentBelief component, ComponentPractice practice) => practice.PmInterval is { } interval
        ? At(component, component.Age - component.SincePm + interval, practice.Intervals * interval, interval, practice.Intervals)
        : For(component, practice.CriticalAge!.Value, practice.Intervals);

    private static NextStop At(ComponentBelief component, double criticalAge, double life, double lastInterval, int intervals)
    {
        var dueIn = component.Age >= criticalAge * (1 - Rounding.Slack) ? 0 : criticalAge - component.Age;
        var lifeLeft = life - component.SinceNew;
        return intervals == 1 || lifeLeft - dueIn <= lastInterval / 2
            ? new NextStop(component.Learned.Name, component.Age, criticalAge, MaintenanceKind.Replacement, dueIn, ReplacementIn: dueIn)
            : new NextStop(component.Learned.Name, component.Age, criticalAge, MaintenanceKind.Preventive, dueIn, ReplacementIn: lifeLeft);
    }
}
