using System.Text.Json;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.ComponentAge;
using DigitalTwin.Core.Policies.ProductCycle;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation;

namespace DigitalTwin.Tests.Policies.Ageing;

/// <summary>A twin watches an example's machine that keeps to its own habits. With no decisions on the way, long histories are cheap.</summary>
internal static class FixedPractice
{
    public static TEstimate Watch<TEstimate>(Machine believed, Machine truth, int steps, int seed)
    {
        var (twin, plant) = (new Twin(believed), SimulatedMachines.Create(truth.Options, seed));
        for (var step = 0; step < steps; step++)
        {
            plant.Step(step == 0 ? null : JsonSerializer.SerializeToNode(Habit(truth.Options, step))!.AsObject())
                .ToList()
                .ForEach(happened => twin.Learn(happened));
        }

        return (TEstimate)twin.Advise([]).Decision.Estimate;
    }

    private static object Habit(MachineOptions machine, int step) => machine switch
    {
        ProductCycleOptions cycle => new { action = PmEvery(3, step), nextProduct = cycle.Products[(step + 3) % 4].Name, nextLot = 12_000.0 },
        ComponentAgeOptions parts => new
        {
            schedule = parts.Components.Select(part => new { name = part.Name, work = step % 8 == 0 ? "replacement" : "preventive", dueIn = step % 2 * 400 }),
        },
        _ => new { action = PmEvery(12, step), nextLot = 10.0 + 7 * (step % 7) },
    };

    private static string PmEvery(int steps, int step) => step % steps == 0 ? "preventive-maintenance" : "continue";
}
