using System.Text.Json.Nodes;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.Wear;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Simulation.Wear;

/// <summary>A machine with gamma wear, and perhaps a process that shifts, run in small steps of time.</summary>
internal sealed class SimulatedWearMachine : ISimulatedMachine
{
    private const int StepsPerLot = 16;

    private readonly WearMachineOptions _truth;
    private readonly ProcessControlOptions? _control;
    private readonly Random _random;
    private readonly double _pace;
    private double _runningTime;
    private double _wear;
    private double _shiftsAt;

    public SimulatedWearMachine(WearMachineOptions truth, ProcessControlOptions? control, int seed, double pace)
    {
        (_truth, _control, _random, _pace) = (truth, control, new Random(seed), pace);
        RestartProcess();
    }

    private bool IsShifted => _runningTime >= _shiftsAt;

    private double Meter => _runningTime * _truth.TimeUnit.Hours();

    public IReadOnlyList<PlantEvent> Step(JsonObject? recommendation)
    {
        if (recommendation is null)
        {
            return [new MaintenanceDone(MaintenanceKind.Replacement) { OperatingHours = Meter }];
        }

        List<PlantEvent> events = [.. Obey((string)recommendation["action"]!)];
        for (var lot = 0; lot < (int)recommendation["lotsPerInspection"]!; lot++)
        {
            events.Add(Make((double)recommendation["lotSize"]!));
        }

        var reading = new WearReading(_truth.Wear.NewLevel + Math.CopySign(_wear, _truth.Wear.FailureLevel - _truth.Wear.NewLevel)) { OperatingHours = Meter };
        events.Insert(_truth.Inspection.IsAtLotEnd ? events.Count - 1 : events.Count, reading);
        if (_control is not null)
        {
            events.Add(new QualityCheck(_random.NextDouble() < (IsShifted ? 1 - _control.MissProbability : _control.FalseAlarmProbability)));
        }

        return events;
    }

    private IEnumerable<PlantEvent> Obey(string action)
    {
        if (action is "preventive-maintenance" or "corrective-maintenance")
        {
            yield return new MaintenanceDone(_wear < _truth.Wear.Limit ? MaintenanceKind.Preventive : MaintenanceKind.Corrective) { OperatingHours = Meter };
            _wear = 0;
            RestartProcess();
        }
        else if (action == "check-process")
        {
            yield return new MaintenanceDone(MaintenanceKind.Adjustment) { Confirmed = IsShifted, OperatingHours = Meter };
            RestartProcess();
        }
    }

    private ProductionReport Make(double lotSize)
    {
        // Without configured parameters, a life is about ten of the largest lots.
        var shapeRate = _truth.Wear.ShapeRate ?? 5 * _truth.Production.Rate / _truth.Production.MaxLot;
        var scale = _truth.Wear.Scale ?? _truth.Wear.Limit / 50;
        var step = lotSize / _truth.Production.Rate / StepsPerLot;
        double defective = 0;
        for (var i = 0; i < StepsPerLot; i++)
        {
            var before = DefectiveShare();
            _wear += Gamma.Sample(_random, _pace * shapeRate * step, 1 / scale);
            _runningTime += step;
            defective += lotSize / StepsPerLot * (before + DefectiveShare()) / 2;
        }

        return new ProductionReport { Count = lotSize, Defective = defective, LotEnd = true, OperatingHours = Meter };
    }

    private double DefectiveShare() => (_wear >= _truth.Wear.Limit, IsShifted) switch
    {
        (true, true) => _control!.DefectRateShiftedAndWorn ?? Math.Max(_control.DefectRateShifted, _truth.Quality.DefectRateWorn),
        (true, false) => _truth.Quality.DefectRateWorn,
        (false, true) => _control!.DefectRateShifted,
        _ => 0,
    };

    private void RestartProcess() =>
        _shiftsAt = _control is null ? double.PositiveInfinity : _runningTime + Weibull.Sample(_random, _control.ShiftShape, _control.ShiftScale / _pace);
}
