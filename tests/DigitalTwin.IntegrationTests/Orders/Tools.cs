using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Orders;

/// <summary>Machines that wear 0.3 between readings and fail at 1, so that the third reading of each life calls for a PM.</summary>
internal static class Tools
{
    public static TestWorker WithTools(this TestWorker worker, params string[] ids) => ids.Aggregate(worker, (each, id) => each.Set($"Machines:{id}", new
    {
        Policy = "wear-threshold",
        PriorStrength = 1000,
        Wear = new { FailureLevel = 1, ShapeRate = 7.5, Scale = 0.005 },
        Inspection = new { Interval = 8 },
        Maintenance = new { Preventive = new { Cost = 100 }, Corrective = new { Cost = 1000 } },
    }));

    /// <summary>The messages of one life: three readings, and the answers to the order that the last opens.</summary>
    public static IEnumerable<(string Kind, object Payload)> Life(int life)
    {
        DateTimeOffset At(int reading, int minutes = 0) => WearStream.Start.AddHours(8 * (3 * life + reading)).AddMinutes(minutes);
        object Reading(int number) => new
        {
            id = $"{life}.{number}",
            value = 0.29 * number + 0.01 * ((life + number) % 3),
            time = At(number),
            operatingHours = 8 * (3 * life + number),
        };
        return
        [
            .. Enumerable.Range(1, 3).Select(number => ("wear", Reading(number))),
            ("work-order", new { id = $"{life}.accept", status = "accepted", time = At(3, 1) }),
            ("work-order", new { id = $"{life}.done", status = "done", note = "<b>\"Ölwechsel\"</b>", time = At(3, 2) }),
        ];
    }

    public static Task LiveAsync(this PlantClient plant, string machine, int life) =>
        plant.SendAsync(Life(life).Select(message => ($"plant/{machine}/{message.Kind}", message.Payload)));
}
