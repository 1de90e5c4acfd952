using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Wear.Forecasting;
using DigitalTwin.Core.Policies.Wear.Learning;
using DigitalTwin.Core.Policies.Wear.Planning;

namespace DigitalTwin.Core.Policies.Wear;

/// <summary>The twin of a wear machine, less the choice of a plan, which is each policy's own.</summary>
internal sealed class WearMachineModel(WearMachineOptions machine, ProcessControlOptions? control, WearState state, IWearPlanner planner) : IMachineModel
{
    /// <summary>The share of the way to failure at which a machine is maintained while nothing is known of its wear; a rule of thumb.</summary>
    private const double CautiousThreshold = 0.8;

    private readonly WearLearner _learner = new(machine, control, state);
    private readonly NextRunPlanner _planner = new(planner);

    public object State => state;

    public DateTimeOffset? WakeAt => state.Sensor.SilentAt(machine.Inspection.SilentAfter);

    public WearGauge? Gauge => _learner.Gauge;

    public ForecastRecord Forecasts => state.Forecasts;

    public double NominalRate(string? product) => machine.Production.Rate;

    public string? Refuse(PlantEvent happened) => _learner.Refuse(happened);

    public bool Learn(PlantEvent happened, Moment moment, ICollection<Notice> notices) => _learner.Learn(happened, moment, notices);

    public void RecallAdvice(object later)
    {
        var advised = (WearState)later;
        (state.LastAdvised, state.AdvisedBefore, state.WarmStartState) = (advised.LastAdvised, advised.AdvisedBefore, advised.WarmStartState);
    }

    public IPeerEvidence? Share() => state.Estimator.Share(machine.Prior) is { } evidence ? new SharedWear(evidence) : null;

    public Decision Decide(IReadOnlyList<IPeerEvidence> peers)
    {
        var known = new WearSnapshot(machine, control, _learner, state, peers);
        var belief = known.Belief;
        var inputs = new PlannerInputs(belief, known.Machine, known.Control, state.LastLot) { Quantity = known.Order?.Quantity };
        var plan = belief.HasModel ? _planner.Plan(inputs) : WhileLearning(known.Machine);
        var estimate = known.Estimate();
        double? risk = plan.OneMore is var (run, _) ? belief.FailureRisk(run.RunningTime) : null;
        var isStanding = Stands(known, machine.Prior.ProgressAt(plan.PmThreshold), risk ?? 0);
        plan = isStanding ? plan with { PmThreshold = machine.Prior.ReadingAt(known.FoundProgress - Rounding.Slack * machine.Wear.Limit) } : plan;
        var threshold = machine.Prior.ProgressAt(plan.PmThreshold);
        var action = known.FoundProgress >= machine.Wear.Limit ? AdviceAction.CorrectiveMaintenance
            : known.FoundProgress >= threshold ? AdviceAction.PreventiveMaintenance
            : known.SensorFault is not null ? AdviceAction.CheckSensor
            : known.IsAlarmOpen ? AdviceAction.CheckProcess
            : AdviceAction.Continue;
        return new Decision
        {
            Action = action,
            Reason = WearReasons.For(action, known, plan, risk, isStanding),
            Confidence = known.Confidence,
            Warnings = [.. known.Warnings(), .. plan.Warnings],
            Best = plan.Best,
            Details = new Details(
                plan.LotSize,
                plan.PmThreshold,
                plan.LotsPerInspection,
                belief.Wear,
                machine.Wear.NewLevel,
                machine.Wear.FailureLevel,
                risk,
                estimate.RemainingLife,
                known.OutOfControl,
                action == AdviceAction.PreventiveMaintenance ? plan.OneMore?.ExtraCost : null,
                known.Order?.Product,
                known.Order?.Quantity),
            NextLot = plan.LotSize,
            MaintenanceDueIn = threshold <= belief.Progress ? 0 : belief.HasModel ? belief.TimeTo(threshold) : null,
            Estimate = estimate,
            Forecast = plan.Rules is null ? null : new WearCostForecaster(known, plan.Rules, belief.Progress >= threshold).Forecast(plan.SavingRate),
        };
    }

    /// <summary>Whether advice to maintain stands although the wear is now under the threshold. New advice is noted.</summary>
    private bool Stands(WearSnapshot known, double threshold, double risk)
    {
        var (progress, start) = (known.FoundProgress, known.Belief.HasModel ? known.Belief.Process.Start : 0);
        var standing = state.StandingPm?.Holds(known.Question, start, progress, threshold, risk) == true ? state.StandingPm : null;
        state.StandingPm = standing ?? (progress >= threshold ? new StandingAdvice(known.Question, risk) : null);
        return standing is not null && progress < threshold;
    }

    /// <summary>Today's practice, or else the classical economic lot with an inspection after each.</summary>
    private static PlannerResult WhileLearning(WearMachineOptions machine)
    {
        if (machine.Current is { } current)
        {
            return new PlannerResult(current.LotSize, current.LotsPerInspection, current.PmThreshold);
        }

        return new PlannerResult(machine.ClassicalLot(), 1, machine.Prior.ReadingAt(CautiousThreshold * machine.Wear.Limit));
    }

    /// <param name="CostOfWaiting">When a PM is due: how much more it is expected to cost to make one more run first.</param>
    internal sealed record Details(
        double LotSize,
        double PmThreshold,
        int LotsPerInspection,
        double Wear,
        double NewLevel,
        double FailureLevel,
        double? FailureRisk,
        Quantiles? RemainingLife,
        double? OutOfControlProbability,
        double? CostOfWaiting,
        string? NextProduct,
        double? NextQuantity) : IAdviceDetails;
}
