using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests;

/// <summary>These need nothing but the SDK.</summary>
public class EmbeddedBrokerTests
{
    [Fact]
    public async Task A_reading_gives_advice_an_estimate_and_a_forecast_and_a_bad_message_harms_nothing()
    {
        var port = Ports.Next();
        await using var worker = new TestWorker(port, "lathe").Set("Mqtt:Host", null);
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(port);
        await plant.WaitForAsync("twin/status", status => (bool)status["online"]!);

        await plant.SendAsync("plant/lathe/wear", """{"value": "worn"}""");
        await plant.SendAsync("plant/lahte/wear", "1");
        await plant.SendAsync("plant/lathe/wear", "3.1");

        var advice = await plant.AdviceAsync("lathe", epoch: 1);
        Assert.Equal("preventive-maintenance", (string?)advice["action"]);
        Assert.Equal(3.1, (double)advice["wear"]!, 0.2);
        Assert.Equal(1, (int)(await plant.WaitForAsync("twin/lathe/estimate"))["readings"]!);
        var cost = (await plant.WaitForAsync("twin/lathe/forecast"))["cost"]!;
        Assert.InRange((double)cost["mean"]!, (double)cost["p10"]!, (double)cost["p90"]!);
        Assert.Collection(
            plant.Received("twin/rejected"),
            first => Assert.Equal(("plant/lathe/wear", """{"value": "worn"}"""), ((string?)first["topic"], (string?)first["payload"])),
            second => Assert.Contains("Did you mean lathe?", (string?)second["reason"]));
    }

    [Fact]
    public async Task The_demo_advises_a_machine_of_every_policy()
    {
        await using var demo = new ChildProcess(
            "dotnet",
            [TestWorker.Program, "demo"],
            Path.GetTempPath(),
            new Dictionary<string, string> { ["Mqtt__Port"] = $"{Ports.Next()}", ["Http__Url"] = $"http://127.0.0.1:{Ports.Next()}" });

        await demo.WaitForAsync("╰");

        Assert.All(Core.Policies.PolicyCatalog.All, policy => Assert.Contains(policy.Name, demo.Output));
        Assert.True(await demo.StopAsync() == 0 || OperatingSystem.IsWindows(), demo.Output);
    }
}
