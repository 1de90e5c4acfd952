using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Ageing;

namespace DigitalTwin.Core.Policies.ComponentAge.Live;

/// <summary>The twin of a component-age machine: each component's age and failures, and the machine's speed and scrap.</summary>
internal sealed class AgeMachineModel(ComponentAgeOptions machine, AgeState state) : IMachineModel
{
    private readonly NameList _names = machine.ComponentNames();
    private readonly ComponentState[] _components = machine.ComponentNames().StatesIn(state.Components);

    public object State => state;

    public ForecastRecord Forecasts => state.Forecasts;

    public double NominalRate(string? product) => machine.Production.Rate;

    public string? Refuse(PlantEvent happened) => AgeEvents.Refuse(happened, machine.Policy) ?? happened switch
    {
        MaintenanceDone { Component: { } name } => _names.Objection(name),
        MaintenanceDone when _components.Length > 1 =>
            $"Maintenance on this machine needs a component: one of {string.Join(", ", machine.Components.Select(each => each.Name))}.",
        _ => null,
    };

    public bool Learn(PlantEvent happened, Moment moment, ICollection<Notice> notices)
    {
        // Before the first decision, all that is known is that nothing falls due within one step.
        var isDue = state.Alarm.Expires(moment, firstIn: machine.AgeStep);
        RunOn(moment);
        if (happened is MaintenanceDone done)
        {
            Maintain(_names.IndexOf(done.Component) ?? 0, done, moment);
        }

        var isStop = happened is MaintenanceDone || moment.EndedLot is not null;
        if (isStop && state.Run is { Items: > 0, Time: > 0 } run)
        {
            if (run.Defective is { } defective)
            {
                state.Shares.Observe(Math.Min(1, defective / run.Items), worn: 0, shifted: run.ShiftedTime / run.Time);
            }

            state.Run = new QualityRun();
        }

        return isDue || isStop;
    }

    public Decision Decide(IReadOnlyList<IPeerEvidence> peers) => new AgeAdviser(machine, state, _components).Decide();

    public void RecallAdvice(object later) => state.Alarm.Recall(((AgeState)later).Alarm);

    private void Maintain(int index, MaintenanceDone done, Moment moment)
    {
        var (component, configured) = (_components[index], machine.Components[index]);
        component.IsShifted = done.IsFailure();
        if (done.IsFailure())
        {
            component.Age.Fail(done.IsTimed(moment));
            return;
        }

        if (component.Forecast is var (failures, shape, scale, from))
        {
            var hazard = new ComponentHazard(new Weibull(shape, scale), configured.BaseFailureRate);
            state.Forecasts.CheckCount(hazard.Failures(from + component.Age.Run) - hazard.Failures(from), component.Age.FailureCount - failures);
        }

        component.Stops++;
        component.Age.Maintain(renews: done.Work == MaintenanceKind.Replacement);
        var belief = new ComponentBelief(configured, component, machine.PriorStrength);
        component.Forecast = belief.Failures?.Hazard is { } next ? new(component.Age.FailureCount, next.Shape, next.Scale, belief.Age) : null;
    }

    private void RunOn(Moment moment)
    {
        var isShifted = false;
        for (var index = 0; index < _components.Length; index++)
        {
            var (component, configured) = (_components[index], machine.Components[index]);
            var meanAge = component.EffectiveAge(configured.PmEffectiveness, configured.Start() ?? default) + moment.Ran / 2;
            state.SlowedItems += moment.Clock == ClockSource.HourMeter ? configured.SpeedLoss * meanAge * moment.Ran : 0;
            component.Age.Advance(moment.Ran);
            isShifted |= component.IsShifted;
        }

        state.Rate.Observe(moment.Made > 0 ? moment with { Made = moment.Made + state.SlowedItems } : moment);
        state.SlowedItems = moment.Made > 0 ? 0 : state.SlowedItems;

        state.Run.Add(moment, isShifted);
    }
}
