using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Production;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Ageing;

namespace DigitalTwin.Core.Policies.ComponentAge.Live;

/// <summary>One decision: the front for what has been learned, its chosen point, and each component's next stop.</summary>
internal sealed class AgeAdviser(ComponentAgeOptions machine, AgeState state, ComponentState[] components)
{
    private const int MostPointsShown = 100;

    /// <summary>A decision may not keep the plant waiting as long as <c>solve</c> may.</summary>
    private const double Budget = FrontSearch.UsualBudget / 5;

    /// <summary>The alarm is set early by this share, so that rounding cannot make it miss a count at the very time of a stop.</summary>
    private const double AlarmLead = 1e-10;

    private readonly ComponentBelief[] _beliefs =
        [.. machine.Components.Zip(components, (options, seen) => new ComponentBelief(options, seen, machine.PriorStrength))];

    private Confidence Confidence =>
        _beliefs.All(each => each.Confidence == Confidence.Settled) ? Confidence.Settled
        : _beliefs.Any(each => each.State.Age.FailureCount > 0) ? Confidence.Learning
        : Confidence.Prior;

    public Decision Decide()
    {
        // A component of which nothing is known yet is left out of the search, and keeps to today's practice.
        ComponentBelief[] known = [.. _beliefs.Where(each => each.Failures is not null)];
        var shares = state.Shares.Estimate(new StateShares(0, 0, machine.Quality.DefectRateShifted, 0), machine.PriorStrength);
        var learned = machine with
        {
            Components = [.. known.Select(each => each.Learned)],
            Production = new SpeedOptions { Rate = state.Rate.Estimate(machine.Production.Rate, machine.PriorStrength) },
            Quality = machine.Quality with { DefectRateShifted = shares.Shifted },
        };
        var model = new AgeCostModel(learned);
        var front = known.Length > 0 ? FrontSearch.Run(model, Budget) : null;
        var best = front is { Points.Count: > 0 } ? FrontChoice.From(front, learned) : null;

        var stops = Schedule(best);
        state.Alarm.SetIn(stops.Find(stop => stop.DueIn > 0)?.DueIn * (1 - AlarmLead));
        var first = stops.FirstOrDefault();
        ComponentEstimate[] estimates = [.. _beliefs.Select(each => each.Estimate())];
        return new Decision
        {
            Action = first switch
            {
                { DueIn: 0, Work: MaintenanceKind.Replacement } => AdviceAction.ReplaceComponent,
                { DueIn: 0 } => AdviceAction.PreventiveMaintenance,
                _ => AdviceAction.Continue,
            },
            Reason = Reason(stops),
            Confidence = Confidence,
            Warnings =
            [
                .. best is null ? [] : FrontChoice.Warnings(front!, best, learned),
                .. DataWarnings(estimates, isImpossible: front is not null && best is null),
            ],
            Best = best,
            Details = new Details(first?.Name, stops, best is null ? null : Shown(front!, best)),
            MaintenanceDueIn = first?.DueIn,
            Jobs = [.. stops.Where(stop => stop.DueIn == 0).Select(stop => new DueWork(stop.Work, stop.Name))],
            Plan = stops.ConvertAll(stop => new PlanStep(stop.Name, IsReplacement(stop) ? "replace" : "PM", DueIn: stop.DueIn)),
            Outlook = new AgeOutlook(machine.TimeUnit, () => stops.Select(stop => Stretch(stop, model)), () => "Keep running."),
            Estimate = new AgeEstimate(
                estimates,
                learned.Production.Rate,
                DefectRate: state.Shares.HasData ? shares.Sound : null,
                DefectRateShifted: shares.Shifted),
            Forecast = best is null ? null : AgeForecaster.Forecast(learned, known, best),
        };
    }

    private static bool IsReplacement(NextStop stop) => stop.Work == MaintenanceKind.Replacement;

    private static List<FrontPoint> Shown(ParetoFront front, AgePlan best) =>
    [
        .. Thinning.Evenly(front.Points, MostPointsShown).Append(best)
            .DistinctBy(point => point.TotalCost)
            .OrderBy(point => point.TotalCost)
            .Select(point => new FrontPoint(
                point.TotalCost,
                point.Profit,
                Chosen: ReferenceEquals(point, best),
                [.. point.Components.Select(plan => new Choice(plan.Name, plan.CriticalAge, plan.Intervals))])),
    ];

