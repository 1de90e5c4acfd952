using System.Text.Json.Nodes;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.ComponentAge;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Simulation.Ageing;

/// <summary>
/// Components that age, fail and slow the machine. One step is the maintenance that is due, or else one lot, which ends when the
/// next falls due.
/// </summary>
internal sealed class SimulatedComponentMachine(ComponentAgeOptions truth, int seed, double pace) : ISimulatedMachine
{
    /// <summary>The longest lot, in steps of age.</summary>
    private const double StepsPerLongestLot = 10;

    /// <summary>Without configured parameters, a component clearly wears out, and does so within a third of the highest age.</summary>
    private const double MadeUpShape = 2.5;
    private const double MadeUpScalesInMaxAge = 3;

    private readonly Random _random = new(seed);
    private readonly Part[] _parts = [.. truth.Components.Select(component => new Part(component))];
    private double _runningTime;

    public IReadOnlyList<PlantEvent> Step(JsonObject? recommendation)
    {
        if (recommendation is null)
        {
            List<PlantEvent> fitted = [.. _parts.Where(part => part.Truth.StartAge is null).SelectMany(part => Maintain(part, MaintenanceKind.Replacement))];
            return fitted.Count > 0 ? fitted : [new ProductionReport { Count = 0, LotEnd = true, OperatingHours = Meter(0) }];
        }

        List<PlantEvent> work = [];
        foreach (var stop in recommendation["schedule"]!.AsArray().Where(stop => (double)stop!["dueIn"]! == 0))
        {
            var part = _parts.First(each => each.Truth.Name == (string)stop!["name"]!);
            work.AddRange(Maintain(part, (string)stop!["work"]! == "replacement" ? MaintenanceKind.Replacement : MaintenanceKind.Preventive));
        }

        var dueIn = recommendation["schedule"]!.AsArray().Min(stop => (double?)stop!["dueIn"]) ?? double.PositiveInfinity;
        return work.Count > 0 ? work : Run(Math.Min(dueIn, StepsPerLongestLot * truth.AgeStep));
    }

    private List<PlantEvent> Maintain(Part part, MaintenanceKind kind)
    {
        var removed = kind == MaintenanceKind.Replacement ? part.Age : part.Truth.PmEffectiveness * (part.Age - part.AgeAfterPm);
        part.Age = part.AgeAfterPm = part.Age - removed;
        part.IsShifted = _random.NextDouble() < part.Truth.FailureOnDemand;
        return [Report(part, kind, 0), .. part.IsShifted ? [Report(part, MaintenanceKind.Repair, 0)] : Array.Empty<PlantEvent>()];
    }

    private List<PlantEvent> Run(double length)
    {
        var failures = _parts.SelectMany(part => FailureTimes(part, length).Select(time => (Part: part, Time: time)))
            .OrderBy(failure => failure.Time)
            .ToList();
        var shiftsAt = _parts.Any(part => part.IsShifted) ? 0 : failures.Count > 0 ? failures[0].Time : length;
        var made = length * Math.Max(0, truth.Production.Rate - _parts.Sum(part => part.Truth.SpeedLoss * (part.Age + length / 2)));
        List<PlantEvent> events = [.. failures.Select(failure => Report(failure.Part, MaintenanceKind.Repair, failure.Time))];
        failures.ForEach(failure => failure.Part.IsShifted = true);
        Array.ForEach(_parts, part => part.Age += length);
        _runningTime += length;
        var defective = made * truth.Quality.DefectRateShifted * (1 - shiftsAt / length);
        return [.. events, new ProductionReport { Count = made, Defective = defective, LotEnd = true, OperatingHours = Meter(0) }];
    }

    /// <summary>Each failure from age is a Weibull life drawn given the age reached, and those of the base rate come on top.</summary>
    private IEnumerable<double> FailureTimes(Part part, double length)
    {
        var (shape, scale) = (part.Truth.Shape ?? MadeUpShape, (part.Truth.Scale ?? truth.MaxAge / MadeUpScalesInMaxAge) / pace);
        double After(double age) => scale * Math.Pow(Math.Pow(age / scale, shape) + Exponential.Sample(_random, 1), 1 / shape);
        for (var age = After(part.Age); age < part.Age + length; age = After(age))
        {
            yield return age - part.Age;
        }

        for (var left = part.Truth.BaseFailureRate > 0 ? Poisson.Sample(_random, part.Truth.BaseFailureRate * length) : 0; left > 0; left--)
        {
            yield return length * _random.NextDouble();
        }
    }

    private MaintenanceDone Report(Part part, MaintenanceKind kind, double later) =>
        new(kind) { Component = part.Truth.Name, OperatingHours = Meter(later) };

    private double Meter(double later) => (_runningTime + later) * truth.TimeUnit.Hours();

    private sealed class Part(ComponentOptions truth)
    {
        public ComponentOptions Truth => truth;

        public double Age { get; set; } = LeftByPms(truth) + (truth.StartAge ?? 0);

        public double AgeAfterPm { get; set; } = LeftByPms(truth);

        public bool IsShifted { get; set; }

        private static double LeftByPms(ComponentOptions part) => (1 - part.PmEffectiveness) * (part.StartLife - part.StartAge ?? 0);
    }
}
