using System.Text.Json.Nodes;
using DigitalTwin.Core;
using DigitalTwin.Core.Policies.WearCycle;
using DigitalTwin.Core.Policies.WearThreshold;
using DigitalTwin.Testing.Oracles;

namespace DigitalTwin.Tests.Policies.WearCycle;

public class WearCycleSolveTests
{
    [Fact]
    public async Task Solve_gives_the_reference_answer()
    {
        var expected = JsonNode.Parse(await File.ReadAllTextAsync(Repository.Fixture("reference/cycle.expected.json"), TestContext.Current.CancellationToken))!;

        var solved = (await Cli.RunAsync("solve", "--json", "--config", Repository.Fixture("reference/cycle.json"))).Json;

        var (want, found) = (expected["turning-cell"]!["best"]!, solved["turning-cell"]!["best"]!);
        Assert.Equal(1, (double)found["costRate"]! / (double)want["costRate"]!, 2e-5);
        Assert.Equal(1, (double)found["cycleTime"]! / (double)want["cycleTime"]!, 1e-3);
        foreach (var (lot, reference) in found["products"]!.AsArray().Zip(want["products"]!.AsArray()))
        {
            Assert.Equal((string?)reference!["name"], (string?)lot!["name"]);
            Assert.Equal((double)reference["lotSize"]!, (double)lot["lotSize"]!, 1.0);
            Assert.Equal((double)reference["pmThreshold"]!, (double)lot["pmThreshold"]!, 1e-4);
        }
    }

    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(2, 4)]
    [InlineData(3, 60)]
    [InlineData(4, 5000)]
    public void The_cost_is_that_of_value_iteration_and_of_simulation_and_no_other_cycle_is_cheaper(int seed, double scalesToFailure)
    {
        var machine = PlainRotationModel.Draw(seed, products: 3, scalesToFailure);
        var search = new WearCycleSearch(machine);

        var best = search.Best();

        var (mean, error) = PlainRotationModel.Simulate(machine, best, cycles: 100_000);
        var others = Enumerable.Range(-30, 61).Select(step => Math.Clamp(best.CycleTime * Math.Exp(step / 40.0), machine.ShortestCycle, machine.MaxCycle));
        Assert.Equal(1, best.CostRate / PlainRotationModel.BestCostRate(machine, best.CycleTime, scalesToFailure > 1000 ? 700 : 150), 5e-4);
        Assert.Equal(mean, best.CostRate, 4 * error + 1e-4 * mean);
        Assert.All(others, cycle => Assert.True(search.At(cycle).CostRate > 0.999 * best.CostRate, $"{cycle}"));
    }

    [Theory]
    [InlineData]
    [InlineData("Wear:Scale=0.00005", "Wear:ShapeRate=20000")]
    [InlineData("Maintenance:Corrective:Cost=202", "Quality:DefectCost=0")]
    public void With_one_product_it_is_wear_threshold(params string[] changes)
    {
        var single = (WearThresholdOptions)Machines.Reference("lathe", changes).Options;
        var lots = single.Production;
        var cycle = new WearCycleOptions
        {
            Policy = "wear-cycle",
            MaxCycle = lots.MaxLot / lots.Demand,
            Products = [new() { Name = "only", Rate = lots.Rate, Demand = lots.Demand, SetupCost = lots.SetupCost, HoldingCost = lots.HoldingCost }],
            Wear = single.Wear,
            Inspection = single.Inspection with { MaxLotsBetween = 1 },
            Maintenance = single.Maintenance,
            Quality = single.Quality,
        };

        var (expected, found) =
            (new WearThresholdPolicy().Solve(single with { Inspection = cycle.Inspection }).Best!, new WearCyclePolicy().Solve(cycle).Best!);

        Assert.Equal(1, found.CostRate / expected.CostRate, 2e-4);
        Assert.Equal(1, found.Products[0].LotSize / expected.LotSize, 0.01);
    }

    [Fact]
    public void A_falling_signal_has_the_same_plan_mirrored()
    {
        static WearCyclePlan Best(params string[] changes) =>
            new WearCyclePolicy().Solve((WearCycleOptions)Machines.Example("wear-cycle", changes).Options).Best!;

        var (rising, falling) = (Best(), Best("Wear:NewLevel=1", "Wear:FailureLevel=0.7", "Current:PmThreshold=0.8"));

        Assert.Equal(rising.CostRate, falling.CostRate, 1e-6);
        Assert.Equal(1 - rising.Products[2].PmThreshold, falling.Products[2].PmThreshold, 1e-5);
    }

    [Theory]
    [InlineData("Products:0:Demand=60", "need the machine for 116% of the time")]
    [InlineData("MaxCycle=10", "the set-ups and the longest stop need 4 hours. Raise it to at least 12.57")]
    [InlineData("Products:1:Name=Cover", "is the name of an earlier product")]
    [InlineData("Current:PmThreshold=", "is required, unless Current:Products")]
    [InlineData("Current:PmThreshold=0.5", "must lie between")]
    [InlineData("Maintenance:MaxFailureProbability=0.1", "is not offered")]
    public void A_machine_that_cannot_be_planned_is_told_why(string change, string explanation) =>
        Assert.Contains(explanation, Assert.ThrowsAny<InputException>(() => Machines.Example("wear-cycle", change)).Message);
}
