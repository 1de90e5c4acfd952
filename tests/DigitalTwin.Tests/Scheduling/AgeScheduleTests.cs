using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;

namespace DigitalTwin.Tests.Scheduling;

/// <summary>An extruder at full output whose failures by day t of its life are (t/20)², so that its PM is best on day 10.</summary>
public class AgeScheduleTests
{
    private static readonly DateTimeOffset Monday = new(2026, 3, 2, 6, 0, 0, TimeSpan.Zero);

    [Fact]
    public void With_a_crew_always_at_hand_the_job_is_when_the_policy_says()
    {
        var job = Assert.Single(Extruder(age: 5, hours: "Mon-Sun 00:00-24:00").Schedule!.Jobs);

        Assert.Equal((Monday.AddDays(5).UtcDateTime, BookingCause.OnTime, false), (job.Start, job.Cause, job.Firm));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(7)]
    public void With_a_crew_on_two_days_the_job_is_the_first_of_the_cheapest_sequence(int age)
    {
        var plant = Extruder(age, "Tue,Fri 06:00-07:00");

        // Sequences repeat every three weeks, so the cost is averaged over that many last days, or the last would favour one of them.
        int[] firstDays = [1, 4, 8, 11];
        var costs = firstDays.ToDictionary(day => day, day => Stretch(age + day) + Enumerable.Range(140, 21).Average(end => LeastCost(day, end)));
        var chosen = (Assert.Single(plant.Schedule!.Jobs).Start - Monday.UtcDateTime).Days;
        Assert.InRange(costs[chosen] - costs.Values.Min(), 0, 0.02 * 1000);
        Assert.Equal(Monday.AddDays(chosen), plant.Advice["extruder"].MaintenanceDueAt);
        Assert.Equal(chosen, plant.Advice["extruder"].Decision.Plan!.Single(step => step.Work == "PM").DueIn!.Value, 1e-6);
    }

    [Fact]
    public void A_pm_that_is_brought_forward_is_advised_with_the_output_that_goes_with_it()
    {
        var decision = Extruder(age: 8, hours: "Mon 06:00-07:00").Advice["extruder"].Decision;

        Assert.Equal(AdviceAction.PreventiveMaintenance, decision.Action);
        Assert.Matches("^Do preventive maintenance on Mon 2 Mar 06:00: after that there is no crew until Mon 9 .* Until then, make 50 this", decision.Reason);
    }

    private static double Stretch(int days) => 4000 * Math.Pow(days / 20.0, 2) + 1000;

    /// <summary>By brute force, from a PM on one day to one on the last, with those between on Tuesdays and Fridays.</summary>
    private static double LeastCost(int first, int last)
    {
        var least = new double[last + 1];
        for (var day = last - 1; day >= first; day--)
        {
            least[day] = Enumerable.Range(day + 1, last - day).Where(next => next % 7 is 1 or 4 || next == last).Min(next => Stretch(next - day) + least[next]);
        }

        return least[first];
    }

    private static DeskPlant Extruder(int age, string hours)
    {
        string[] keys =
        [
            "Policy=rate-plan", "TimeUnit=day", "Demand:Mean:0=50", "Demand:StdDev=0", "Production:MinRate=50", "Production:MaxRate=50",
            "Production:RateCost=1", "Production:StockCost=1", "Failures:Shape=2", "Failures:Scale=20", $"StartAge={age}",
            "Maintenance:Crew=fitters", "Maintenance:Preventive:Cost=1000", "Maintenance:Corrective:Cost=4000",
        ];
        var plant = new DeskPlant(null, [$"Calendars:days:Hours:0={hours}", "Crews:fitters:Calendar=days", .. keys.Select(key => $"Machines:extruder:{key}")]);
        plant.Send("extruder", new DemandReport { Stock = 0, OperatingHours = 0 }, Monday);
        plant.Plan(Monday);
        return plant;
    }
}
