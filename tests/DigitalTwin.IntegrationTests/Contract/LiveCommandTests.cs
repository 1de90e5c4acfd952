using DigitalTwin.IntegrationTests.Board;
using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Contract;

/// <summary>The commands that need a broker.</summary>
public class LiveCommandTests
{
    /// <summary>Those of a recommendation under every policy. The rest are pinned with the message.</summary>
    private static readonly string[] AdviceFields =
        ["schema", "machine", "epoch", "time", "timeUnit", "id", "policy", "action", "reason", "confidence", "stale"];

    [Fact]
    public async Task The_fields_of_their_json_output_are_pinned()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port, "lathe");
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        using var stop = new CancellationTokenSource();
        var running = Cli.RunUntilAsync(["run", "--json", "--config", worker.Save()], stop.Token);
        await plant.WaitForAsync("twin/status");
        await plant.WearAsync("lathe", 2);
        await stop.CancelAsync();
        var run = (await running).Json;

        var listening = worker.CommandAsync("listen", "--json", "--topic", "plant/#", "--duration", "2s");
        while (!listening.IsCompleted)
        {
            await plant.SendAsync("plant/lathe/wear", new { value = 1, time = WearStream.Start });
            await Task.Delay(50, TestContext.Current.CancellationToken);
        }

        // However short the demo, it ends only once every machine has had advice.
        var demo = Assert.Single((await worker.CommandAsync("demo", "--json", "--duration", "1ms")).Json.AsObject());

        Assert.Equal((5, "lathe"), ((int)run["messages"]!, demo.Key));
        Snapshot.Check("live-json-fields",
        [
            .. Snapshot.Shape(run, "run"),
            .. Snapshot.Shape((await listening).Json, "listen"),
            .. AdviceFields.SelectMany(field => Snapshot.Shape(demo.Value![field], $"demo.*.{field}")),
        ]);
    }

    [Fact]
    public async Task Listen_ends_when_it_loses_the_broker_and_says_what_to_do_without_one()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port, "lathe");
        await using var listen = new ChildProcess("dotnet", [TestWorker.Program, "listen", "--duration", "1h", "--config", worker.Save()]);
        await listen.WaitForAsync("Listening at");

        await broker.StopAsync();
        await listen.WaitForAsync("ended early");

        worker.Set("Mqtt", new { broker.Port }).Save();
        Assert.Contains("or start the worker", (await worker.CommandAsync("listen")).Error);
    }
}
