using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Board;

public class ApiTests
{
    [Fact]
    public async Task The_api_serves_what_was_published_and_keeps_it_over_a_crash()
    {
        var id = Plants.AwkwardIds[1];
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port, "lathe", "borer").Add(id, like: "lathe");
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        await plant.WearAsync(id, 4);
        await plant.SendAsync(WearStream.Of("lathe", readings: 12, seed: 1));
        await plant.EstimateAsync("lathe", readings: 12);
        await worker.IdleAsync();

        var machine = await worker.GetAsync($"/api/machines/{Uri.EscapeDataString(id)}");
        foreach (var topic in new[] { "recommendation", "estimate", "forecast" })
        {
            Assert.True(JsonNode.DeepEquals(await plant.WaitForAsync($"twin/{id}/{topic}", message => (int)message["epoch"]! == 5), machine[topic]), topic);
        }

        Assert.Equal((double)machine["forecast"]!["savingPerDay"]!, (double)machine["savingPerDay"]!);
        Assert.Equal("borer", (string?)Assert.Single((await worker.GetAsync("/api/machines?show=waiting")).AsArray())!["machine"]);

        var (list, page) = (await worker.GetAsync("/api/machines"), await worker.GetAsync("/api/board/machine?id=LATHE"));
        Assert.Equal($"{list[1]}", $"{Assert.Single((await worker.GetAsync("/api/machines?offset=1&limit=1")).AsArray())}");
        Assert.Equal(12, page["trail"]!.AsArray().Count(point => point!["reading"] is not null));
        await worker.Process.KillAsync();
        await worker.StartAsync();
        var restored = await worker.GetAsync("/api/board/machine?id=lathe");
        Assert.Equal($"{list}", $"{await worker.GetAsync("/api/machines")}");
        Assert.All(["trail", "marks", "fan", "costs"], part => Assert.Equal(page[part]!.ToString(), restored[part]!.ToString()));
    }

    [Fact]
    public async Task Bad_requests_are_told_why_and_metrics_and_health_follow_the_worker()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port, "lathe").WritingTo($"http://127.0.0.1:{Ports.Next()}");
        await worker.StartAsync();
        (HttpMethod Method, string Path, HttpStatusCode Status, string Text)[] cases =
        [
            (HttpMethod.Get, "/", HttpStatusCode.OK, "<title>DigitalTwin"),
            (HttpMethod.Head, "/api/machines", HttpStatusCode.OK, ""),
            (HttpMethod.Get, "/uPlot.LICENSE.txt", HttpStatusCode.OK, "MIT"),
            (HttpMethod.Get, "/api/machines/mill", HttpStatusCode.NotFound, "There is no machine"),
            (HttpMethod.Get, "/api/board/machine", HttpStatusCode.NotFound, "There is no machine"),
            (HttpMethod.Get, "/appsettings.json", HttpStatusCode.NotFound, "nothing"),
            (HttpMethod.Get, "/api/machines?limit=-1", HttpStatusCode.BadRequest, "limit must be"),
            (HttpMethod.Get, "/api/machines?offset=99999999999", HttpStatusCode.BadRequest, "offset must be"),
            (HttpMethod.Get, "/api/machines?show=some", HttpStatusCode.BadRequest, "attention"),
            (HttpMethod.Post, "/api/machines", HttpStatusCode.MethodNotAllowed, "read-only"),
            (HttpMethod.Post, "/api/machines/lathe/wear", HttpStatusCode.Forbidden, "read-only, since it has no Http:Users"),
            (HttpMethod.Delete, "/anything", HttpStatusCode.MethodNotAllowed, "read-only"),
        ];
        foreach (var (method, path, status, text) in cases)
        {
            using var response = await worker.SendAsync(method, path);
            Assert.Equal((path, status), (path, response.StatusCode));
            Assert.Contains(text, await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken));
            Assert.StartsWith("default-src 'none'", response.Headers.GetValues("Content-Security-Policy").Single());
        }

        using var plant = await PlantClient.ConnectAsync(broker.Port);
        await plant.SendAsync("plant/lathe/wear", "not a number");
        await plant.WearAsync("lathe", 6);
        await worker.ProblemAsync("influx", "InfluxDB");
        var metrics = await MetricsAsync(worker);
        Assert.All(
            new Dictionary<string, double>
            {
                ["messages_total"] = 6,
                ["rejected_total"] = 1,
                ["decisions_total"] = 5,
                ["solve_seconds_count"] = 5,
                ["healthy"] = 0,
                ["problem{part=\"influx\"}"] = 1,
                ["problem{part=\"broker\"}"] = 0,
                ["machines{action=\"corrective-maintenance\"}"] = 1,
            },
            expected => Assert.Equal(expected.Value, metrics[$"digitaltwin_{expected.Key}"]));
        Assert.All(
            ["queue_depth{queue=\"influx_outbox\"}", "retries_total{part=\"influx\"}", "solve_seconds_sum", "store_bytes"],
            name => Assert.True(metrics[$"digitaltwin_{name}"] > 0, name));

        var manual = await File.ReadAllTextAsync(Repository.File("docs/board.md"), TestContext.Current.CancellationToken);
        Assert.All(
            metrics.Keys.Where(name => name.StartsWith("digitaltwin_", StringComparison.Ordinal) && !name.Contains("solve_seconds_", StringComparison.Ordinal)),
            name => Assert.Contains($"`{name["digitaltwin_".Length..].Split('{')[0]}`", manual));

        await broker.StopAsync();
        await worker.ProblemAsync("broker", "broker");
    }

    private static async Task<Dictionary<string, double>> MetricsAsync(TestWorker worker)
    {
        using var response = await worker.SendAsync(HttpMethod.Get, "/metrics");
        return (await response.Content.ReadAsStringAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Where(line => line[0] != '#')
            .Select(line => line.Split(' '))
            .ToDictionary(parts => parts[0], parts => double.Parse(parts[1], CultureInfo.InvariantCulture));
    }
}
