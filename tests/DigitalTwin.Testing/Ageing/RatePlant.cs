using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.RatePlan;
using DigitalTwin.Core.Policies.RatePlan.Live;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation.Ageing;
using DigitalTwin.Testing.Oracles;

namespace DigitalTwin.Testing.Ageing;

/// <summary>A simulated rate-plan machine under its twin's advice, in a plant that may close, fall silent or meet another demand.</summary>
internal sealed class RatePlant
{
    private readonly RatePlanOptions _truth;
    private readonly Twin _twin;
    private readonly bool _sendsMeter;
    private DateTimeOffset _time = WearStream.Start;

    public RatePlant(Machine believed, Machine truth, int seed, bool sendsMeter = true)
    {
        (_truth, _twin, _sendsMeter) = ((RatePlanOptions)truth.Options, new Twin(believed), sendsMeter);
        Simulated = new SimulatedRateMachine(_truth, seed, pace: 1);
        Advice = Send(Simulated.Step(null));
    }

    public SimulatedRateMachine Simulated { get; }

    public Advice Advice { get; private set; }

    public RateEstimate Estimate => (RateEstimate)Advice.Decision.Estimate;

    /// <summary>At the end of each period so far.</summary>
    public List<double> Stocks { get; } = [];

    /// <summary>What PMs and failures have cost so far.</summary>
    public double PaidForMaintenance { get; private set; }

    /// <summary>The PM period that the twin would advise a new machine, by its estimates.</summary>
    public int PmPeriod =>
        CostRates(_truth with { Failures = new() { Shape = Estimate.Shape, Scale = Estimate.Scale } }).Index().MinBy(each => each.Item).Index + 1;

    /// <summary>The true maintenance cost per time unit of the best PM period.</summary>
    public double BestCostRate => CostRates(_truth).Min();

    /// <summary>By what share the true maintenance cost of <see cref="PmPeriod"/> is above that.</summary>
    public double Excess => CostRates(_truth)[PmPeriod - 1] / BestCostRate - 1;

    /// <param name="isClosed">Nothing is made and nothing is wanted.</param>
    /// <param name="isSilent">No message reaches the twin, so the plant keeps to the last plan that it had.</param>
    public RatePlant Run(int periods, bool isClosed = false, bool isSilent = false)
    {
        var (demand, spread, rates) = (Simulated.DemandFactor, Simulated.SpreadFactor, ((OutputPlan)Advice.Decision.Best!).Rates);
        (Simulated.DemandFactor, Simulated.SpreadFactor) = isClosed ? (0, 0) : (demand, spread);
        for (var period = 0; period < periods; period++)
        {
            var order = Advice.Recommendation();
            order["nextLot"] = isClosed ? 0 : isSilent ? rates[period] : Advice.Decision.NextLot;
            order["action"] = isSilent ? "continue" : (string)order["action"]!;
            var events = Simulated.Step(order);
            Stocks.Add(((DemandReport)events[^1]).Stock!.Value);
            PaidForMaintenance += events.OfType<MaintenanceDone>()
                .Sum(done => (done.Work == MaintenanceKind.Preventive ? _truth.Maintenance.Preventive : _truth.Maintenance.Corrective).Cost);
            Advice = isSilent ? Advice : Send(events);
        }

        (Simulated.DemandFactor, Simulated.SpreadFactor) = (demand, spread);
        return this;
    }

    /// <summary>The simulated machine's meter becomes the time of the message.</summary>
    public Advice Send(params IReadOnlyList<PlantEvent> events)
    {
        foreach (var happened in events)
        {
            _time = happened.OperatingHours is { } hours ? WearStream.Start.AddHours(hours) : _time;
            _twin.Learn(happened with { Stamp = _time, Received = _time, OperatingHours = _sendsMeter ? happened.OperatingHours : null });
        }

        return Advice = _twin.Advise([]);
    }

    /// <summary>For a PM after each number of periods, at the average demand.</summary>
    private static List<double> CostRates(RatePlanOptions machine) =>
        [.. PlainRateModel.MaintenanceCostRates(machine, [.. Enumerable.Repeat(machine.Demand.Mean.Average(), 200)])];
}
