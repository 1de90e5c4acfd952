using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Ageing;

namespace DigitalTwin.Core.Policies.RatePlan.Live;

/// <summary>The twin of a rate-plan machine. It keeps the stock balance of each period, which a report of its demand ends.</summary>
internal sealed class RateMachineModel(RatePlanOptions machine, RateState state) : IMachineModel
{
    /// <summary>The latest, which only saves time.</summary>
    private DemandOutlook? _outlook;

    public object State => state;

    public ForecastRecord Forecasts => state.Forecasts;

    private double OpeningStock => state.Stock ?? machine.Production.Stock;

    public double NominalRate(string? product) => machine.Production.MaxRate / machine.Period;

    public string? Refuse(PlantEvent happened) => happened switch
    {
        DemandReport { Demand: null, Stock: null, Forecast: null } => "A demand message needs demand, stock or forecast.",
        DemandReport report when report.Demand < 0 || report.Forecast?.Any(demand => demand < 0) == true => "Demand cannot be negative.",
        DemandReport { Forecast.Count: > RatePlanOptions.MostPeriods } => $"A forecast can have at most {RatePlanOptions.MostPeriods} periods.",
        _ => AgeEvents.Refuse(happened, machine.Policy, takesDemand: true),
    };

    public bool Learn(PlantEvent happened, Moment moment, ICollection<Notice> notices)
    {
        var open = state.Open;
        open.Run(moment.Ran);
        (open.Made, open.Good) = (open.Made + moment.Made, open.Good + moment.Made - (moment.Defective ?? 0));
        state.Yield.Observe(moment);
        state.SendsCounts |= happened is ProductionReport { Total: not null } or ProductionReport { Count: not null };
        switch (happened)
        {
            case MaintenanceDone done:
                open.Mark(isPm: !done.IsFailure(), done.IsTimed(moment));
                state.Pms += done.IsFailure() ? 0 : 1;
                return true;
            case DemandReport report:
                return Take(report, moment);
            default:
                return moment.EndedLot is not null;
        }
    }

    public Decision Decide(IReadOnlyList<IPeerEvidence> peers) => new RateAdviser(machine, state, Outlook()).Decide();

    private DemandOutlook Outlook() => _outlook = state.Demand.Outlook(machine.Demand, machine.PriorStrength, state.Demand.Forecast.Count > 0, _outlook);

    private bool Take(DemandReport report, Moment moment)
    {
        var isNews = true;
        if (report.Demand is { } demand)
        {
            var metered = moment.Clock == ClockSource.HourMeter ? state.Open.Ran / machine.Period : 0;
            EndPeriods(state.Calendar.End(report, metered, machine.Period * machine.TimeUnit.Hours()), demand, report.Stock);
        }
        else if (report.Stock is { } stock && state.Open.Made == 0)
        {
            isNews = stock != state.Stock;
            (state.Stock, state.IsStockCounted) = (stock, true);
        }
        else
        {
            // A stock level in mid-period cannot be planned from, since the demand so far is unknown. It corrects the balance at the period's end.
            state.Open.Counted = report.Stock is { } level ? new StockCount(level, state.Open.Good) : state.Open.Counted;
            isNews = false;
        }

        if (report.Forecast is { } forecast)
        {
            state.Demand.Forecast = [.. forecast];
        }

        return isNews || report.Forecast is not null;
    }

    /// <param name="periods">More than 1 after a silence, and 0 for a report that makes up for one that was missed in it.</param>
    private void EndPeriods(int periods, double demand, double? stock)
    {
        var open = state.Open;
        if (!state.SendsCounts)
        {
            // Without counts, the output is what the stock says was made, or else what the plan asked for.
            open.Made = open.Good = stock is { } closing
                ? Math.Clamp(closing - OpeningStock + demand, 0, machine.Production.MaxRate)
                : new RateAdviser(machine, state, Outlook()).Rates[0];
        }

        // After a count in mid-period, demand is taken to have kept pace with the output.
        var booked = open.Counted is { } counted && open.Good > 0
            ? counted.Stock + (open.Good - counted.Good) * (1 - demand / open.Good)
            : OpeningStock + open.Good - demand - Unreported(periods, demand);
        Age(periods);
        LearnDemand(periods, demand, isShort: (stock is null or 0 ? booked : stock) < -Rounding.Slack * machine.Production.MaxRate);
        state.Yield.CloseRun();
        (state.Stock, state.IsStockCounted) = (stock ?? booked, stock is not null || open.Counted is not null);
        state.Open = new OpenPeriod();
    }

    /// <summary>What was made in a silence is taken to have met the demand expected of it, until a late report says what that was.</summary>
    private double Unreported(int periods, double demand)
    {
        if (periods <= 1)
        {
            return periods == 0 ? -state.Calendar.PresumedDemand : 0;
        }

        var expected = Outlook().Likeliest.Bias * periods * state.Demand.Ahead(machine.Demand, state.Periods).Take(periods).Average();
        var unreported = Math.Max(0, Math.Min(state.Open.Good, expected) - demand);
        state.Calendar.PresumedDemand = unreported / (periods - 1);
        return unreported;
    }

    /// <summary>The running time tells in how many periods of a silence the machine ran. Their counts may have come, or have been lost.</summary>
    private void Age(int periods)
    {
        var open = state.Open;
        var worked = periods > 1 ? Math.Clamp(open.Ran / machine.Period, 1, periods) : periods == 1 || open.Made > 0 ? 1 : 0;
        var (shared, usual) = (open.Made / Math.Max(1, worked), state.LastOutput ?? 0);
        var output = open.Made <= machine.Production.MaxRate && Math.Abs(open.Made - usual) < Math.Abs(shared - usual) ? open.Made : shared;
        state.Load.Add(open, output / machine.Production.MaxRate, machine.Period, worked);
        state.LastOutput = worked > 0 ? output : state.LastOutput;
    }

    /// <summary>Around a silence it is unknown which periods a report is for, so its demand teaches nothing.</summary>
    private void LearnDemand(int periods, double demand, bool isShort)
    {
        if (periods != 1)
        {
            state.Demand.Skip(periods);
            state.Demand.NoteService(isShort);
        }
        else if (state.Demand.EndPeriod(machine.Demand, Outlook(), state.Periods, demand, isShort) is { } below)
        {
            state.Forecasts.Check(below, 1 - below);
        }

        state.Periods += periods;
    }
}
