using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Gateways;

/// <summary>The edge node is Eclipse Tahu's <c>sparkplug-client</c>, which shares no code with the worker.</summary>
public class SparkplugTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_independent_edge_node_drives_advice_and_its_death_makes_the_machine_stale(bool workerStartsFirst)
    {
        var scripts = Needs.NodeScripts();
        await using var broker = await Needs.MosquittoAsync();
        object[] signals =
        [
            new { Match = "hall2/gw1/{machine}/FlankWear", As = "wear.value" },
            new { Match = "hall2/gw1/{machine}/Hours", As = "operatingHours" },
        ];
        await using var worker = new TestWorker(broker.Port, "lathe")
            .Set("Sources", new[] { new { Format = "sparkplug", Topic = "spBv1.0/hall2/#", Signals = signals } });
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        await (workerStartsFirst ? worker.StartAsync() : Task.CompletedTask);
        await using var node = new ChildProcess("node", ["edge-node.js", $"{broker.Port}"], scripts);
        await node.WaitForAsync("born 1");
        await (workerStartsFirst ? Task.CompletedTask : worker.StartAsync());
        Task<System.Text.Json.Nodes.JsonObject> WearAsync(string command, double wear)
        {
            node.Process.StandardInput.WriteLine(command);
            return plant.WaitForAsync("twin/lathe/recommendation", advice => Math.Abs((double)advice["wear"]! - wear) < 0.2);
        }

        Assert.Equal("continue", (string?)(await WearAsync("data 1.25 1", 1.25))["action"]);
        Assert.Equal(!workerStartsFirst, node.Output.Contains("born 2", StringComparison.Ordinal));
        Assert.Equal("preventive-maintenance", (string?)(await WearAsync("compressed 4.5 4", 4.5))["action"]);

        await node.KillAsync();
        var stale = await plant.WaitForAsync("twin/lathe/recommendation", advice => (bool)advice["stale"]!);
        Assert.Equal("stale", (string?)stale["warnings"]![0]!["code"]);
    }
}