    private PmStretch Stretch(NextStop stop, AgeCostModel model)
    {
        var belief = _beliefs.First(each => each.Learned.Name == stop.Name);
        var (component, from) = (belief.Learned, Math.Max(0, stop.Age - belief.SincePm));
        var hazard = component.Hazard() is { } wearOut ? new ComponentHazard(wearOut, component.BaseFailureRate) : null;
        var pm = IsReplacement(stop)
            ? new StopOptions { Cost = component.ReplacementCost, Duration = component.ReplacementDuration }
            : new StopOptions { Cost = component.PmDuration * machine.Costs.PmLabour, Duration = component.PmDuration };

        // A PM that left the component past its critical age is followed by a stretch that is overdue from its start.
        var planned = Math.Max(stop.CriticalAge - from, machine.AgeStep);
        var age = Math.Max(0, planned - (stop.DueIn > 0 ? stop.DueIn : Math.Min(0, stop.CriticalAge - stop.Age)));
        double Cost(double time) => hazard is null ? 0 : model.RunningCost(component, hazard, from, from + time);
        double Failures(double time) => hazard?.Failures(from + time) ?? 0;
        return new PmStretch(belief.State.Stops, age, planned, pm, Cost, Failures) { Work = stop.Work, Component = stop.Name };
    }

    /// <summary>The soonest first, and of two at once the replacement.</summary>
    private List<NextStop> Schedule(AgePlan? best) =>
        [.. _beliefs.Select(each => NextStopOf(each, best)).OfType<NextStop>().OrderBy(stop => stop.DueIn).ThenByDescending(IsReplacement)];

    private NextStop? NextStopOf(ComponentBelief component, AgePlan? best)
    {
        if (best?.Components.FirstOrDefault(plan => plan.Name == component.Learned.Name) is { } plan)
        {
            return NextStop.For(component, plan.CriticalAge, plan.Intervals);
        }

        var practice = machine.PracticeFor(component.Learned);
        return practice is null ? null : NextStop.For(component, practice);
    }

    private string Reason(List<NextStop> stops)
    {
        static string Work(NextStop stop) => IsReplacement(stop) ? $"replace {stop.Name}" : $"do a PM on {stop.Name}";

        var due = stops.FindAll(stop => stop.DueIn == 0);
        var now = Phrases.And([.. due.Select(Work)]);
        return (due, stops) switch
        {
            ([var only], _) =>
                $"Stop and {now}: its age is {machine.TimeUnit.Show(only.Age)}, and its critical age is {only.CriticalAge.Show()}.",
            ([_, ..], _) => $"Stop, {now}: they have reached their critical ages.",
            (_, [var next, ..]) => $"Keep running for {machine.TimeUnit.Show(next.DueIn)}, then {Work(next)}.",
            _ => "Keep running and report each failure: no PM can be planned yet.",
        };
    }

    private IEnumerable<Warning> DataWarnings(ComponentEstimate[] estimates, bool isImpossible)
    {
        List<string> Those(Func<ComponentBelief, bool> test) => [.. _beliefs.Where(test).Select(each => each.Learned.Name)];

        if (isImpossible)
        {
            yield return new("no-plan-works", FrontChoice.NothingWorks);
        }

        if (Those(each => each.Failures is null) is [_, ..] unknown)
        {
            yield return HazardWarnings.Unknown(Phrases.And(unknown));
        }

        if (Those(each => each.IsAgeAssumed) is [_, ..] assumed)
        {
            var isInferred = _beliefs.Any(each => each.IsAgeAssumed && each.Start.Total > 0);
            yield return HazardWarnings.AgeAssumed($"No replacement of {Phrases.And(assumed)}", isInferred);
        }

        foreach (var (belief, configured, estimate) in _beliefs.Zip(machine.Components, estimates))
        {
            foreach (var warning in HazardWarnings.ForLearned(configured.Name, belief.Failures, estimate.ShapeInterval))
            {
                yield return warning;
            }

            if (belief.Learned.PmEffectiveness != configured.PmEffectiveness)
            {
                yield return new(
                    "pm-effectiveness",
                    $"The failures of {configured.Name} rule out a PmEffectiveness of {configured.PmEffectiveness.Show()}, "
                    + $"so the plan uses {belief.Learned.PmEffectiveness.Show()}.");
            }
        }
    }

    /// <param name="Component">The one whose stop comes first.</param>
    private sealed record Details(string? Component, IReadOnlyList<NextStop> Schedule, IReadOnlyList<FrontPoint>? Front) : IAdviceDetails;

    private sealed record FrontPoint(double TotalCost, double Profit, bool Chosen, IReadOnlyList<Choice> Components);

    private sealed record Choice(string Name, double CriticalAge, int Intervals);
}

/// <param name="ProductionRate">Of a machine whose components are all new.</param>
/// <param name="DefectRate">The bad share while every component is in control.</param>
/// <param name="DefectRateShifted">What a component out of control adds to it.</param>
internal sealed record AgeEstimate(
    IReadOnlyList<ComponentEstimate> Components, double ProductionRate, double? DefectRate, double DefectRateShifted) : IEstimate;
