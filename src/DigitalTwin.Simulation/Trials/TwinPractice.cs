using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation.Wear;

namespace DigitalTwin.Simulation.Trials;

/// <summary>The real twin, obeyed. Its cost forecasts are kept, to be set against what follows.</summary>
internal sealed class TwinPractice(Machine machine) : Practice
{
    private readonly Twin _twin = new(machine);
    private readonly List<(int Life, RunningTotal At, CostForecast Forecast)> _forecasts = [];
    private DateTimeOffset _time = DateTimeOffset.UnixEpoch;

    /// <summary>For each forecast made from a life on whose horizon has passed, whether the cost fell in its band.</summary>
    public IEnumerable<bool> Hits(CostLedger ledger, int firstLife) =>
        from made in _forecasts
        let end = made.At.Time + made.Forecast.Horizon
        where made.Life >= firstLife && end < ledger.Now.Time
        let cost = ledger.CostAt(end) - made.At.Cost
        select cost >= made.Forecast.Cost.P10 && cost <= made.Forecast.Cost.P90;

    public Decision Decide(IReadOnlyList<PlantEvent> events, CostLedger ledger)
    {
        foreach (var happened in events)
        {
            _time = _time.AddSeconds(1);
            _twin.Learn(happened with { Received = _time });
        }

        var decision = _twin.Advise([]).Decision;
        if (decision.Forecast is { } forecast)
        {
            _forecasts.Add((ledger.Lives.Count + 1, ledger.Now, forecast));
        }

        return decision;
    }

    protected override Instruction Next(IReadOnlyList<PlantEvent> events, double age, CostLedger ledger)
    {
        var decision = Decide(events, ledger);
        var stop = decision.Action switch
        {
            AdviceAction.PreventiveMaintenance or AdviceAction.CorrectiveMaintenance => Stop.Maintain,
            AdviceAction.CheckProcess => Stop.CheckProcess,
            _ => Stop.None,
        };
        var (lotSize, lots) = ((WearAdvice)decision.Details!).Run;
        return new Instruction(stop, lotSize, lots);
    }
}
