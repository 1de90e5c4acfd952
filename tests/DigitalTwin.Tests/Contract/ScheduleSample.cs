using System.Text.Json;
using System.Text.Json.Nodes;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Scheduling;
using DigitalTwin.Worker.Pipeline.Scheduling;

namespace DigitalTwin.Tests.Contract;

/// <summary>The schedule of the example hall when nearly all of it is worn at once, so that it has every part that a schedule can have.</summary>
internal static class ScheduleSample
{
    private static readonly PlantSchedule Schedule = Make();

    public static JsonNode Payload => JsonSerializer.SerializeToNode(Schedule, Json.Output)!;

    public static IEnumerable<string> Lines => SchedulePoints.Of(Schedule, before: null);

    private static PlantSchedule Make()
    {
        var plant = new DeskPlant(Repository.File("examples/hall/hall.json"));
        foreach (var machine in plant.Twins.Keys)
        {
            plant.Send(machine, new WearReading(machine == "saw-1" ? 1.05 : 0.88) { OperatingHours = 0 }, WearStream.Start);
        }

        plant.Plan(WearStream.Start);
        var schedule = plant.Schedule!;
        return schedule with
        {
            Jobs = [.. schedule.Jobs, schedule.Jobs[0] with { Component = "blade" }],
            Overload = [.. schedule.Overload, schedule.Overload[0] with { Component = "blade" }],
        };
    }
}
