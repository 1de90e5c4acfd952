using System.IO.Compression;
using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Estimation.Wear.Recording;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins;
using DigitalTwin.Tests.Pipeline;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Tests.Contract;

/// <summary>
/// Each archive holds a store as a release left it, with the configuration of its simulated machines: twins of every policy,
/// outputs not yet delivered, and one event that no twin has seen. Every later release must go on from it.
/// </summary>
public class ReleasedStoreTests
{
    private const int FirstWithOrders = 3;

    public static TheoryData<int> Formats => [.. Enumerable.Range(1, Schema.Migrations.Length)];

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_released_store_opens_whole_and_its_twins_go_on(int format)
    {
        var archive = Repository.Fixture($"stores/format-{format}.zip");
        await (Snapshot.IsUpdating && !File.Exists(archive) && format == Schema.Migrations.Length ? CreateAsync(archive) : Task.CompletedTask);
        using var released = new TemporaryFolder();
        await ZipFile.ExtractToDirectoryAsync(archive, released.Path, TestContext.Current.CancellationToken);
        var machines = Machines(released.Path);
        await using var engine = new EngineRig(machines);
        File.Copy(released.File(Store.FileName), engine.Folder.File(Store.FileName));

        var before = machines.ToDictionary(machine => machine.Id, machine => engine.Latest($"{machine.Id}/estimate"));
        foreach (var machine in machines)
        {
            var stored = engine.Store.Twins.Read(machine.Id)!.State;
            Assert.Empty(Values(JsonNode.Parse(stored), machine.Id).Except(Values(JsonNode.Parse(Twin.Load(machine, stored).Save()), machine.Id)));
        }

        Assert.Equal(format >= FirstWithOrders, engine.Store.Orders.Closed(limit: 1000).Count > 0);
        Assert.Equal(format >= FirstWithOrders, engine.Get<MachineRecords>().Log(machines[0]).Exists(entry => entry.Withdrawn));
        Assert.NotEmpty(engine.Store.MqttOutbox.Peek(1));
        Assert.NotEmpty(engine.Store.InfluxOutbox.Peek().Lines);
        Assert.Single(engine.Store.InfluxOutbox.SetAside(10));

        // The late event takes each twin back to a stored checkpoint, and on through the stored journal.
        await engine.RunAsync(machines.Select(machine => (machine.Id, (PlantEvent)new LinkChanged(Online: true) { Stamp = WearStream.Start.AddSeconds(30) })));

        Assert.DoesNotContain(engine.Store.MqttOutbox.Peek(10_000), row => row.Message.Topic == "rejected");
        Assert.All(machines, machine =>
        {
            var (then, now) = (before[machine.Id], engine.Latest($"{machine.Id}/estimate"));
            Assert.Equal(((int)then["epoch"]! + 2, (int)then["readings"]!), ((int)now["epoch"]!, (int)now["readings"]!));
        });
    }

    [Fact]
    public void The_stored_bytes_of_a_wear_history_keep_their_meaning()
    {
        byte[] stored = [.. new double[] { 1, 2, 3, 4, 5, 6 }.SelectMany(BitConverter.GetBytes)];

        Assert.Equal([new(Age: 1, Value: 2, Count: 3), new(Age: 4, Value: 5, Count: 6)], new RecordedLife { PackedPoints = stored }.Points);
    }

    private static Machine[] Machines(string folder) => [.. Directory.GetFiles(folder, "*.json").SelectMany(file => PlantLoader.Load(file).Machines)];

    private static IEnumerable<string> Values(JsonNode? node, string path) => node switch
    {
        JsonObject fields => fields.SelectMany(field => Values(field.Value, $"{path}.{field.Key}")),
        JsonArray items => items.SelectMany((item, index) => Values(item, $"{path}[{index}]")),
        _ => [$"{path} = {node?.ToJsonString()}"],
    };

    private static async Task CreateAsync(string archive)
    {
        using var contents = new TemporaryFolder();
        Array.ForEach(Directory.GetFiles(Repository.File("examples"), "*.json"), file => File.Copy(file, contents.File(Path.GetFileName(file))));
        var machines = Machines(contents.Path);
        await using var engine = new EngineRig(machines);
        await engine.RunAsync(
            machines.SelectMany(
                machine => PublishedSamples.All.First(each => each.Policy == machine.Policy.Name).Inputs
                    .Where(each => each is not (OrderChange or LinkChanged)).Take(190)
                    .Concat([new MeterReading { Id = "mistake" }, new Withdrawal("mistake") { By = "planner" }])
                    .Select(each => (machine.Id, each))));
        engine.Append(machines.Select(machine => (machine.Id, (PlantEvent)new LinkChanged(Online: false))));
        engine.Store.InfluxOutbox.RemoveThrough(0, [new("wear,machine=m value=1 1", "400 points beyond retention policy")], WearStream.Start);
        engine.Store.Backup(contents.File(Store.FileName));
        Directory.CreateDirectory(Path.GetDirectoryName(archive)!);
        await ZipFile.CreateFromDirectoryAsync(contents.Path, archive);
    }
}
