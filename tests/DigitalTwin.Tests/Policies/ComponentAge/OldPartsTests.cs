using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.ComponentAge;
using DigitalTwin.Core.Policies.ComponentAge.Live;
using DigitalTwin.Core.Twins;
using DigitalTwin.Testing.Ageing;
using DigitalTwin.Tests.Policies.Ageing;
using static DigitalTwin.Tests.Policies.Ageing.Bench;

namespace DigitalTwin.Tests.Policies.ComponentAge;

/// <summary>Parts that are not new when the twin begins, and a practice of stops at a fixed interval.</summary>
public class OldPartsTests
{
    private const double FourYears = 24_000;

    private static readonly string[] FixedInterval = ["Current:Components:0:CriticalAge=", "Current:Components:0:PmInterval=500"];

    [Fact]
    public void Parts_that_were_already_old_do_not_bias_the_fit()
    {
        Machine[] truths = [ComponentPlant.Aged(1), ComponentPlant.Aged(3), ComponentPlant.Aged(2, hadPms: true)];

        var plants = truths.Select((truth, seed) => ComponentPlant.Run(Machines.Example("component-age"), truth, seed, FourYears)).ToList();

        Assert.InRange(plants.Average(plant => plant.Excess), -1e-6, 0.05);
        Assert.InRange(plants.Average(plant => plant.Covered), 0.85, 1);
    }

    [Fact]
    public void A_given_age_goes_through_pms_and_ends_with_the_replacement()
    {
        var twin = new Twin(Machines.Example("component-age", "Components:0:StartAge=200", "Components:0:StartLife=600"));
        Advice After(MaintenanceKind work, double meter) => twin.Send(Done(work, meter, "glue-head"));

        Assert.Equal(0.15 * 400 + 200, Age(After(MaintenanceKind.Repair, 0)), 1e-9);
        Assert.Equal(0.15 * 600, Age(After(MaintenanceKind.Preventive, 0)), 1e-9);
        Assert.Equal(0.15 * 700, Age(After(MaintenanceKind.Preventive, 100)), 1e-9);
        Assert.Equal(0, Age(After(MaintenanceKind.Replacement, 200)));
    }

    [Fact]
    public void Failures_far_too_early_for_a_new_part_have_it_replaced_and_leave_its_scale()
    {
        var advice = new Twin(Machines.Example("component-age"))
            .Send([new MeterReading { OperatingHours = 0 }, .. new[] { 20.0, 50, 90 }.Select(meter => Done(MaintenanceKind.Repair, meter, "feeder"))]);

        Assert.Equal((AdviceAction.ReplaceComponent, "feeder"), (advice.Decision.Action, (string)advice.Recommendation()["component"]!));
        Near.Equal(900, ((AgeEstimate)advice.Decision.Estimate).Components[1].Scale!.Value, 0.15);
    }

    [Fact]
    public void Stops_at_a_fixed_interval_have_the_failures_of_ever_older_starts()
    {
        var machine = (ComponentAgeOptions)Machines.Example("component-age", [.. FixedInterval, "Components:0:Shape=2"]).Options;

        var life = new AgeCostModel(machine).LifeToday(machine.Components[0]);

        // With a shape of 2 an interval from s has (T² + 2sT)/scale² failures, and the four starts are 0, 75, 150 and 225.
        Near.Equal((4 * 500 * 500 + 2 * 450 * 500) / (600.0 * 600), life.Failures, 1e-12);
        Assert.Equal((725, 2000, 362.5), (Math.Round(life.CriticalAge, 9), life.Length, Math.Round(life.MeanAge, 9)));
    }

    [Fact]
    public void With_perfect_pms_a_fixed_interval_is_a_critical_age()
    {
        static AgePlan Today(params string[] changes) =>
            new AgeCostModel((ComponentAgeOptions)Machines.Example("component-age", ["Components:0:PmEffectiveness=1", .. changes]).Options).Current()!;

        Near.Equal(Today("Current:Components:0:CriticalAge=500").TotalCost, Today(FixedInterval).TotalCost, 1e-7);
    }

    [Fact]
    public void A_part_without_parameters_keeps_to_its_fixed_interval()
    {
        var twin = new Twin(Machines.Example("component-age", [.. FixedInterval, "Components:0:Shape=", "Components:0:Scale="]));

        var advice = twin.Send(Done(MaintenanceKind.Replacement, 0, "glue-head"), Done(MaintenanceKind.Preventive, 500, "glue-head"));

        Assert.Equal(500, advice.Decision.Plan!.Single(step => step.Item == "glue-head").DueIn!.Value, 1e-9);
    }

    [Theory]
    [InlineData("Current:Components:0:CriticalAge: is required, or else PmInterval", "Current:Components:0:CriticalAge=")]
    [InlineData("Current:Components:0:PmInterval: cannot be given with CriticalAge", "Current:Components:0:PmInterval=500")]
    [InlineData("Components:0:StartAge: is required with StartLife", "Components:0:StartLife=500")]
    [InlineData("Components:0:StartLife: must be at least StartAge", "Components:0:StartLife=5", "Components:0:StartAge=50")]
    public void Keys_that_contradict_each_other_are_refused(string message, params string[] changes) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Machines.Example("component-age", changes)).Message, StringComparison.Ordinal);

    private static double Age(Advice advice) => ((AgeEstimate)advice.Decision.Estimate).Components[0].Age;
}
