using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Wear.Forecasting;
using DigitalTwin.Core.Policies.Wear.Learning;
using DigitalTwin.Core.Policies.Wear.Planning;

namespace DigitalTwin.Core.Policies.Wear;

/// <summary>The twin of a wear machine, less the choice of a plan, which is each policy's own.</summary>
internal sealed class WearMachineModel(WearMachineOptions machine, ProcessControlOptions? control, WearState state, IWearPlanner planner) : IMachineModel
{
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
        var decision = WearAdviser.Advise(machine, state, known, plan);
        return plan.Rules is null
            ? decision
            : decision with { Forecast = new WearCostForecaster(known, plan.Rules, decision.MaintenanceDueIn == 0).Forecast(plan.SavingRate) };
    }

    /// <summary>Today's practice, or else the classical economic lot with an inspection after each.</summary>
    private static PlannerResult WhileLearning(WearMachineOptions machine)
    {
        if (machine.Current is { } current)
        {
            return new PlannerResult(current.LotSize, current.LotsPerInspection, current.PmThreshold);
        }

        return new PlannerResult(machine.ClassicalLot(), 1, WearAdviser.CautiousThreshold(machine));
    }
}
