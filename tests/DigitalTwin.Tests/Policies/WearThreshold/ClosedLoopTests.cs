using System.Text.Json.Nodes;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.WearThreshold;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation;
using DigitalTwin.Testing.Oracles;

namespace DigitalTwin.Tests.Policies.WearThreshold;

public class ClosedLoopTests
{
    [Fact]
    public void From_a_prior_three_times_too_slow_the_advice_after_sixty_inspections_is_near_the_optimum()
    {
        var excess = Enumerable.Range(1, 15)
            .Select(seed => Excess("lathe", Run("lathe", seed, 60, "Wear:ShapeRate=0.4").Recommendation()))
            .Order()
            .ToList();

        Assert.InRange(excess[excess.Count / 2], 0, 0.005);
        Assert.InRange(excess[^1], 0, 0.02);
    }

    [Fact]
    public void From_priors_wrong_by_two_the_shift_time_rate_and_defective_share_are_learned_through_a_chart_that_errs()
    {
        var advice = Run("borer", seed: 1, 2000, "Wear:ShapeRate=0.75", "ProcessControl:ShiftScale=10", "ProcessControl:ShiftShape=2.4",
            "ProcessControl:DefectRateShifted=0.05", "Production:Rate=40");

        var estimate = advice.Estimate();
        Near.Equal(0.75, (double)estimate["meanRate"]!, 0.1);
        Near.Equal(5, (double)estimate["shiftScale"]!, 0.15);
        Near.Equal(1.2, (double)estimate["shiftShape"]!, 0.2);
        Near.Equal(20, (double)estimate["productionRate"]!, 0.05);
        Near.Equal(0.1, (double)estimate["defectRateShifted"]!, 0.2);
        Assert.InRange(5, (double)estimate["shiftScaleInterval"]!["lower"]!, (double)estimate["shiftScaleInterval"]!["upper"]!);
        Assert.InRange(Excess("borer", advice.Recommendation()), 0, 0.02);
    }

    [Fact]
    public void An_alarm_asks_for_a_check_with_the_chance_from_Bayes_rule_until_the_check_is_reported()
    {
        var twin = new Twin(Machines.Reference("borer"));
        twin.Learn(new MaintenanceDone(MaintenanceKind.Replacement) { OperatingHours = 0 });
        twin.Learn(new WearReading(0.5) { OperatingHours = 2 });

        var alarmed = twin.Step(new QualityCheck(Alarm: true)).Advice!.Recommendation();
        var checkedOut = twin.Step(new MaintenanceDone(MaintenanceKind.Adjustment) { Confirmed = false }).Advice!.Recommendation();

        var shifted = 1 - Math.Exp(-Math.Pow(2 / 5.0, 1.2));
        Assert.Equal("check-process", (string?)alarmed["action"]);
        Assert.Equal(0.8 * shifted / (0.8 * shifted + 0.05 * (1 - shifted)), (double)alarmed["outOfControlProbability"]!, 1e-9);
        Assert.Equal(("continue", 0), ((string?)checkedOut["action"], (double)checkedOut["outOfControlProbability"]!));
    }

    private static Advice Run(string id, int seed, int inspections, params string[] wrongPrior) =>
        ClosedLoop.Run(new Twin(Machines.Reference(id, wrongPrior)), SimulatedMachines.Create(Machines.Reference(id).Options, seed)).ElementAt(inspections);

    /// <summary>How much more the advice costs than the best plan, under the true parameters.</summary>
    private static double Excess(string id, JsonObject advice) => new PlainThresholdModel((WearThresholdOptions)Machines.Reference(id).Options)
        .Evaluate((double)advice["lotSize"]!, (double)advice["pmThreshold"]!, (int)advice["lotsPerInspection"]!).CostRate
        / (double)Reference.Expected(id)["best"]!["costRate"]! - 0.99999;
}
