namespace DigitalTwin.Core.Policies.ComponentAge;

/// <summary>
/// The cost model: components in series, each with imperfect PMs (proportional age reduction) up to a replacement. Every component must have a hazard.
/// </summary>
/// <remarks>
/// Goti and Sanchez, "Condition-based Maintenance: Determination of optimal deterioration levels to perform preventive activities by using a
/// multiobjective evolutionary algorithm", Eqs. 3 to 35.
///
/// Where we depart from it:
/// - Eq. 5, the number of intervals, misplaces ε. We choose that number itself, and report the shortest interval that follows from it.
/// - Eq. 17 counts at most one failure an interval, although repair is minimal. We count the rise of the cumulative hazard.
/// - Eq. 21 charges repairs over a component's life, and Eq. 29 has the horizon twice. Both are charged over the horizon, once.
/// - Eq. 30 is a partial mean of the age at failure, and not the time in control. We integrate the survival function.
/// </remarks>
internal sealed class AgeCostModel(ComponentAgeOptions machine)
{
    private readonly double _rate = machine.Production.Rate;
    private readonly double _lostPerItem = machine.Costs.LostProduction / machine.Production.Rate;
    private readonly double _badWhenShifted = machine.Quality.DefectRateShifted;
    private readonly double _defectCost = machine.Quality.DefectCost;

    public ComponentAgeOptions Machine => machine;

    /// <summary>The lives that may be chosen for a component.</summary>
    public IEnumerable<ComponentLife> Choices(ComponentOptions component) => Enumerable.Range(1, machine.AgeCount)
        .SelectMany(steps => ComponentLife.UpTo(component, steps * machine.AgeStep, machine.MaxIntervals, machine.AgeStep));

    public ComponentEffect EffectOf(ComponentOptions component, in ComponentLife life) => EffectOf(component, life, StopsOf(life));

    public ComponentEffect EffectOf(ComponentOptions component, in ComponentLife life, in StopRates stops)
    {
        var (pms, repairs, replacements) = CostsOf(component, stops);

        // Eqs. 16 and 18.
        var stopped = stops.Pms * component.PmDuration + stops.Failures * component.RepairDuration
            + stops.Replacements * component.ReplacementDuration;
        return new ComponentEffect(pms + repairs + replacements, Math.Max(0, 1 - stopped), component.SpeedLoss * life.MeanAge, life.InControl);
    }

    /// <summary>
    /// What one component's failures, slowness and bad items are expected to cost between two ages of one interval, as if the others were sound.
    /// The margin on the items that are lost counts unless the plan is chosen by cost alone.
    /// </summary>
    public double RunningCost(ComponentOptions component, ComponentHazard hazard, double from, double to)
    {
        var margin = machine.Choose == FrontRule.LowestCost ? 0 : machine.Costs.Margin;
        var stopped = (hazard.Failures(to) - hazard.Failures(from)) * component.RepairDuration;
        var unmade = stopped * _rate + component.SpeedLoss * (to * to - from * from) / 2;
        var bad = _rate * _badWhenShifted * (to - from - hazard.TimeInControl(from, to));
        return stopped * machine.Costs.RepairLabour + unmade * (_lostPerItem + margin) + bad * (_defectCost + margin);
    }

    /// <summary>Whether anything is made at all.</summary>
    public bool Works(in ComponentEffect effect) => effect.Available > 0 && effect.SpeedLoss < _rate;

    /// <summary>
    /// Per time unit: the cost less its fixed part, and the good items (the objectives of Eq. 40). Both are linear in each field of the effect.
    /// </summary>
    public (double Cost, double Good) Outcome(in ComponentEffect all)
    {
        var made = all.Available * (_rate - all.SpeedLoss);
        var bad = made * _badWhenShifted * (1 - all.InControl);
        return (all.Cost - _lostPerItem * made + _defectCost * bad, made - bad);
    }

    /// <param name="stops">Each component's stops, where they are not those of the long run.</param>
    public AgePlan Evaluate(IReadOnlyList<ComponentLife> lives, IReadOnlyList<StopRates>? stops = null)
    {
        var (all, pms, repairs, replacements) = (ComponentEffect.None, 0.0, 0.0, 0.0);
        var plans = new ComponentPlan[lives.Count];
        for (var index = 0; index < lives.Count; index++)
        {
            var (component, life) = (machine.Components[index], lives[index]);
            var rates = stops?[index] ?? StopsOf(life);
            var costs = CostsOf(component, rates);
            all = all.With(EffectOf(component, life, rates));
            pms += costs.Pms;
            repairs += costs.Repairs;
            replacements += costs.Replacements;
            plans[index] = new ComponentPlan(component.Name, life.CriticalAge, life.Intervals, life.LastInterval, life.Length);
        }

        var horizon = machine.Horizon;
        var made = all.Available * Math.Max(0, _rate - all.SpeedLoss); // Eqs. 15 and 23
        var badShare = _badWhenShifted * (1 - all.InControl);
        var parts = new AgeCosts(
            Monitoring: horizon * machine.Costs.Monitoring, // Eq. 19
            Preventive: horizon * pms,
            Repair: horizon * repairs,
            Replacement: horizon * replacements,
            LostProduction: horizon * _lostPerItem * (_rate - made), // Eqs. 28 and 29
            Defects: horizon * _defectCost * made * badShare); // Eq. 33
        var profit = horizon * machine.Costs.Margin * made * (1 - badShare); // Eqs. 34 and 35
        return new AgePlan(parts.Total(), profit, all.Available, badShare, plans, parts);
    }

