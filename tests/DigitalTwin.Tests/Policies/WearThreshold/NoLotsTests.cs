using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Tests.Policies.WearThreshold;

/// <summary>The example pump is read every 168 hours, is new at 1.8 and fails at 7.1.</summary>
public class NoLotsTests
{
    private const string LotWords = @"(?i)(?<![a-z])lots?(?![a-z])|lotSize|nextLot|lotsPer|productionRate";

    [Fact]
    public void The_cost_is_that_of_a_simulation_in_running_time()
    {
        var (best, random) = (Best("Maintenance:Corrective:Duration=100"), new Random(1));
        double cost = 0, wear = 0;
        const int Inspections = 2_000_000;
        for (var inspection = 0; inspection < Inspections; inspection++)
        {
            wear += Gamma.Sample(random, 0.01 * 168, 1 / 0.15);
            var stop = wear >= 5.3 ? 6000 : wear >= best.PmThreshold - 1.8 ? 900 : 0;
            (cost, wear) = (cost + 5 + stop, stop > 0 ? 0 : wear);
        }

        Assert.Equal(1, best.CostRate / (cost / Inspections / 168), 0.006);
    }

    [Fact]
    public void The_best_interval_is_one_key_away()
    {
        var best = Best("Inspection:MaxInterval=2000");

        Assert.InRange(best.InspectionInterval, 200, 1000);
        Assert.All([0.7, 0.9, 1.1, 1.4], factor =>
            Assert.True(Best(FormattableString.Invariant($"Inspection:Interval={factor * best.InspectionInterval}")).CostRate > best.CostRate));
    }

    [Theory]
    [InlineData]
    [InlineData("Inspection:MaxInterval=2000")]
    [InlineData("Wear:ShapeRate=", "Wear:Scale=", "Maintenance:MaxFailureProbability=0.01")]
    public void Live_advice_has_a_threshold_a_risk_a_time_and_a_cost_and_no_word_of_lots(params string[] changes)
    {
        var advice = ClosedLoop.Run(new Twin(Machines.Example("pump", changes)), SimulatedMachines.Create(Machines.Example("pump").Options, seed: 1))
            .Take(45).ToList();

        var last = advice[^1].Recommendation();
        Assert.All(["pmThreshold", "failureRisk", "maintenanceDueIn", "inspectionInterval", "costRate"], field => Assert.True((double)last[field]! >= 0));
        Assert.True(advice[^1].Decision.Forecast!.Cost.Mean > 0);
        Assert.Contains(advice, each => (string?)each.Recommendation()["action"] == "preventive-maintenance");
        Assert.All(advice, each => Assert.DoesNotMatch(LotWords, $"{each.Recommendation()} {each.Estimate()} {each.Forecast()}"));
    }

    [Theory]
    [InlineData("solve")]
    [InlineData("solve", "--json", "--sensitivity")]
    [InlineData("simulate", "--runs", "2", "--lives", "3")]
    [InlineData("backtest", "examples/backtest/inserts.csv", "--failure-level", "0.3", "--new-level", "0", "--details")]
    public async Task No_command_speaks_of_lots(params string[] arguments)
    {
        var result = await Cli.RunAsync(
            [.. arguments.Select(each => each.EndsWith(".csv", StringComparison.Ordinal) ? Repository.File(each) : each), "--config",
                Repository.File("examples/pump.json")]);

        Assert.Equal(0, result.ExitCode);
        Assert.DoesNotMatch(LotWords, result.Output);
    }

    [Theory]
    [InlineData("Inspection:Interval=", "is required, with Rate, Demand")]
    [InlineData("Policy=wear-adaptive", "takes the policy wear-threshold")]
    [InlineData("Quality:DefectCost=3", "WornRunningCost")]
    [InlineData("Inspection:Trigger=lot", "must be reading or a duration")]
    [InlineData("Inspection:MaxInterval=100", "must be at least Interval")]
    public void Keys_that_do_not_fit_are_explained(string change, string explanation) =>
        Assert.Contains(explanation, Assert.ThrowsAny<InputException>(() => Machines.Example("pump", change)).Message);

    [Fact]
    public void Counts_are_refused_since_no_rate_turns_them_into_time() =>
        Assert.Contains("no Production section", new Twin(Machines.Example("pump")).Refuse(new ProductionReport { Count = 3 }));

    private static IntervalPlan Best(params string[] changes)
    {
        var machine = Machines.Example("pump", changes);
        return (IntervalPlan)machine.Policy.Solve(machine.Options).Best!;
    }
}
