using DigitalTwin.Core.Events;

namespace DigitalTwin.Tests.Scheduling;

public class LineTests
{
    private static readonly DateTimeOffset Monday = new(2026, 3, 2, 5, 59, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(300, 450, 0.03, 400)]
    [InlineData(350, 350, 0.02, 1500)]
    [InlineData(200, 700, 0.04, 400)]
    public void Two_machines_come_within_two_percent_of_the_joint_optimum(double life, double otherLife, double scale, double stopCost)
    {
        var machines = Line(life, otherLife, scale, stopCost).Configuration.Machines;

        var (best, scheduled, apart) = LinePair.CostRates(machines[0], machines[1]);

        Assert.InRange(scheduled / best, 1 - 1e-3, 1.02);
        Assert.True(apart / best > 1.1, "Each going by its own threshold must be clearly worse, or the case shows nothing.");
    }

    [Fact]
    public void One_person_does_the_jobs_of_a_stop_one_straight_after_the_other()
    {
        var plant = Line(300, 450, 0.03, 400, "Crews:fitters:Size=1", "Machines:a:Maintenance:Crew=fitters", "Machines:b:Maintenance:Crew=fitters");
        plant.Send("a", new WearReading(0.9) { OperatingHours = 0 }, Monday);
        plant.Send("b", new WearReading(0.6) { OperatingHours = 0 }, Monday);
        Assert.Empty(plant.Orders("b"));

        plant.Plan(Monday);

        var stop = Assert.Single(plant.Schedule!.Stops);
        Assert.Equal((Monday.UtcDateTime, Monday.UtcDateTime.AddHours(2), 2), (stop.Start, stop.End, stop.Machines.Count));
        Assert.Contains("shares a stop of the line packing, which saves 400", Assert.Single(plant.Orders("b")).Reason);
    }

    [Fact]
    public void A_job_joins_the_stop_of_an_order_that_was_accepted_for_later()
    {
        var plant = Line(300, 450, 0.03, 400);
        var agreed = Monday.AddHours(30);
        plant.Send("a", new WearReading(0.9) { OperatingHours = 0 }, Monday);
        plant.Send("b", new WearReading(0.6) { OperatingHours = 0 }, Monday);
        plant.Send("a", new OrderChange { Status = OrderStatus.Accepted, Until = agreed }, Monday);

        plant.Plan(Monday);

        Assert.Equal([agreed.UtcDateTime, agreed.UtcDateTime], plant.Schedule!.Jobs.Select(job => job.Start));
    }

    [Fact]
    public void An_edit_of_the_stop_cost_reaches_the_machines_of_the_line() =>
        Assert.NotEqual(Line(300, 450, 0.03, 400).Configuration.Machines[0].Revision, Line(300, 450, 0.03, 500).Configuration.Machines[0].Revision);

    private static DeskPlant Line(double life, double otherLife, double scale, double stopCost, params string[] more)
    {
        IEnumerable<string> Machine(string id, double hours, double pm, double failure) => new[]
        {
            "Policy=wear-threshold", "Line=packing", "PriorStrength=1000", "Inspection:Interval=24",
            "Wear:FailureLevel=1", $"Wear:Scale={scale}", $"Wear:ShapeRate={1 / scale / hours}",
            $"Maintenance:Preventive:Cost={pm}", "Maintenance:Preventive:Duration=1", $"Maintenance:Corrective:Cost={failure}",
        }.Select(key => $"Machines:{id}:{key}");
        return new DeskPlant(null, [$"Lines:packing:StopCost={stopCost}", .. Machine("a", life, 200, 2000), .. Machine("b", otherLife, 300, 2500), .. more]);
    }
}
