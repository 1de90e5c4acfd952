using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Simulation.Wear;

namespace DigitalTwin.Simulation.Trials;

/// <summary>One lot size, and maintenance when a raw reading reaches a threshold.</summary>
internal class FixedThreshold(WearMachineOptions machine, ThresholdPractice plan) : Practice
{
    protected ThresholdPractice Plan { get; set; } = plan;

    public static FixedThreshold RunToFailure(WearMachineOptions machine) =>
        new(machine, new() { LotSize = machine.ClassicalLot(), PmThreshold = machine.Wear.FailureLevel });

    protected override Order Next(IReadOnlyList<PlantEvent> events, double age, Books books)
    {
        var isDue = Reading(events) is { } reading && machine.Prior.ProgressAt(reading) >= machine.Prior.ProgressAt(Plan.PmThreshold);
        return new Order(StopFor(isDue, events), Plan.LotSize, Plan.LotsPerInspection);
    }
}
