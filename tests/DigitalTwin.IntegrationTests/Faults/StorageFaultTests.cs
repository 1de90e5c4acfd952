using DigitalTwin.Connectors.Storage;
using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Faults;

public class StorageFaultTests
{
    /// <summary>A limit on file size makes the worker's writes fail as a full disk does, and needs no privileges.</summary>
    [Fact]
    public async Task A_disk_with_no_room_stops_acknowledgements_and_the_worker_recovers_when_there_is_room()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux's prlimit.");
        Needs.Program("prlimit", "util-linux");
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port, "lathe");
        await worker.StartAsync(shellSetup: "trap '' XFSZ");
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        Task LimitFilesAsync(string bytes) => ChildProcess.RunAsync("prlimit", $"--pid={worker.Process.Process.Id}", $"--fsize={bytes}:unlimited");
        var stream = WearStream.Of("lathe", 60, seed: 1, isStamped: false);
        await plant.SendAsync(stream[..20]);
        await plant.AdviceAsync("lathe", epoch: 20);

        await LimitFilesAsync("1");
        await plant.SendAsync(stream[20..40]);
        await worker.ProblemAsync("intake", "full");
        await LimitFilesAsync("unlimited");
        await plant.AdviceAsync("lathe", epoch: 40);
        await worker.IdleAsync();

        // Had these been acknowledged, they would die with the process.
        await LimitFilesAsync("1");
        await plant.SendAsync(stream[40..]);
        await worker.ProblemAsync("intake", "full");
        await worker.StartAsync();
        Assert.Equal(stream.Count, (int)(await plant.EstimateAsync("lathe", 60))["epoch"]!);
    }

    [Fact]
    public async Task A_store_at_its_limit_makes_intake_wait_until_InfluxDB_takes_the_backlog()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var influx = await Needs.InfluxAsync(hasDatabase: false);
        await using var worker = new TestWorker(broker.Port, "lathe").WritingTo(influx.Url).Set("Storage:MaxMegabytes", 1);
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        var stream = WearStream.Of("lathe", 500, seed: 1);

        await plant.SendAsync(stream[..^1]);
        await worker.HealthAsync(report => (long)report["queues"]!["storeBytes"]! > 1_200_000);
        await plant.SendAsync(stream[^1..]);
        await worker.ProblemAsync("intake", "Storage:MaxMegabytes");
        await influx.QueryAsync($"CREATE DATABASE {Influx.Database}");

        await influx.WaitForCountAsync("wear", "value", 500);
        await worker.IdleAsync();
    }

    [Fact]
    public async Task A_second_worker_is_refused_and_a_backup_taken_meanwhile_replaces_a_damaged_store()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port, "lathe");
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        using var folder = new TemporaryFolder();
        var stream = WearStream.Of("lathe", 11, seed: 1);
        await plant.SendAsync(stream[..^1]);
        await plant.EstimateAsync("lathe", 10);

        await using var second = new ChildProcess("dotnet", [TestWorker.Program, "--config", worker.ConfigFile]);
        Assert.Equal(1, await second.ExitAsync());
        Assert.StartsWith("Another worker is already using the store", second.Output);
        Assert.Equal(0, (await worker.CommandAsync("backup", folder.File("copy.db"))).ExitCode);

        await worker.Process.StopAsync();
        var file = Path.Combine(worker.StoreFolder, Store.FileName);
        var damaged = File.ReadAllBytes(file);
        damaged.AsSpan(8192, damaged.Length - 8192).Fill(0x55);
        File.WriteAllBytes(file, damaged);
        File.Delete(file + "-wal");
        Assert.Equal(1, await (await worker.LaunchAsync()).ExitAsync());
        Assert.Contains("is damaged", Assert.Single(worker.Process.Output.Split('\n')));
        Assert.Equal(damaged, File.ReadAllBytes(file));

        File.Copy(folder.File("copy.db"), file, overwrite: true);
        await worker.StartAsync();
        await plant.SendAsync(stream[^1..]);
        Assert.Equal(stream.Count, (int)(await plant.EstimateAsync("lathe", 11))["epoch"]!);
    }
}
