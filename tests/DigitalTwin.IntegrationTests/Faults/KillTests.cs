using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Faults;

public class KillTests
{
    /// <summary>The soak test is this with DIGITALTWIN_KILLS=50.</summary>
    public static readonly int Kills = int.TryParse(Environment.GetEnvironmentVariable("DIGITALTWIN_KILLS"), out var kills) ? kills : 4;

    private static readonly string[] Ids = ["stamped", "unstamped", "streaming"];

    [Theory]
    [InlineData("Mosquitto")]
    [InlineData("RabbitMQ")]
    [InlineData("Aedes")]
    public async Task A_worker_killed_at_random_under_load_counts_each_reading_once_and_delivers_all_its_advice(string name)
    {
        var (inspections, streamed) = (60 * Kills, 1500 * Kills);
        var random = new Random(1);
        var messages = new[]
        {
            WearStream.Of("stamped", inspections, seed: 1),
            WearStream.Of("unstamped", inspections, seed: 2, isStamped: false),
            WearStream.Of("streaming", streamed, seed: 3, isStamped: false, hoursPerReading: 0.02),
        }.SelectMany(stream => stream.Select((message, index) => (message, Share: (double)index / stream.Count))).OrderBy(each => each.Share)
            .Select(each => each.message).ToList();
        messages.AddRange(Ids.Select(id => ($"plant/{id}/production", (object)new { lotEnd = true })));
        messages.AddRange(Ids.Select(id => ($"plant/{id}/maintenance", (object)new { kind = "replacement" })));

        await using var calmBroker = await Needs.MosquittoAsync();
        await using var broker = await Needs.BrokerAsync(name);
        await using var influx = await Needs.InfluxAsync();
        await using TestWorker calmWorker = Worker(calmBroker), worker = Worker(broker).WritingTo(influx.Url);
        using PlantClient calm = await PlantClient.ConnectAsync(calmBroker.Port), plant = await PlantClient.ConnectAsync(broker.Port);
        await calmWorker.StartAsync();
        await SendAndFinishAsync(calm, calmWorker, messages);

        await worker.StartAsync();
        foreach (var part in messages.Chunk(messages.Count / Kills + 1))
        {
            var sending = plant.SendAsync(part);
            await Task.Delay(random.Next(20, 500), TestContext.Current.CancellationToken);
            await worker.Process.KillAsync();
            await sending;
            var backlogStored = await plant.MarkAsync();
            await worker.StartAsync();
            await (broker is Aedes ? backlogStored() : Task.CompletedTask);
        }

        await SendAndFinishAsync(plant, worker, []);
        foreach (var id in Ids)
        {
            var expected = calm.Received($"twin/{id}/estimate")[^1];
            Same.Message(expected, await plant.WaitForAsync($"twin/{id}/estimate", each => (long)each["epoch"]! == (long)expected["epoch"]!), "time");
            var advice = plant.Received($"twin/{id}/recommendation").DistinctBy(each => each.ToJsonString()).ToList();
            Assert.Equal(Enumerable.Range(1, (int)expected["epoch"]!), advice.Select(each => (int)each["epoch"]!));
            var stored = await influx.QueryAsync($"SELECT id FROM recommendation WHERE machine = '{id}'");
            Assert.Equal(advice.Select(each => (string?)each["id"]).Order(), stored.Select(row => (string?)row["id"]).Order());
        }

        Assert.Equal(2 * inspections + streamed, (long)(await influx.QueryAsync("SELECT count(value) FROM wear WHERE machine != 'last'"))[0]["count"]!);
    }

    private static TestWorker Worker(Server broker) =>
        Ids.Aggregate(new TestWorker(broker.Port), (worker, id) => worker.Add(id, like: "lathe")).Set("Machines:streaming:Inspection:Trigger", "lot")
            .Add("last", like: "lathe");

    /// <summary>Messages are taken in order, so the answer to one more shows that all before it are done.</summary>
    private static async Task SendAndFinishAsync(PlantClient plant, TestWorker worker, List<(string, object)> messages)
    {
        await plant.SendAsync([.. messages, ("plant/last/wear", "1")]);
        await plant.AdviceAsync("last", epoch: 1);
        await worker.IdleAsync();
        await plant.SendAsync("plant/last/wear", "1");
        await plant.AdviceAsync("last", epoch: 2);
    }
}
