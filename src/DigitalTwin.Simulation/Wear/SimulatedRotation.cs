using System.Text.Json.Nodes;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.WearCycle;
using DigitalTwin.Core.Policies.WearCycle.Live;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Simulation.Wear;

/// <summary>A wearing machine that makes whichever product it is told to, reports as a plant would, and keeps its own ledger of costs.</summary>
internal sealed class SimulatedRotation : ISimulatedMachine
{
    private readonly WearCycleOptions _machine;
    private readonly WearTruth _truth;
    private readonly Random _seeds;
    private SimulatedLife _life;
    private Random _chance;
    private double _runningTime;

    /// <param name="truth">The wear at the mean of the mix.</param>
    public SimulatedRotation(WearCycleOptions machine, WearTruth truth, int seed)
    {
        (_machine, _truth, _seeds) = (machine, truth, new Random(seed));
        (_life, _chance) = NewLife();
    }

    public CostLedger Ledger { get; } = new();

    /// <summary>The running time at the mean of the mix that wears as much as this life has.</summary>
    public double Age { get; private set; }

    private double Meter => _runningTime * _machine.TimeUnit.Hours();

    public static WearTruth TruthOf(WearCycleOptions machine) => new(WearCycleModel.AsOneProduct(machine));

    public IReadOnlyList<PlantEvent> Step(JsonObject? recommendation)
    {
        if (recommendation is null)
        {
            return [Start()];
        }

        List<PlantEvent> stop = (string?)recommendation["action"] is "preventive-maintenance" or "corrective-maintenance" ? [Maintain()] : [];
        return [.. stop, .. Make(_machine.Names.IndexOf((string?)recommendation["nextProduct"])!.Value, (double)recommendation["nextLot"]!)];
    }

    public MaintenanceDone Start() => new(MaintenanceKind.Replacement) { OperatingHours = Meter };

    /// <summary>Whatever was advised, the work is corrective if the machine has failed.</summary>
    public MaintenanceDone Maintain()
    {
        var hasFailed = _life.WearAt(Age) >= _truth.Limit;
        Ledger.Enter(0, (hasFailed ? _machine.Maintenance.Corrective : _machine.Maintenance.Preventive).Cost);
        Ledger.Lives.Add((Ledger.Now, hasFailed));
        ((_life, _chance), Age) = (NewLife(), 0);
        return new MaintenanceDone(hasFailed ? MaintenanceKind.Corrective : MaintenanceKind.Preventive) { OperatingHours = Meter };
    }

    /// <summary>Makes a lot, and then inspects. The lot's stock lasts for a cycle, of which each product is booked an equal share.</summary>
    public List<PlantEvent> Make(int index, double lotSize)
    {
        var product = _machine.Products[index];
        var (running, lasts, speed) = (lotSize / product.Rate, lotSize / product.Demand, product.WearFactor / _machine.MeanWearFactor);
        var worn = _life.WornTime(Age, Age + speed * running) / speed;
        var defective = product.Rate * worn * _machine.Quality.DefectRateWorn;
        var holding = product.HoldingCost * (product.Rate - product.Demand) * running / 2 * lasts;
        var quality = (product.DefectCost ?? _machine.Quality.DefectCost) * defective + _machine.Quality.WornRunningCost * worn;
        Ledger.Enter(lasts / _machine.Products.Count, product.SetupCost + holding + quality + _machine.Inspection.Cost);
        (Age, _runningTime) = (Age + speed * running, _runningTime + running);

        var read = _life.WearAt(Age) + _truth.Noise * _truth.Limit * Normal.Sample(_chance, 0, 1);
        var reading =
            new WearReading(_machine.Wear.NewLevel + Math.Sign(_machine.Wear.FailureLevel - _machine.Wear.NewLevel) * read) { OperatingHours = Meter };
        var report = new ProductionReport { Count = lotSize, Defective = defective, Product = product.Name, LotEnd = true, OperatingHours = Meter };
        return [reading, report];
    }

    private (SimulatedLife Life, Random Chance) NewLife() => (new SimulatedLife(_truth, _seeds.Next()), new Random(_seeds.Next()));
}
