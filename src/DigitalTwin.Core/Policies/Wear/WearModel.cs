using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Core.Policies.Wear;

/// <summary>What a wear policy makes of the present state.</summary>
/// <param name="PmThreshold">The reading from which a PM is due, in the sensor's units and direction.</param>
/// <param name="LotSize">Of the next lot, which follows the maintenance if any is due.</param>
internal sealed record WearPlan(double LotSize, int LotsPerInspection, double PmThreshold)
{
    public object? Best { get; init; }

    public CostForecast? Forecast { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}

/// <summary>The twin of a wear machine, less the choice of a plan, which is each policy's own.</summary>
internal abstract class WearModel(WearMachineOptions machine, ProcessControlOptions? control, WearState state) : IMachineModel
{
    /// <summary>The share of the way to failure at which a machine is maintained while nothing is known of its wear.</summary>
    private const double CautiousThreshold = 0.8;

    private readonly WearLearner _learner = new(machine, control, state);

    public object State => state;

    public DateTimeOffset? WakeAt => state.Sensor.SilentAt(machine.Inspection.SilentAfter);

    public double? NominalRate(string? product) => machine.Production.Rate;

    public string? Refuse(PlantEvent happened) => _learner.Refuse(happened);

    public bool Learn(PlantEvent happened, Moment moment, ICollection<Notice> notices) => _learner.Learn(happened, moment, notices);

    public object? Share() => state.Estimator.Share();

    public Decision Decide(IReadOnlyList<object> peers)
    {
        var known = new WearKnowledge(machine, control, _learner, state, peers);
        var belief = known.Belief;
        var plan = belief.HasModel ? Plan(known, state) : WhileLearning(known.Machine);
        var estimate = known.Estimate();
        var toThreshold = machine.Prior.ProgressAt(plan.PmThreshold) - belief.Progress;
        double? risk = belief.HasModel ? belief.FailureRisk(plan.LotsPerInspection * plan.LotSize / known.Machine.Production.Rate) : null;
        var action = known.FoundProgress >= machine.Wear.Limit ? AdviceAction.CorrectiveMaintenance
            : known.FoundProgress >= machine.Prior.ProgressAt(plan.PmThreshold) ? AdviceAction.PreventiveMaintenance
            : known.SensorFault is not null ? AdviceAction.CheckSensor
            : known.IsAlarmOpen ? AdviceAction.CheckProcess
            : AdviceAction.Continue;
        return new Decision
        {
            Action = action,
            Reason = WearReasons.For(action, known, plan, risk),
            Confidence = known.Confidence,
            Warnings = [.. known.Warnings(), .. plan.Warnings],
            Best = plan.Best,
            Details = new Details(
                plan.LotSize, plan.PmThreshold, plan.LotsPerInspection, belief.Wear, machine.Wear.NewLevel, machine.Wear.FailureLevel, risk, estimate.RemainingLife, known.OutOfControl),
            NextLot = plan.LotSize,
            MaintenanceDueIn = toThreshold <= 0 ? 0 : belief.HasModel ? toThreshold / belief.MeanRate : null,
            Estimate = estimate,
            Forecast = plan.Forecast,
        };
    }

    /// <summary>Called only when the wear has a model.</summary>
    protected abstract WearPlan Plan(WearKnowledge known, WearState memory);

    /// <summary>Today's practice, or else the classical economic lot with an inspection after each.</summary>
    private static WearPlan WhileLearning(WearMachineOptions machine)
    {
        if (machine.Current is { } current)
        {
            return new WearPlan(current.LotSize, current.LotsPerInspection, current.PmThreshold);
        }

        var lots = machine.Production;
        var economic = lots.HoldingCost > 0 ? Math.Sqrt(2 * (lots.SetupCost + machine.Inspection.Cost) / (lots.HoldingCost * lots.IdleTime(1))) : lots.MaxLot;
        return new WearPlan(machine.Lots.Around(economic)[0], 1, machine.Prior.ReadingAt(CautiousThreshold * machine.Wear.Limit));
    }

    private sealed record Details(
        double LotSize,
        double PmThreshold,
        int LotsPerInspection,
        double Wear,
        double NewLevel,
        double FailureLevel,
        double? FailureRisk,
        Quantiles? RemainingLife,
        double? OutOfControlProbability);
}
