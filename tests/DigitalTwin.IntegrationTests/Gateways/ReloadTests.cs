using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Gateways;

public class ReloadTests
{
    [Fact]
    public async Task Changed_costs_give_new_advice_at_once_and_keep_what_was_learned_while_a_bad_edit_changes_nothing()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port, "lathe").Add("untouched", like: "lathe");
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        var stream = WearStream.Of("lathe", 21, seed: 1);
        await plant.SendAsync([("plant/untouched/wear", "1"), .. stream[..^1]]);
        var learned = await plant.EstimateAsync("lathe", 20);
        var before = await plant.AdviceAsync("lathe", stream.Count - 1);

        worker.Set("Machines:lathe:Production:SetupCost", 500).Save();
        var after = await plant.AdviceAsync("lathe", stream.Count);
        Assert.True((double)after["lotSize"]! > 1.2 * (double)before["lotSize"]!);
        Same.Message(learned, await plant.EstimateAsync("lathe", 20), "epoch");

        worker.Set("Machines:lathe:Production:SetupCots", 5).Save();
        await worker.Process.WaitForAsync("Machines:lathe:Production:SetupCots: unknown key. Did you mean SetupCost?");
        await plant.SendAsync(stream[^1..]);
        var setups = (await plant.AdviceAsync("lathe", stream.Count + 1))["costBreakdown"]!["setup"]!;
        Assert.Equal((double)after["costBreakdown"]!["setup"]!, (double)setups, 15.0);
        await worker.IdleAsync();
        Assert.Single(plant.Received("twin/untouched/recommendation"));
    }

    [Fact]
    public async Task A_source_added_while_running_creates_machines_up_to_its_limit_and_they_and_their_totals_outlast_a_restart()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var influx = await Needs.InfluxAsync();
        await using var worker = new TestWorker(broker.Port, "lathe").WritingTo(influx.Url);
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        object[] signals = [new { Match = "wear", As = "wear.value", Scale = 0.001 }, new { Match = "parts", As = "production.total", WrapAt = 65536 }];

        worker.Set("Types:turning", TestWorker.ReferenceMachine("lathe"))
            .Set("Sources", new[] { new { Format = "json", Topic = "hall/{machine}", Type = "turning", MaxMachines = 1, Signals = signals } }).Save();
        await worker.Process.WaitForAsync("hall/+");
        await plant.SendAsync("hall/new one", new { wear = 500, parts = 65530 });
        await plant.SendAsync("hall/new one", new { wear = 1500, parts = 65534 });
        await plant.EstimateAsync("new one", 2);
        await worker.StartAsync();
        await plant.SendAsync("hall/one too many", new { wear = 500 });
        await plant.SendAsync("hall/new one", new { wear = 2500, parts = 2 });

        Assert.Equal(2.5, (double)(await plant.EstimateAsync("new one", 3))["wear"]!, 0.1);
        Assert.Contains("MaxMachines of 1", (string?)(await plant.WaitForAsync("twin/rejected"))["reason"]);
        await influx.WaitForCountAsync("production", "total", 3);
        Assert.Equal([0, 4, 8], (await influx.QueryAsync("SELECT total FROM production")).Select(row => (int)row["total"]!));
    }

    [Fact]
    public async Task Listen_shows_what_each_signal_maps_to_or_why_it_does_not()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port, "lathe")
            .Set("Sources", new[]
            {
                new { Format = "kepware", Topic = "kep", Signals = new[] { new { Match = "Hall2.Press04.*e*", As = "wear.value", Machine = "lathe" } } },
            });
        using var plant = await PlantClient.ConnectAsync(broker.Port);

        var listening = worker.CommandAsync("listen", "--duration", "3", "--json");
        await Wait.UntilAsync(
            async () =>
            {
                await plant.SendAsync([("kep", File.ReadAllText(Repository.Fixture("payloads/kepware.json")).Replace("179610", "170000")),
                    ("plnt/lathe/wear", "1"), ("plant/lathe/wear", "x")]);
                return listening.IsCompleted;
            },
            () => "listen to end");

        Assert.Equal(
            [
                "kep Hall2.Press04.BearingTemp 62 lathe: wear.value",
                "kep Hall2.Press04.OilPressure 0 skipped: bad quality",
                "kep Hall2.Press04.Running true no signal matches",
                "plant/lathe/wear  x rejected: The payload must be a JSON object or a number with a decimal point, but is 'x'.",
                "plnt/lathe/wear  1 not read: no source has this topic, and native messages go to plant/+/+",
            ],
            (await listening).Json["signals"]!.AsArray().Select(row => $"{row!["topic"]} {row["name"]} {row["value"]} {row["outcome"]}"));
    }
}
