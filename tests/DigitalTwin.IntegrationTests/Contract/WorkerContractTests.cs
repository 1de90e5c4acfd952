using System.Text.Json.Nodes;
using DigitalTwin.Core;
using DigitalTwin.IntegrationTests.Board;
using DigitalTwin.IntegrationTests.Manual;
using DigitalTwin.Testing.Servers;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.IntegrationTests.Contract;

/// <summary>What a running worker says of itself: over HTTP, and in its own InfluxDB measurement.</summary>
public class WorkerContractTests
{
    /// <summary>Their fields are pinned as MQTT payloads.</summary>
    private static readonly string[] Messages = ["recommendation", "estimate", "forecast"];

    [Fact]
    public async Task The_routes_the_metrics_and_the_worker_measurement_are_pinned()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var influx = await Needs.InfluxAsync();
        await using var worker = new TestWorker(broker.Port, "lathe").WritingTo(influx.Url).Set("Machines:lathe:Type", "turning");
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        await plant.WearAsync("lathe", 2);
        Assert.Equal(0, (await worker.CommandAsync("check")).ExitCode);
        await Wait.UntilAsync(async () => await influx.CountAsync("worker", "healthy") > 0, () => "the worker's own point");

        Snapshot.Check("influx-worker-fields",
        [
            .. (await influx.QueryAsync("SHOW FIELD KEYS FROM worker")).Select(row => $"worker {row["fieldKey"]}: {row["fieldType"]}"),
            .. (await influx.QueryAsync("SHOW TAG KEYS FROM worker")).Select(row => $"worker {row["tagKey"]}: tag"),
        ]);

        // A problem with InfluxDB fills in the rest of the health report.
        await influx.StopAsync();
        await plant.SendAsync("plant/lathe/wear", new { value = 2.5, operatingHours = 2.5 });
        await worker.ProblemAsync("influx", "InfluxDB");
        var health = await ShapeAsync(worker, "/healthz");
        Snapshot.Check("http-fields", [.. health, .. await ApiAsync(worker), .. await MetricsAsync(worker)]);

        var documented = JsonNode.Parse(Assert.Single(ManualPage.Read("docs/board.md").Blocks("json")));
        Assert.Equal(health.Order(), Snapshot.Shape(documented, "/healthz ").Order());
    }

    private static async Task<List<string>> ApiAsync(TestWorker worker)
    {
        var machine = (await worker.GetAsync("/api/machines/lathe")).AsObject();
        var messages = Messages.Where(machine.Remove).Select(name => $"/api/machines/{{id}} .{name}: message").ToList();

        // No input makes a twin fail, so that field is taken from the record that both routes serve.
        var fault = Json.Merge(new MachineSummary { Machine = "", Policy = "", Fault = "" });
        return
        [
            .. await ShapeAsync(worker, "/api/machines"),
            .. Snapshot.Shape(fault, "/api/machines []"),
            .. Snapshot.Shape(machine, "/api/machines/{id} "),
            .. messages,
            .. await ShapeAsync(worker, "/api/machines/unknown"),
        ];
    }

    /// <summary>Each metric's type, and each series with its labels.</summary>
    private static async Task<List<string>> MetricsAsync(TestWorker worker) =>
    [
        .. from line in (await TextAsync(worker, "/metrics")).Split('\n')
           let isType = line.StartsWith("# TYPE digitaltwin_", StringComparison.Ordinal)
           let isSeries = line.StartsWith("digitaltwin_", StringComparison.Ordinal)
           where isType || (isSeries && !line.Contains("_bucket{", StringComparison.Ordinal))
           select $"/metrics {(isType ? line["# TYPE ".Length..] : line.Split(' ')[0])}",
    ];

    private static async Task<List<string>> ShapeAsync(TestWorker worker, string path) =>
        [.. Snapshot.Shape(JsonNode.Parse(await TextAsync(worker, path)), $"{path} ")];

    private static async Task<string> TextAsync(TestWorker worker, string path)
    {
        using var response = await worker.SendAsync(HttpMethod.Get, path);
        return await response.Content.ReadAsStringAsync();
    }
}