    public AgePlan? Current() => machine.Current is null ? null : Evaluate([.. machine.Components.Select(LifeToday)]);

    public ComponentLife LifeToday(ComponentOptions component)
    {
        var practice = machine.PracticeFor(component)!;
        return practice.PmInterval is { } interval
            ? ComponentLife.AtFixedInterval(component, interval, practice.Intervals)
            : ComponentLife.Of(component, practice.CriticalAge!.Value, practice.Intervals);
    }

    private static StopRates StopsOf(in ComponentLife life) =>
        new((life.Intervals - 1) / life.Length, life.Failures / life.Length, 1 / life.Length);

    private (double Pms, double Repairs, double Replacements) CostsOf(ComponentOptions component, in StopRates stops) => (
        stops.Pms * component.PmDuration * machine.Costs.PmLabour, // Eq. 20
        stops.Failures * component.RepairDuration * machine.Costs.RepairLabour, // Eq. 21
        stops.Replacements * component.ReplacementCost); // Eq. 22
}

/// <summary>A component's stops per unit of running time.</summary>
internal readonly record struct StopRates(double Pms, double Failures, double Replacements);

/// <summary>One life of a component, from new to its replacement, under a critical age and a number of intervals.</summary>
/// <param name="Failures">Expected, over the life.</param>
/// <param name="InControl">The share of the life that comes before each interval's first failure.</param>
internal readonly record struct ComponentLife(
    double CriticalAge, int Intervals, double LastInterval, double Length, double Failures, double MeanAge, double InControl)
{
    public static ComponentLife Of(ComponentOptions component, double criticalAge, int intervals) =>
        UpTo(component, criticalAge, intervals, shortest: 0).Last();

    /// <summary>
    /// The time-directed PM that the paper's plant has today. Each PM leaves 1 - ε of the interval's ageing, so each interval starts older than the last.
    /// The critical age is the one reached at the replacement.
    /// </summary>
    public static ComponentLife AtFixedInterval(ComponentOptions component, double interval, int intervals)
    {
        var hazard = new ComponentHazard(component.Hazard()!, component.BaseFailureRate);
        double[] starts = [.. Enumerable.Range(0, intervals).Select(pms => pms * (1 - component.PmEffectiveness) * interval)];
        var failures = starts.Sum(start => component.FailureOnDemand + hazard.Failures(start + interval) - hazard.Failures(start));
        var inControl = starts.Average(start => hazard.TimeInControl(start, start + interval)) / interval;
        return new(starts[^1] + interval, intervals, interval, intervals * interval, failures, starts.Average() + interval / 2, Math.Min(1, inControl));
    }

    /// <summary>
    /// The lives of 1, 2, ... intervals. A PM removes a share ε of the age gained since the last, so interval m lasts
    /// w·ε^(m-1) (Eq. 3), and runs from w less that (Eq. 4) up to the critical age w.
    /// </summary>
    public static IEnumerable<ComponentLife> UpTo(ComponentOptions component, double criticalAge, int mostIntervals, double shortest)
    {
        var hazard = new ComponentHazard(component.Hazard()!, component.BaseFailureRate);
        var lengths = new List<double>();
        for (var length = criticalAge; lengths.Count < mostIntervals && length >= shortest * (1 - Rounding.Noise); length *= component.PmEffectiveness)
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
            failures[m] = component.FailureOnDemand + atCritical - atStart; // In place of Eq. 17
            (end, atEnd, later) = (start, atStart, inControl[m]);
        }

        double life = 0, failed = 0, aged = 0, controlled = 0;
        for (var m = 0; m < lengths.Count; m++)
        {
            life += lengths[m]; // Eq. 6
            failed += failures[m];
            aged += lengths[m] * (criticalAge - lengths[m] / 2); // Eqs. 26 and 27
            controlled += inControl[m];
            yield return new ComponentLife(criticalAge, m + 1, lengths[m], life, failed, aged / life, Math.Min(1, controlled / life));
        }
    }
}

/// <summary>What some components do to the machine, per unit of running time. Costs and speed losses add; the two shares multiply.</summary>
internal readonly record struct ComponentEffect(double Cost, double Available, double SpeedLoss, double InControl)
{
    public static ComponentEffect None { get; } = new(0, 1, 0, 1);

    public ComponentEffect With(in ComponentEffect other) =>
        new(Cost + other.Cost, Available * other.Available, SpeedLoss + other.SpeedLoss, InControl * other.InControl);
}
