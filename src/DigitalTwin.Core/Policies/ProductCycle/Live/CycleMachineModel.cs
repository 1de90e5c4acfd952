using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Delays;
using DigitalTwin.Core.Estimation.Repairs;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Ageing;

namespace DigitalTwin.Core.Policies.ProductCycle.Live;

/// <summary>The twin of a product-cycle machine: where it is in the cycle, and what its lots, failures and PMs teach.</summary>
internal sealed class CycleMachineModel(ProductCycleOptions machine, CycleState state) : IMachineModel
{
    /// <summary>A machine that reports no lot ends gets its first advice after one cycle of this many.</summary>
    private const double UsualCycles = 20;

    /// <summary>Keeps the count from overflowing on a machine that never reports a PM.</summary>
    private const int MostLotsCounted = 1_000_000;

    /// <summary>A count that took this share longer than its items need, and this share of a usual lot, has other work in its running time.</summary>
    private const double SlowShare = 0.25;

    private readonly NameList _names = machine.ProductNames();
    private readonly ProductState[] _products = machine.ProductNames().StatesIn(state.Products);

    public object State => state;

    public ForecastRecord Forecasts => state.Forecasts;

    private int InTurn => _names.IndexOf(state.Finished) is { } last ? (last + 1) % _products.Length : 0;

    /// <summary>The product that is running or about to. A plant that names none is taken to keep the order.</summary>
    private int OnMachine => _names.IndexOf(state.Started) ?? InTurn;

    public double NominalRate(string? product) => machine.Products[_names.IndexOf(product) ?? OnMachine].Rate;

    public string? Refuse(PlantEvent happened) => AgeEvents.Refuse(happened, machine.Policy);

    public bool Learn(PlantEvent happened, Moment moment, ICollection<Notice> notices)
    {
        var (isDue, stranger) = (state.Alarm.Expires(moment, firstIn: machine.Horizon / UsualCycles), state.Stranger);
        Discount(state.Age.Advance(moment.Ran));
        state.RunInLot += moment.Ran;
        Measure(happened, moment);
        if (happened is ProductionReport report)
        {
            Follow(report, moment, notices);
        }
        else if (happened is MaintenanceDone done)
        {
            Maintain(done, moment);
        }

        return isDue || happened is MaintenanceDone || moment.EndedLot is not null || state.Stranger != stranger;
    }

    public Decision Decide(IReadOnlyList<IPeerEvidence> peers) =>
        new CycleAdviser(machine, state, _products).Decide(_names.IndexOf(state.Finished), OnMachine);

    public void RecallAdvice(object later) => state.Alarm.Recall(((CycleState)later).Alarm);

    /// <summary>Running time waits for the count that says which product it made, unless a lot's last count is still waiting for it.</summary>
    private void Measure(PlantEvent happened, Moment moment)
    {
        var finished = state.IsInLot ? null : _names.IndexOf(state.Finished);
        if (happened is MeterReading && finished is { } last && _products[last].Rate.OpenItems > 0)
        {
            _products[last].Rate.Observe(moment);
            return;
        }

        state.UncountedTime += moment.Clock == ClockSource.HourMeter ? moment.Ran : 0;

        // An unknown product ages the machine, and tells nothing of the others.
        if (IsStranger(moment.Product))
        {
            state.UncountedTime = moment.Made > 0 ? 0 : state.UncountedTime;
            return;
        }

        // An event that makes nothing and names nothing belongs to the lot that has just ended, if one has.
        var index = _names.IndexOf(moment.Product) ?? (moment.Made > 0 ? OnMachine : finished ?? OnMachine);
        _products[index].Yield.Observe(moment);
        if (moment.Made > 0)
        {
            MeasureRate(index, moment with { Ran = state.UncountedTime });
            state.UncountedTime = 0;
        }
    }

    private void MeasureRate(int index, Moment moment)
    {
        var product = _products[index];
        var needed = (product.Rate.OpenItems + moment.Made) / product.Rate.Estimate(machine.Products[index].Rate, machine.PriorStrength);
        var usualLot = machine.Products[index].TotalDemand / machine.Products[index].Rate / UsualCycles;
        var isSlow = moment.Ran - needed > SlowShare * Math.Max(needed, usualLot);
        var isOtherWork = isSlow && !product.WasSlow;
        state.UnexplainedTime = (state.IsInLot ? state.UnexplainedTime : 0) + (isOtherWork ? moment.Ran - needed : 0);
        product.Rate.Observe(isOtherWork ? moment with { AreItemsMissing = true } : moment);
        product.WasSlow = moment.Ran > 0 ? isSlow : product.WasSlow;
    }

