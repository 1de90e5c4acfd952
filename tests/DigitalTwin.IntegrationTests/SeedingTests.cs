using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests;

public class SeedingTests
{
    [Fact]
    public async Task A_machine_seeded_by_a_backtest_starts_from_the_history_and_is_not_overwritten_unasked()
    {
        using var folder = new TemporaryFolder();
        var port = Ports.Next();
        await using var worker = new TestWorker(port, "lathe").Set("Mqtt:Host", null);

        // Twelve tools that wear by 0.2 an hour, a fifth of what is configured.
        var random = new Random(1);
        var rows = Enumerable.Range(1, 12).SelectMany(
            tool => Enumerable.Range(1, 10).Select(step => $"{tool},{2 * step},{0.4 * step + 0.2 * (random.NextDouble() - 0.5)}"));
        string[] seed = ["backtest", folder.Write("tools.csv", string.Join('\n', rows.Prepend("unit,time,value"))), "--seed-twin", "--json"];
        Assert.True((bool)(await worker.CommandAsync(seed)).Json["seeded"]!);

        await worker.StartAsync();
        using (var plant = await PlantClient.ConnectAsync(port))
        {
            await plant.WaitForAsync("twin/status", status => (bool)status["online"]!);
            await plant.SendAsync("plant/lathe/wear", new { value = 1.0, operatingHours = 52_000 });
            await plant.SendAsync("plant/lathe/wear", new { value = 1.4, operatingHours = 52_002 });

            Assert.Equal(0.2, (double)(await plant.EstimateAsync("lathe", readings: 122))["meanRate"]!, 0.02);
            var advice = await plant.AdviceAsync("lathe", epoch: 2);
            Assert.Equal("continue", (string?)advice["action"]);
            Assert.Equal((5.15 - 1.4) / 0.2, (double)advice["remainingLife"]!["p50"]!, 2.0);
            Assert.Equal(["prior-contradicted"], advice["warnings"]!.AsArray().Select(warning => (string?)warning!["code"]));
        }

        Assert.NotEqual(0, (await worker.CommandAsync([.. seed, "--replace"])).ExitCode);
        await worker.Process.StopAsync();
        Assert.Contains("Add --replace", (await worker.CommandAsync(seed)).Error);
        Assert.Equal(0, (await worker.CommandAsync([.. seed, "--replace"])).ExitCode);

        await worker.StartAsync();
        using var again = await PlantClient.ConnectAsync(port);
        await again.WaitForAsync("twin/status", status => (bool)status["online"]!);
        await again.SendAsync("plant/lathe/wear", new { value = 1.8, operatingHours = 52_004 });
        Assert.Equal(3, (long)(await again.EstimateAsync("lathe", readings: 121))["epoch"]!);
    }
}
