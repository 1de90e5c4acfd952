using System.Text.Json.Nodes;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.RatePlan;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Simulation.Ageing;

/// <summary>A machine that runs each period at the advised output, and carries its reliability over from one to the next. One step is one period.</summary>
internal sealed class SimulatedRateMachine(RatePlanOptions truth, int seed, double pace) : ISimulatedMachine
{
    /// <summary>What is not configured is made up: a machine that clearly wears out in about twelve periods, and a demand that varies by a tenth.</summary>
    private const double MadeUpShape = 2.5;
    private const double MadeUpPeriodsInScale = 12;
    private const double MadeUpMeanOverDeviation = 10;

    private readonly Random _random = new(seed);
    private readonly double _shape = truth.Failures.Shape ?? MadeUpShape;
    private readonly double _scale = (truth.Failures.Scale ?? MadeUpPeriodsInScale * truth.Period) / pace;
    private double _stock = truth.Production.Stock;
    private long _periods;

    /// <summary>Minus the log of the reliability since the last PM.</summary>
    private double _hazardSoFar;

    /// <summary>The real demand over the configured; likewise <see cref="SpreadFactor"/>. Both may be changed between steps.</summary>
    public double DemandFactor { get; set; } = 1;

    public double SpreadFactor { get; set; } = 1;

    public IReadOnlyList<PlantEvent> Step(JsonObject? recommendation)
    {
        if (recommendation is null && truth.StartAge is { } age)
        {
            _hazardSoFar = Math.Min(1, truth.Demand.Mean.Average() / truth.Production.MaxRate) * Math.Pow(age / _scale, _shape);
            return [new DemandReport { Stock = _stock, OperatingHours = Meter(0) }];
        }

        if (recommendation is null)
        {
            return [new MaintenanceDone(MaintenanceKind.Preventive) { OperatingHours = Meter(0) }];
        }

        List<PlantEvent> events = [];
        if ((string)recommendation["action"]! == "preventive-maintenance")
        {
            events.Add(new MaintenanceDone(MaintenanceKind.Preventive) { OperatingHours = Meter(0) });
            _hazardSoFar = 0;
        }

        var output = (double)recommendation["nextLot"]!;
        events.AddRange(Failures(output / truth.Production.MaxRate));
        var expected = truth.Demand.Mean[(int)(_periods % truth.Demand.Mean.Count)];
        var spread = truth.Demand.StdDev?[(int)(_periods % truth.Demand.StdDev.Count)] ?? truth.Demand.Mean.Average() / MadeUpMeanOverDeviation;
        var demand = Math.Max(0, Normal.Sample(_random, DemandFactor * expected, SpreadFactor * spread));
        _stock += output - demand;
        _periods++;
        events.Add(new ProductionReport { Count = output, OperatingHours = Meter(0) });
        events.Add(new DemandReport { Demand = demand, Stock = _stock, OperatingHours = Meter(0) });
        return events;
    }

    /// <summary>The period starts at the time by which a machine always run at this load would have the same reliability.</summary>
    private List<PlantEvent> Failures(double load)
    {
        List<PlantEvent> failures = [];
        if (load > 0)
        {
            double TimeAt(double hazard) => _scale * Math.Pow(hazard / load, 1 / _shape);
            var start = TimeAt(_hazardSoFar);
            var hazard = _hazardSoFar + Exponential.Sample(_random, 1);
            while (TimeAt(hazard) - start < truth.Period)
            {
                failures.Add(new MaintenanceDone(MaintenanceKind.Repair) { OperatingHours = Meter(TimeAt(hazard) - start) });
                hazard += Exponential.Sample(_random, 1);
            }

            _hazardSoFar = load * Math.Pow((start + truth.Period) / _scale, _shape);
        }

        return failures;
    }

    private double Meter(double intoPeriod) => (_periods * truth.Period + intoPeriod) * truth.TimeUnit.Hours();
}
