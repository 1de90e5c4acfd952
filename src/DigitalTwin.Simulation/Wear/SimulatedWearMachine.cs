using System.Text.Json.Nodes;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Simulation.Wear;

/// <summary>
/// A machine with gamma wear, and perhaps a process that shifts. It does as it is told, reports as a plant would, and keeps its own
/// ledger of costs.
/// </summary>
internal sealed class SimulatedWearMachine : ISimulatedMachine
{
    private readonly WearTruth _truth;
    private readonly Random _seeds;
    private SimulatedLife _life;
    private Random _chance;
    private double _runningTime;
    private double _shiftsAt;
    private double _idleTime;

    public SimulatedWearMachine(WearTruth truth, int seed)
    {
        (_truth, _seeds) = (truth, new Random(seed));
        (_life, _chance) = NewLife();
        RestartProcess();
    }

    public CostLedger Ledger { get; } = new();

    /// <summary>The running time since the last maintenance.</summary>
    public double Age { get; private set; }

    /// <summary>The true wear gone from new.</summary>
    public double Wear => _life.WearAt(Age);

    private bool IsShifted => Age >= _shiftsAt;

    private double Meter => _runningTime * _truth.Machine.TimeUnit.Hours();

    public IReadOnlyList<PlantEvent> Step(JsonObject? recommendation)
    {
        if (recommendation is null)
        {
            return [Start()];
        }

        List<PlantEvent> stop = (string)recommendation["action"]! switch
        {
            "preventive-maintenance" or "corrective-maintenance" => [Maintain()],
            "check-process" => [CheckProcess()],
            _ => [],
        };
        return [.. stop, .. Make((double)(recommendation["lotSize"] ?? recommendation["inspectionInterval"])!, (int?)recommendation["lotsPerInspection"] ?? 1)];
    }

    public MaintenanceDone Start() => new(MaintenanceKind.Replacement) { OperatingHours = Meter };

    /// <summary>Whatever was advised, the work is corrective if the machine has failed.</summary>
    public MaintenanceDone Maintain()
    {
        var hasFailed = _life.WearAt(Age) >= _truth.Limit;
        Stop(hasFailed ? _truth.Machine.Maintenance.Corrective : _truth.Machine.Maintenance.Preventive);
        Ledger.Lives.Add((Ledger.Now, hasFailed));
        ((_life, _chance), Age) = (NewLife(), 0);
        RestartProcess();
        return new MaintenanceDone(hasFailed ? MaintenanceKind.Corrective : MaintenanceKind.Preventive) { OperatingHours = Meter };
    }

    public MaintenanceDone CheckProcess()
    {
        var wasShifted = IsShifted;
        Stop(wasShifted ? _truth.Control!.Adjustment : _truth.Control!.FalseAlarm);
        RestartProcess();
        return new MaintenanceDone(MaintenanceKind.Adjustment) { Confirmed = wasShifted, OperatingHours = Meter };
    }

    /// <summary>Makes lots and then inspects.</summary>
    public List<PlantEvent> Make(double lotSize, int lots)
    {
        var (machine, control) = (_truth.Machine, _truth.Control);
        List<PlantEvent> events = [.. Enumerable.Range(0, lots).Select(_ => MakeLot(lotSize))];
        events.RemoveAll(_ => !machine.Production.MakesLots);
        Ledger.Enter(0, machine.Inspection.Cost);
        var read = _life.WearAt(Age) + _truth.Noise * _truth.Limit * Normal.Sample(_chance, 0, 1);
        var direction = Math.Sign(machine.Wear.FailureLevel - machine.Wear.NewLevel);
        var reading = new WearReading(machine.Wear.NewLevel + direction * read) { OperatingHours = Meter };
        events.Insert(machine.Inspection.IsAtLotEnd ? events.Count - 1 : events.Count, reading);
        if (control is not null)
        {
            events.Add(new QualityCheck(_chance.NextDouble() < (IsShifted ? 1 - control.MissProbability : control.FalseAlarmProbability)));
        }

        return events;
    }

    public ProductionReport MakeLot(double lotSize)
    {
        var (production, quality, control) = (_truth.Machine.Production, _truth.Machine.Quality, _truth.Control);
        var (running, lasts) = (lotSize / production.Rate, lotSize / production.Demand);

        // Both faults, once begun, last to the end of the lot.
        var (worn, shifted) = (_life.WornTime(Age, Age + running), Math.Clamp(Age + running - _shiftsAt, 0, running));
        var both = Math.Min(worn, shifted);
        var whenShifted = control?.DefectRateShifted ?? 0;
        var whenBoth = control?.DefectRateShiftedAndWorn ?? Math.Max(whenShifted, quality.DefectRateWorn);
        var defective = production.Rate * ((worn - both) * quality.DefectRateWorn + ((shifted - both) * whenShifted + both * whenBoth));
        var meanStock = (production.Rate - production.Demand) * running / 2;
        var holding = production.HoldingCost * meanStock * lasts;
        Ledger.Enter(lasts, production.SetupCost + holding + quality.DefectCost * defective + quality.WornRunningCost * worn);
        (Age, _runningTime, _idleTime) = (Age + running, _runningTime + running, lasts - running);
        return new ProductionReport { Count = lotSize, Defective = defective, LotEnd = true, OperatingHours = Meter };
    }

    private void Stop(StopOptions stop)
    {
        var production = _truth.Machine.Production;
        var late = production.ShortageCost is null ? 0 : Math.Max(0, stop.Duration - _idleTime);
        Ledger.Enter(late, stop.Cost + late * production.Demand * (production.ShortageCost ?? 0));
    }

    private (SimulatedLife Life, Random Chance) NewLife() => (new SimulatedLife(_truth, _seeds.Next()), new Random(_seeds.Next()));

    private void RestartProcess() =>
        _shiftsAt = _truth.Control is { } control
            ? Age + Weibull.Sample(_chance, control.ShiftShape, control.ShiftScale / _truth.Speed)
            : double.PositiveInfinity;
}
