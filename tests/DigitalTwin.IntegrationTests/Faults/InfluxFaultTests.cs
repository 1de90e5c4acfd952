using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Faults;

public class InfluxFaultTests
{
    [Fact]
    public async Task Advice_goes_on_while_InfluxDB_is_down_or_lacks_the_database_and_the_backlog_drains_afterwards()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var influx = await Needs.InfluxAsync(hasDatabase: false);
        await influx.StopAsync();
        await using var worker = new TestWorker(broker.Port, "lathe").WritingTo(influx.Url);
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);

        await plant.SendAsync(WearStream.Of("lathe", 40, seed: 1));
        var estimate = await plant.EstimateAsync("lathe", 40);
        await worker.ProblemAsync("influx", "cannot be reached");
        await influx.StartAsync();
        await worker.ProblemAsync("influx", "there is no database 'digitaltwin'");
        await influx.QueryAsync($"CREATE DATABASE {Influx.Database}");

        await worker.IdleAsync();
        Assert.Equal((40, (long)estimate["epoch"]!), (await influx.CountAsync("wear", "value"), await influx.CountAsync("recommendation", "id")));
    }

    [Fact]
    public async Task A_wrong_password_is_named_keeps_the_data_and_never_reaches_the_log()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var influx = await Needs.InfluxAsync(needsLogin: true);
        using var secrets = new TemporaryFolder();
        await using var worker = new TestWorker(broker.Port, "lathe").WritingTo(influx.Url)
            .Set("Influx:Username", Influx.User).Set("Influx:PasswordFile", secrets.Write("password", "not-this-one\n"));
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        await plant.SendAsync("plant/lathe/wear", "1");

        await worker.ProblemAsync("influx", "Check Influx:Username and Influx:Password");
        Assert.Equal(1, (await worker.CommandAsync("check")).ExitCode);
        secrets.Write("password", Influx.Password + "\n");

        await influx.WaitForCountAsync("wear", "value", 1);
        Assert.Equal(0, (await worker.CommandAsync("check")).ExitCode);
        Assert.DoesNotContain("not-this-one", worker.Process.Output);
    }

    [Fact]
    public async Task Points_of_the_wrong_type_or_beyond_retention_are_set_aside_listed_and_sent_again()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var influx = await Needs.InfluxAsync();
        await influx.WriteAsync("wear,machine=other value=\"text\"");
        await influx.QueryAsync($"ALTER RETENTION POLICY autogen ON {Influx.Database} DURATION 30d");
        await using var worker = new TestWorker(broker.Port, "lathe").Add("old", like: "lathe").WritingTo(influx.Url);
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);

        await plant.SendAsync("plant/old/production", new { count = 5, time = WearStream.Start });
        await plant.SendAsync("plant/lathe/wear", "1");
        await worker.HealthAsync(report => (int)report["queues"]!["setAside"]! == 2);
        Assert.Equal(1, await influx.CountAsync("recommendation", "id"));
        var listed = (await worker.CommandAsync("set-aside")).Output;
        Assert.Contains("field type conflict", listed);
        Assert.Contains("beyond retention", listed);

        await influx.QueryAsync($"DROP MEASUREMENT wear; ALTER RETENTION POLICY autogen ON {Influx.Database} DURATION INF");
        Assert.Equal(2, (int)(await worker.CommandAsync("set-aside", "--resend", "--json")).Json["count"]!);
        await influx.WaitForCountAsync("wear", "value", 1);
        await influx.WaitForCountAsync("production", "count", 1);
    }

    [Fact]
    public async Task No_answer_of_a_version_2_or_3_server_or_a_proxy_loses_a_point()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var influx = await Needs.InfluxAsync();
        await using var server = await FaultyInflux.BeforeAsync(influx);
        await using var worker = new TestWorker(broker.Port, "lathe").Set("Influx", new { server.Url, Org = "a plant", Token = "secret", Timeout = "2s" });
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        var readings = 0;
        async Task SurvivesAsync(string problem)
        {
            await plant.SendAsync("plant/lathe/wear", new { value = ++readings * 0.3, operatingHours = readings * 0.3 });
            await plant.EstimateAsync("lathe", readings);
            await worker.ProblemAsync("influx", problem);
            server.Answer(_ => 204);
            await influx.WaitForCountAsync("wear", "value", readings);
        }

        foreach (var status in new[] { 200, 302, 401, 403, 404, 429, 500, 503 })
        {
            server.Answer(_ => status, ("Location", "/login"), ("Retry-After", status == 429 ? "Wed, 21 Oct 2015 07:28:00 GMT" : "1"));
            await SurvivesAsync($"answered {status}");
        }

        server.Fault = (context, _) => Task.Delay(Timeout.Infinite, context.RequestAborted);
        await SurvivesAsync("did not answer within 2 s");

        // A body that is too large is halved, and one bad line does not take the others with it.
        server.Answer(lines =>
            lines.Count(letter => letter == '\n') > 1 ? 413 : lines.Contains("estimate,") ? 422 : lines.Contains("cost_forecast,") ? 400 : 204);
        await plant.SendAsync("plant/lathe/wear", new { value = ++readings * 0.3, operatingHours = readings * 0.3 });
        await worker.HealthAsync(report => (int)report["queues"]!["setAside"]! == 2);
        Assert.Equal(readings, await influx.CountAsync("recommendation", "id"));
        Assert.Equal("/api/v2/write?org=a+plant&bucket=digitaltwin&precision=ns Token secret",
            server.LastRequest?.Replace("%20", "+", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Awkward_text_and_events_of_one_instant_reach_InfluxDB_whole()
    {
        const string Id = "drill 7,\"a\"=<b>é";
        const string Product = "x\" y=1\\";
        await using var broker = await Needs.MosquittoAsync();
        await using var influx = await Needs.InfluxAsync();
        await using var worker = new TestWorker(broker.Port).Add(Id, like: "lathe").WritingTo(influx.Url);
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);

        await plant.SendAsync($"plant/{Id}/production", new { count = 1, product = Product, time = WearStream.Start });
        await plant.SendAsync($"plant/{Id}/production", new { count = 2, product = "two\nlines", time = WearStream.Start });

        await influx.WaitForCountAsync("production", "count", 2);
        var rows = await influx.QueryAsync("SELECT * FROM production");
        Assert.Equal([(Id, Product), (Id, "two lines")], rows.Select(row => ((string?)row["machine"], (string?)row["product"])));
    }
}
