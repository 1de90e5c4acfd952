using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Numerics;
using DigitalTwin.Core.Policies.Wear.Rules;

namespace DigitalTwin.Core.Policies.Wear.Planning;

/// <summary>The outlook of every wear policy.</summary>
/// <param name="Plan">With the threshold that was advised.</param>
/// <param name="Risk">Of the next run.</param>
internal sealed record WearOutlook(WearSnapshot Known, PlannerResult Plan, double? Risk) : IPmOutlook
{
    /// <summary>The risk ahead is smooth, and the midpoint rule on this many parts integrates it far more finely than it is known.</summary>
    private const int RiskParts = 16;

    /// <summary>The standard normal's 90th percentile.</summary>
    private const double Decile = 1.2816;

    /// <summary>With a scale of half the limit, a life's length is all but exponential.</summary>
    private const double RoughestScale = 0.5;

    /// <summary>While nothing is known of the wear, a life is taken to last this many inspections. It only ranks a PM that is due.</summary>
    private const double UnknownLife = 10;

    /// <summary>Of a threshold, as a share of the limit: finer than a sensor reads.</summary>
    private const double Accuracy = 1e-5;

    /// <summary>For a policy whose published plan repeats the threshold.</summary>
    public Func<double, IPlan?>? BestAt { get; init; }

    private WearBelief Belief => Known.Belief;

    private WearMachineOptions Machine => Known.Machine;

    private double Threshold => Machine.Prior.ProgressAt(Plan.PmThreshold);

    private Run NextRun => Plan.OneMore?.Run ?? new Run(Machine, Plan.LotSize, Plan.LotsPerInspection);

    /// <summary>What a failure costs more than a PM. It is found at the next inspection, which is half a run later on average.</summary>
    private double FailureExcess => NextRun.Corrective(CostRate) - NextRun.Preventive(CostRate) + NextRun.WornPrice * NextRun.RunningTime / 2;

    private double CostRate => Plan.Balance?.CostRate ?? 0;

    /// <summary>The failures that are risked, less what the running time that is gained is worth.</summary>
    public Postponement Postponed(double time, string? component = null)
    {
        if (!Belief.HasModel || time <= 0)
        {
            return default;
        }

        // Nearly all that is integrated lies before the last of the lives has ended.
        var span = Math.Min(time, 2 * Belief.RemainingLife().P90);
        var lasts = span * Enumerable.Range(0, RiskParts).Average(part => 1 - Belief.FailureRisk(span * (part + 0.5) / RiskParts));
        var risk = Belief.FailureRisk(time);
        return new Postponement(risk * FailureExcess - Math.Max(0, Plan.Balance?.WorthRate ?? 0) * lasts, risk);
    }

    public IReadOnlyList<PmNeed> Needs()
    {
        var (hours, isDue, pmCost) = (Machine.TimeUnit.Hours(), Known.FoundProgress >= Threshold, Math.Max(0, NextRun.Preventive(CostRate)));
        if (Belief.HasModel ? Threshold >= Machine.Wear.Limit : !isDue)
        {
            return [];
        }

        var need = new PmNeed
        {
            Work = MaintenanceKind.Preventive,
            Life = Known.Question.Born ?? 0,
            Duration = Machine.Maintenance.Preventive.Duration * hours,
            DueIn = 0,
            PmCost = pmCost,
            Cycle = UnknownLife * NextRun.RunningTime * hours,
        };
        if (!Belief.HasModel)
        {
            return [need];
        }

        // Wear that is only expected, as while the sensor is at fault, or a life that is merely old, may disagree with what was found.
        var (life, dueIn) = (Machine.Wear.Limit / Belief.MeanRate, Belief.TimeTo(Threshold));
        dueIn = !isDue ? Math.Max(dueIn, Accuracy * life) : Belief.IsBeforeOnset ? 0 : Math.Min(dueIn, 0);
        var scale = Math.Clamp(Scale(life), 1 / LifeModel.SteadiestLimit, RoughestScale);
        return [need with { DueIn = dueIn * hours, Cycle = life * hours, Wear = new(scale, NextRun.RunningTime * hours, pmCost + FailureExcess) }];
    }

    public Decision WithoutTiming(Decision decision, double lead, bool isDue)
    {
        var (limit, found) = (Machine.Wear.Limit, Known.FoundProgress);
        var moved = Threshold;
        if (Belief.HasModel && lead != 0)
        {
            var sought = Belief.TimeTo(Threshold) - lead / Machine.TimeUnit.Hours();
            moved = RootSearch.OfRising(share => Belief.TimeTo(share * limit) - sought, Accuracy, 1, Accuracy) * limit;
        }

        var threshold = Machine.ReadingAt(isDue ? Math.Min(moved, found - Rounding.Slack * limit) : Math.Max(moved, found + Accuracy * limit));
        var (advice, action) = ((WearAdvice)decision.Details!, WearAdviser.ShortOfMaintenance(Known));
        return decision with
        {
            Action = action,
            Reason = isDue ? WearReasons.Reached(Known, threshold) : WearReasons.For(action, Known, Plan with { PmThreshold = threshold }, Risk, false),
            Best = BestAt?.Invoke(threshold) ?? decision.Best,
            Details = advice with { PmThreshold = threshold, CostOfWaiting = isDue ? advice.CostOfWaiting : null },
        };
    }

    /// <summary>
    /// Plain wear has its own scale, widened by the doubt about its rate. Any other gets the scale θ that gives the same early tail of the remaining
    /// life: the wear after a time t has a deviation of √(θt), in time, and a tenth of the lives end that many deviations short of the median.
    /// </summary>
    private double Scale(double life)
    {
        if (Belief is { IsPlain: true, IsUsual: true } || Belief.RemainingLife() is not { P10: > 0 } left)
        {
            return Belief.Scale / Machine.Wear.Limit + Belief.RateVariance / 2;
        }

        return Math.Pow((left.P50 - left.P10) / Decile, 2) / left.P10 / life;
    }
}
