namespace DigitalTwin.Core.Policies.ComponentAge;

/// <summary>One life of a component, from new to its replacement, under a critical age and a number of intervals.</summary>
/// <param name="Failures">Expected, over the life.</param>
/// <param name="InControl">The share of the life that comes before each interval's first failure.</param>
internal readonly record struct ComponentLife(
    double CriticalAge, int Intervals, double LastInterval, double Length, double Failures, double MeanAge, double InControl)
{
    public static ComponentLife Of(ComponentOptions component, double criticalAge, int intervals) =>
        UpTo(component, criticalAge, intervals, shortest: 0).Last();

    /// <summary>
    /// The lives of 1, 2, ... intervals. A PM removes a share ε of the age gained since the last, so interval m lasts
    /// w·ε^(m-1), and runs from w less that up to the critical age w.
    /// </summary>
    public static IEnumerable<ComponentLife> UpTo(ComponentOptions component, double criticalAge, int mostIntervals, double shortest)
    {
        var hazard = new ComponentHazard(component.Hazard()!, component.BaseFailureRate);
        var lengths = new List<double>();
        for (var length = criticalAge; lengths.Count < mostIntervals && length >= shortest * (1 - 1e-12); length *= component.PmEffectiveness)
        {
            lengths.Add(length);
        }

        // Going back from the critical age, each interval's time in control is a short span plus a share of the next one's.
        var (failures, inControl) = (new double[lengths.Count], new double[lengths.Count]);
        var atCritical = hazard.Failures(criticalAge);
        var (end, atEnd, later) = (criticalAge, atCritical, 0.0);
        for (var m = lengths.Count - 1; m >= 0; m--)
        {
            var start = criticalAge - lengths[m];
            var atStart = start < end ? hazard.Failures(start) : atEnd;
            inControl[m] = start < end ? hazard.TimeInControl(start, end, atStart, atEnd) + Math.Exp(atStart - atEnd) * later : later;
            failures[m] = component.FailureOnDemand + atCritical - atStart;
            (end, atEnd, later) = (start, atStart, inControl[m]);
        }

        double life = 0, failed = 0, aged = 0, controlled = 0;
        for (var m = 0; m < lengths.Count; m++)
        {
            life += lengths[m];
            failed += failures[m];
            aged += lengths[m] * (criticalAge - lengths[m] / 2);
            controlled += inControl[m];
            yield return new ComponentLife(criticalAge, m + 1, lengths[m], life, failed, aged / life, Math.Min(1, controlled / life));
        }
    }
}
