using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Streams;

public class ConditionStreamTests
{
    [Fact]
    public async Task Conditions_and_orders_go_through_the_broker_and_the_journal_and_a_restart()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port, "lathe").Set("Machines:lathe:Wear:Conditions", new List<string> { "speed" });
        await worker.Set("Machines:lathe:Wear:ShapeRate", 10).Set("Machines:lathe:Wear:Scale", 0.01).StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        var random = new Random(1);
        double wear = 0;

        // Wear goes as the square of the speed.
        await plant.SendAsync(Enumerable.Range(0, 24).SelectMany(hour => new (string, object)[]
        {
            ("plant/lathe/conditions", new { speed = 100 + 100 * (hour / 3 % 2), operatingHours = hour }),
            ("plant/lathe/wear", new { value = wear += (0.04 + 0.12 * (hour / 3 % 2)) * (0.8 + 0.4 * random.NextDouble()), operatingHours = hour + 1 }),
        }).ToList());
        await plant.EstimateAsync("lathe", readings: 24);
        await worker.StopAndStartAsync();
        await plant.SendAsync("plant/lathe/conditions", new { sped = 3 });
        await plant.SendAsync("plant/lathe/production", new { nextProduct = "flange", nextQuantity = 30 });

        var advice = await plant.WaitForAsync("twin/lathe/recommendation", advice => advice["nextProduct"] is not null);
        var estimate = await plant.WaitForAsync("twin/lathe/estimate", estimate => (long)estimate["epoch"]! == (long)advice["epoch"]!);
        Assert.Contains("the order of 30 flange", (string?)advice["reason"]);
        Assert.Equal(4, (double)estimate["effects"]!.AsArray().Single()!["factor"]!, 0.8);
        Assert.Contains("Did you mean speed?", (string?)(await plant.WaitForAsync("twin/rejected"))["reason"]);
    }
}
