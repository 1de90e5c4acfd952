using System.Globalization;
using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Core.Policies.WearThreshold;
using DigitalTwin.Simulation;
using DigitalTwin.Testing.Oracles;
using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests;

public class ClosedLoopTests
{
    [Fact]
    public async Task From_a_prior_three_times_too_slow_sixty_inspections_bring_the_advice_to_the_optimum_in_MQTT_and_InfluxDB()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var influx = await Needs.InfluxAsync();
        await using var worker = new TestWorker(broker.Port, "lathe").WritingTo(influx.Url).Set("Machines:lathe:Wear:ShapeRate", 0.4);
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        var truth = (WearThresholdOptions)Machines.Reference("lathe").Options;
        var machine = SimulatedMachines.Create(truth, seed: 1);

        JsonObject? advice = null;
        var time = WearStream.Start;
        for (var inspection = 0; inspection <= 60; inspection++)
        {
            await plant.SendAsync(machine.Step(advice).Select(happened =>
                ($"plant/lathe/{happened.Kind()}", (object)NativeMessages.Write(happened with { Stamp = time = time.AddHours(1) }))));
            advice = await plant.WaitForAsync("twin/lathe/recommendation", message => (DateTimeOffset)message["time"]! == time);
        }

        var cost = new PlainThresholdModel(truth)
            .Evaluate((double)advice!["lotSize"]!, (double)advice["pmThreshold"]!, (int)advice["lotsPerInspection"]!).CostRate;
        Assert.InRange(cost / (double)Reference.Expected("lathe")["best"]!["costRate"]!, 0.9999, 1.005);

        await influx.WaitForCountAsync("recommendation", "epoch", (long)advice["epoch"]!);
        var stored = Assert.Single(await influx.QueryAsync("SELECT * FROM recommendation WHERE machine = 'lathe' ORDER BY time DESC LIMIT 1"));
        foreach (var (field, name) in new[] { ("id", "id"), ("action", "action"), ("reason", "reason"), ("lot_size", "lotSize"),
            ("pm_threshold", "pmThreshold") })
        {
            Assert.True(JsonNode.DeepEquals(advice[name], stored[field]), $"{name} is {advice[name]} but {field} is {stored[field]}");
        }

        Assert.Equal(60, await influx.CountAsync("wear", "value"));
        foreach (var (measurement, field) in new[] { ("production", "count"), ("estimate", "mean_rate"), ("cost_forecast", "cost_p90"), ("event", "kind") })
        {
            Assert.NotEqual(0, await influx.CountAsync(measurement, field));
        }
    }

    /// <summary>The GaAs laser measurements reported by Meeker and Escobar (1998).</summary>
    [Fact]
    public async Task Fifteen_real_lasers_as_lives_of_one_machine_give_their_wear_rate_and_maintenance_advice_past_the_limit()
    {
        Assert.SkipUnless(PublicData.IsPresent, PublicData.Missing);
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port).Add("laser", like: "lathe")
            .Set("Machines:laser:Wear", new { FailureLevel = 10, ShapeRate = 0.01, Scale = 0.1 })
            .Set("Machines:laser:Production", new { Rate = 2, Demand = 1, SetupCost = 50, HoldingCost = 0.001, MaxLot = 1000 });
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        var units = File.ReadLines(PublicData.File("wear/gaas_laser.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .GroupBy(row => row[0])
            .ToList();

        var (start, pastLimit) = (new DateTimeOffset(2010, 1, 1, 0, 0, 0, TimeSpan.Zero), new List<DateTimeOffset>());
        foreach (var unit in units)
        {
            await plant.SendAsync("plant/laser/maintenance", new { kind = "replacement", time = start });
            await plant.SendAsync(unit.Select(row => ("plant/laser/wear", (object)new { value = row[2], time = start.AddHours(row[1]) })));
            pastLimit.AddRange(unit.Where(row => row[2] >= 10).Select(row => start.AddHours(row[1])));
            start = start.AddHours(unit.Last()[1]).AddSeconds(1);
        }

        var estimate = await plant.EstimateAsync("laser", units.Sum(unit => unit.Count()));
        Assert.InRange((double)estimate["meanRate"]! / 0.002038, 0.95, 1.05);
        await plant.AdviceAsync("laser", (long)estimate["epoch"]!);
        var actions = plant.Received("twin/laser/recommendation").ToLookup(advice => (DateTimeOffset)advice["time"]!, advice => (string)advice["action"]!);
        Assert.NotEmpty(pastLimit);
        Assert.All(pastLimit, time => Assert.EndsWith("-maintenance", actions[time].Last()));
    }

    [Fact]
    public async Task A_worker_that_is_stopped_and_started_goes_on_where_it_was_with_what_was_sent_meanwhile()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port).Add("calm", like: "lathe").Add("stopped", like: "lathe");
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        var stream = WearStream.Of("stopped", 30, seed: 1);

        await plant.SendAsync([.. WearStream.Of("calm", 30, seed: 1), .. stream[..15]]);
        var calm = await plant.EstimateAsync("calm", 30);
        await plant.AdviceAsync("stopped", epoch: 15);
        Assert.True(await worker.Process.StopAsync() == 0 || OperatingSystem.IsWindows(), worker.Process.Output);
        await plant.WaitForAsync("twin/status", status => !(bool)status["online"]!);
        await plant.SendAsync(stream[15..]);
        await worker.StartAsync();

        Same.Message(calm, await plant.EstimateAsync("stopped", 30));
        Same.Message(await plant.AdviceAsync("calm", stream.Count), await plant.AdviceAsync("stopped", stream.Count));
    }

    [Fact]
    public async Task A_sensor_that_stops_sending_is_reported_without_any_message()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port, "lathe").Set("Machines:lathe:Inspection:SilentAfter", "1s");
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);

        await plant.SendAsync("plant/lathe/wear", "0.5");
        Assert.Equal("check-sensor", (string?)(await plant.AdviceAsync("lathe", epoch: 2))["action"]);
        await plant.SendAsync("plant/lathe/wear", "0.5");
        Assert.Equal("continue", (string?)(await plant.AdviceAsync("lathe", epoch: 3))["action"]);
    }
}
