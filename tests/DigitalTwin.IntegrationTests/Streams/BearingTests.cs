using DigitalTwin.Testing.Servers;
using DigitalTwin.Testing.Wear;

namespace DigitalTwin.IntegrationTests.Streams;

public class BearingTests
{
    [Fact]
    public async Task Real_bearings_on_a_machine_without_lots_get_advice()
    {
        Assert.SkipUnless(PublicData.IsPresent, PublicData.Missing);
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port).Set("Machines:fan", new
        {
            Policy = "wear-threshold",
            TimeUnit = "minute",
            Wear = new { FailureLevel = 1.25 },
            Inspection = new { Interval = 1.7 },
            Maintenance = new { Preventive = new { Cost = 100 }, Corrective = new { Cost = 1000 } },
        });
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        var (messages, born) = (new List<(string, object)>(), 0.0);
        object Meter(double minutes) => minutes / 60;
        foreach (var unit in LifeData.All.Single(data => data.Name == "femto").Read().Take(4))
        {
            messages.Add(("plant/fan/maintenance", new { kind = "replacement", operatingHours = Meter(born) }));
            messages.AddRange(
                unit.Readings.Select(reading => ("plant/fan/wear", (object)new { value = reading.Value, operatingHours = Meter(born + reading.Time) })));
            born += unit.Readings[^1].Time;
        }

        await plant.SendAsync([.. messages, ("plant/fan/maintenance", new { kind = "corrective", operatingHours = Meter(born) })]);
        await plant.AdviceAsync("fan", epoch: messages.Count + 1);

        var advice = plant.Received("twin/fan/recommendation");
        Assert.Empty(plant.Received("twin/rejected"));
        Assert.Contains(advice, each => (string?)each["action"] == "preventive-maintenance");
        Assert.InRange(advice.Count(each => (string?)each["action"] == "continue"), 0.7 * advice.Count, advice.Count);
        Assert.InRange((double)advice[^1]["remainingLife"]!["p50"]!, 200, 700);
        Assert.Equal("onset", (string?)(await plant.WaitForAsync("twin/fan/estimate", estimate => (long)estimate["epoch"]! > messages.Count))["model"]);
    }
}