    private bool IsStranger(string? product) => product is not null && _names.IndexOf(product) is null;

    private void Follow(ProductionReport report, Moment moment, ICollection<Notice> notices)
    {
        if (moment.EndedLot is { } lot)
        {
            EndLot(lot, notices);

            // Where only a new name ends the lot, that product is the one going on the machine.
            state.Started = lot.Product == moment.Product ? null : moment.Product;
        }
        else
        {
            state.Started = report.Product ?? (moment.Made > 0 ? moment.Product : null) ?? state.Started;
            state.IsInLot |= moment.Made > 0;
        }

        if (IsStranger(moment.Product) && state.Stranger != moment.Product)
        {
            state.Stranger = moment.Product;
            notices.Add(new Notice("unknown-product", _names.Objection(moment.Product!)!));
        }
    }

    /// <summary>A lot of an unknown product takes no turn in the cycle.</summary>
    private void EndLot(Lot lot, ICollection<Notice> notices)
    {
        var ended = _names.IndexOf(lot.Product) ?? OnMachine;
        (state.IsInLot, state.RunInLot) = (false, 0);
        state.LotsSincePm = Math.Min(state.LotsSincePm, MostLotsCounted) + 1;
        if (IsStranger(lot.Product))
        {
            return;
        }

        // A product that runs again has put off only the next one.
        var last = _names.IndexOf(state.Finished);
        var turns = last is null ? 0 : ended == last ? Math.Min(1, _products.Length - 1) : (ended - InTurn + _products.Length) % _products.Length;
        List<string> passed = [.. Enumerable.Range(InTurn, turns).Select(turn => machine.Products[turn % _products.Length].Name)];
        (state.PassedOver, state.Stranger) = (passed.Count > 0 ? Phrases.And(passed) : null, null);
        if (state.PassedOver is not null)
        {
            notices.Add(new Notice("out-of-turn", $"{machine.Products[ended].Name} ran when it was the turn of {state.PassedOver}."));
        }

        var product = _products[ended];
        product.Yield.CloseRun();
        var items = lot.Items > 0 || product.LastLot is not null ? lot.Items : default(double?);
        (product.LotBefore, product.LastLot) = turns > 0 && ended == last ? (product.LotBefore, product.LastLot + items) : (product.LastLot, items);
        state.Finished = machine.Products[ended].Name;
    }

    private void Maintain(MaintenanceDone done, Moment moment)
    {
        if (done.IsFailure())
        {
            Discount(state.Age.Fail(done.IsTimed(moment)));
            state.IsInLot |= moment.Ran > 0;
            return;
        }

        // The first PM ends a stretch of unknown length, in which its defects had longer to gather than the twin saw.
        if (done.DefectsFound is { } found && state.Age is { Run: > 0, IsKnown: true })
        {
            state.Counted.Add(new AgePoint(0, state.Age.Run));
            if (found > 0)
            {
                state.Finds.Add(new AgePoint(0, state.Age.Run, found));
            }
        }

        if (state.Forecast is var (failures, shape, scale, rate))
        {
            state.Forecasts.CheckCount(new DelayTime(rate, shape, scale).Failures(state.Age.Run), state.Age.FailureCount - failures);
        }

        Discount(state.Age.Maintain(renews: true));
        var next = state.Belief(machine)?.Delay;
        state.Forecast = next is null ? null : new FailureForecast(state.Age.FailureCount, next.Shape, next.Scale, next.Rate);
        state.Pms++;
        state.DefectsFound += done.DefectsFound ?? 0;
        state.LotsSincePm = state.IsInLot ? -1 : 0;
    }

    /// <summary>The defects found must fade with the failures, or old PMs would outweigh the failures of their time.</summary>
    private void Discount(double factor)
    {
        if (factor < 1)
        {
            state.Counted.Discount(factor);
            state.Finds.Discount(factor);
        }
    }
}
