using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.ProductCycle;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation;
using DigitalTwin.Testing.Oracles;

namespace DigitalTwin.Testing.Ageing;

/// <summary>A simulated product-cycle machine under its twin's advice, with a ledger. It starts a lot when that product's stock runs out.</summary>
internal sealed class CyclePlant
{
    private readonly ProductCycleOptions _truth;
    private readonly Twin _twin;
    private readonly ISimulatedMachine _simulated;
    private readonly Dictionary<string, double> _stockEnds = [];

    /// <param name="truth">It may have products that the twin does not know.</param>
    public CyclePlant(Machine believed, Machine truth, int seed)
    {
        (_truth, _twin, _simulated) = ((ProductCycleOptions)truth.Options, new Twin(believed), SimulatedMachines.Create(truth.Options, seed));
        Advice = Send(_simulated.Step(null));
    }

    public Advice Advice { get; private set; }

    public CyclePlan Plan => (CyclePlan)Advice.Decision.Best!;

    public double Time { get; private set; }

    public double Paid { get; private set; }

    /// <summary>By what share the true cost of the advised cycles and PMs is above the best.</summary>
    public double Excess()
    {
        var plain = new PlainCycleModel(_truth);
        return plain.Cost(Plan.Cycles, Plan.Lots.Select((lot, index) => lot.PmAfter ? 1 << index : 0).Sum()) / plain.Cheapest(3 * Plan.Cycles) - 1;
    }

    /// <summary>The example's line at a multiple of its demand.</summary>
    public static Machine AtLoad(double factor, params string[] changes) => Machines.Example(
        "product-cycle",
        [
            .. ((ProductCycleOptions)Machines.Example("product-cycle").Options).Products
                .Select((product, index) => $"Products:{index}:TotalDemand={factor * product.TotalDemand}"),
            .. changes,
        ]);

    public CyclePlant RunUntil(double time)
    {
        while (Time < time)
        {
            Make();
        }

        return this;
    }

    /// <summary>One lot: the advised one, unless another product or size is given.</summary>
    public Advice Make(string? name = null, double? size = null)
    {
        var order = Advice.Recommendation();
        (order["nextProduct"], order["nextLot"]) = (name ??= (string)order["nextProduct"]!, size ??= Advice.Decision.NextLot);
        var events = _simulated.Step(order);
        var work = events.OfType<MaintenanceDone>().ToLookup(done => done.Work);
        var (pms, failures, stops) = (work[MaintenanceKind.Preventive].ToList(), work[MaintenanceKind.Repair].Count(), _truth.Maintenance);
        var (product, scrap) = (_truth.Products.First(each => each.Name == name), ((ProductionReport)events[^1]).Defective!.Value);
        var (demand, good) = (product.TotalDemand / _truth.Horizon, size!.Value - scrap);

        var ready = Time + _truth.Setup.Duration + pms.Count * stops.Preventive.Duration;

        // The first round spreads its lots over the cycle, which leaves each some idle time to take up its repairs.
        var stockEnd = _stockEnds.GetValueOrDefault(name, ready + (Plan.IdleTime ?? 0) / Plan.Lots.Count);
        var (start, running) = (Math.Max(ready, stockEnd), size.Value / product.Rate + failures * stops.Corrective.Duration);
        (Time, _stockEnds[name]) = (start + running, start + good / demand);
        Paid += _truth.Setup.Cost + pms.Sum(pm => stops.Preventive.Cost + pm.DefectsFound!.Value * _truth.Defects.RepairCost)
            + failures * stops.Corrective.Cost + scrap * _truth.Quality.DefectCost
            + product.HoldingCost * Math.Max(0, good - demand * running) * good / demand / 2
            + _truth.ShortageCost * demand * Math.Max(0, start - stockEnd);
        return Advice = Send(events);
    }

    private Advice Send(IReadOnlyList<PlantEvent> events)
    {
        var refusals = events.Select(happened => _twin.Learn(happened).Refusal).OfType<string>().ToList();
        return refusals.Count == 0 ? _twin.Advise([]) : throw new InvalidOperationException(refusals[0]);
    }
}
