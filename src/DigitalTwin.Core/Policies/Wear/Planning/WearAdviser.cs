using System.Text.Json.Serialization;
using DigitalTwin.Core.Estimation;

namespace DigitalTwin.Core.Policies.Wear.Planning;

/// <summary>The fields that a wear machine adds to its recommendation.</summary>
/// <param name="InspectionInterval">In place of the two before, on a machine that makes no lots.</param>
/// <param name="CostOfWaiting">When a PM is due: how much more it is expected to cost to make one more run first.</param>
internal sealed record WearAdvice(
    double? LotSize,
    double PmThreshold,
    int? LotsPerInspection,
    double? InspectionInterval,
    double Wear,
    double NewLevel,
    double FailureLevel,
    double? FailureRisk,
    Quantiles? RemainingLife,
    double? OutOfControlProbability,
    double? CostOfWaiting,
    string? NextProduct,
    double? NextQuantity) : IAdviceDetails
{
    /// <summary>Until the next inspection, as <see cref="WearMachineOptions.Production"/> counts it.</summary>
    [JsonIgnore]
    public (double LotSize, int Lots) Run => (LotSize ?? InspectionInterval!.Value, LotsPerInspection ?? 1);
}

/// <summary>Turns any wear policy's plan into an action with its reason.</summary>
internal static class WearAdviser
{
    /// <summary>The share of the way to failure at which a machine is maintained while nothing is known of its wear; a rule of thumb.</summary>
    private const double Cautious = 0.8;

    public static double CautiousThreshold(WearMachineOptions machine) => machine.Prior.ReadingAt(Cautious * machine.Wear.Limit);

    /// <summary>The decision, less its cost forecast.</summary>
    public static Decision Advise(WearMachineOptions machine, WearState state, WearSnapshot known, PlannerResult plan)
    {
        var (belief, estimate, makesLots) = (known.Belief, known.Estimate(), machine.Production.MakesLots);
        double? risk = plan.OneMore is var (run, _) ? belief.FailureRisk(run.RunningTime) : null;
        var isStanding = Stands(state, known, machine.Prior.ProgressAt(plan.PmThreshold), risk ?? 0);
        plan = isStanding ? plan with { PmThreshold = machine.Prior.ReadingAt(known.FoundProgress - Rounding.Slack * machine.Wear.Limit) } : plan;
        var threshold = machine.Prior.ProgressAt(plan.PmThreshold);
        var action = known.FoundProgress >= machine.Wear.Limit ? AdviceAction.CorrectiveMaintenance
            : known.FoundProgress >= threshold ? AdviceAction.PreventiveMaintenance
            : ShortOfMaintenance(known);
        return new Decision
        {
            Action = action,
            Reason = WearReasons.For(action, known, plan, risk, isStanding),
            Confidence = known.Confidence,
            Warnings = [.. known.Warnings(), .. plan.Warnings],
            Best = plan.Best?.AsPublished(machine),
            Details = new WearAdvice(
                makesLots ? plan.LotSize : null,
                plan.PmThreshold,
                makesLots ? plan.LotsPerInspection : null,
                makesLots ? null : plan.LotSize,
                belief.Wear,
                machine.Wear.NewLevel,
                machine.Wear.FailureLevel,
                risk,
                estimate.RemainingLife,
                known.OutOfControl,
                action == AdviceAction.PreventiveMaintenance ? plan.OneMore?.ExtraCost : null,
                known.Order?.Product,
                known.Order?.Quantity),
            NextLot = makesLots ? plan.LotSize : null,
            MaintenanceDueIn = threshold <= belief.Progress ? 0 : belief.HasModel ? belief.TimeTo(threshold) : null,
            Outlook = new WearOutlook(known, plan, risk),
            Estimate = estimate,
            Forecast = null,
        };
    }

    /// <summary>The action where no maintenance is due.</summary>
    public static AdviceAction ShortOfMaintenance(WearSnapshot known) =>
        known.SensorFault is not null ? AdviceAction.CheckSensor : known.IsAlarmOpen ? AdviceAction.CheckProcess : AdviceAction.Continue;

    /// <summary>Whether advice to maintain stands although the wear is now under the threshold. New advice is noted.</summary>
    private static bool Stands(WearState state, WearSnapshot known, double threshold, double risk)
    {
        var (progress, start) = (known.FoundProgress, known.Belief.HasModel ? known.Belief.Process.Start : 0);
        var standing = state.StandingPm?.Holds(known.Question, start, progress, threshold, risk) == true ? state.StandingPm : null;

        // Advice on wear that has not been read yet gives way to the reading.
        var isRead = state.Sensor.LastRunningTime >= state.RunningTime || known.Order is null;
        state.StandingPm = standing ?? (progress >= threshold && isRead ? new StandingAdvice(known.Question, risk) : null);
        return standing is not null && progress < threshold;
    }
}
