using System.Text.Json.Nodes;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins;
using DigitalTwin.Tests.Pipeline;
using DigitalTwin.Worker.Board;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Tests.Board;

public class MachinePagesTests
{
    [Theory]
    [InlineData(0, 5.15)]
    [InlineData(100, 94.85)]
    public async Task The_fan_crosses_the_failure_level_at_the_published_remaining_life(double newLevel, double failureLevel)
    {
        var sign = Math.Sign(failureLevel - newLevel);
        var lathe = Machines.Reference(
            "lathe", $"Wear:NewLevel={newLevel}", $"Wear:FailureLevel={failureLevel}", $"Current:PmThreshold={newLevel + sign * 2.49}");
        var page = await PageAsync(
            lathe,
            Lives(3, step: 0.5)
                .Select(happened => happened is WearReading reading ? reading with { Value = newLevel + sign * reading.Value } : happened));

        var fan = Rows(page["fan"]);
        foreach (var (edge, quantile) in new[] { ("p50", "p50"), (sign > 0 ? "p90" : "p10", "p10") })
        {
            var curve = MathNet.Numerics.Interpolate.Linear(fan.Select(point => (double)point["runningTime"]!), fan.Select(point => (double)point[edge]!));
            Assert.Equal(failureLevel, curve.Interpolate((double)fan[0]["runningTime"]! + (double)page["remainingLife"]![quantile]!), tolerance: 0.1);
        }

        Assert.Equal((double)Rows(page["trail"])[^1]["runningTime"]!, (double)fan[0]["runningTime"]!);
    }

    [Theory]
    [InlineData("hour", 24)]
    [InlineData("day", 1)]
    public async Task The_best_point_is_the_advised_plan_and_the_lowest_of_both_curves_and_today_lies_on_its_own(string unit, double unitsPerDay)
    {
        var page = await PageAsync(Machines.Reference("lathe", $"TimeUnit={unit}"), [new MaintenanceDone(MaintenanceKind.Replacement)]);

        var (best, today) = (page["costs"]!["best"]!, page["costs"]!["today"]!);
        Near.Equal((double)page["nextLot"]!, (double)best["lotSize"]!, 1e-3);
        Near.Equal(unitsPerDay * (double)page["recommendation"]!["costRate"]!, (double)best["costPerDay"]!, 1e-6);
        Near.Equal((double)page["savingPerDay"]!, (double)today["costPerDay"]! - (double)best["costPerDay"]!, 1e-4);
        foreach (var (curve, field) in new[] { (Rows(page["costs"]!["byLotSize"]), "lotSize"), (Rows(page["costs"]!["byThreshold"]), "pmThreshold") })
        {
            Near.Equal((double)best["costPerDay"]!, curve.Min(point => (double)point["best"]!), 1e-6);
            Near.Equal((double)today["costPerDay"]!, (double)curve.Single(point => (double)point["at"]! == (double)today[field]!)["today"]!, 1e-9);
        }
    }

    [Fact]
    public async Task A_new_machine_has_a_fan_from_its_peers_and_one_with_no_model_has_none()
    {
        var alone = Machines.Reference("lathe", "Wear:ShapeRate=", "Wear:Scale=");
        var typed = alone with { Options = alone.Options with { Type = "turning" } };
        await using var engine = new EngineRig(typed with { Id = "old" }, typed with { Id = "new" }, alone);
        await engine.RunAsync([.. Lives(4, step: 0.5).Select(happened => ("old", happened)), ("new", new WearReading(0.1)), ("lathe", new WearReading(0.1))]);

        var pages = engine.Get<MachinePages>();
        Assert.NotEmpty(Rows((await pages.WithChartsAsync(typed with { Id = "new" }, TestContext.Current.CancellationToken))["fan"]));
        var page = await pages.WithChartsAsync(alone, TestContext.Current.CancellationToken);
        Assert.Null(page["fan"]);
        Assert.Equal(0.1, (double)Assert.Single(Rows(page["trail"]))["reading"]!);
    }

    private static List<JsonNode> Rows(JsonNode? list) => [.. list!.AsArray().OfType<JsonNode>()];

    private static async Task<JsonObject> PageAsync(Machine machine, IEnumerable<PlantEvent> events)
    {
        await using var engine = new EngineRig(machine);
        await engine.RunAsync(events.Select(happened => (machine.Id, happened)));
        return await engine.Get<MachinePages>().WithChartsAsync(machine, CancellationToken.None);
    }

    /// <summary>Simulated lives of three hours, of the reference lathe.</summary>
    private static IEnumerable<PlantEvent> Lives(int count, double step)
    {
        var random = new Random(3);
        for (var life = 0; life < count; life++)
        {
            yield return new MaintenanceDone(MaintenanceKind.Preventive) { OperatingHours = 3 * life };
            double wear = 0;
            for (var reading = 1; reading * step <= 3; reading++)
            {
                yield return new WearReading(wear += Gamma.Sample(random, 1.2 * step, 1 / 0.8)) { OperatingHours = 3 * life + reading * step };
            }
        }
    }
}
