using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Scheduling;
using DigitalTwin.Tests.Policies.Ageing;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Tests.Scheduling;

/// <summary>Two saws that last 200 hours and are read each morning, just before the one hour that their fitter has on a weekday.</summary>
public class ScheduleTests
{
    private static readonly DateTimeOffset Tuesday = new(2026, 3, 3, 5, 59, 0, TimeSpan.Zero);
    private static readonly DateTimeOffset Friday = Tuesday.AddDays(3);

    [Fact]
    public void A_wear_that_can_wait_on_tuesday_is_due_on_friday_and_the_reason_says_why()
    {
        var (tuesday, friday) = (Read(Tuesday, 0.6, 0.1).Advice["saw-1"], Read(Friday, 0.6, 0.1).Advice["saw-1"]);

        Assert.Equal((AdviceAction.Continue, AdviceAction.PreventiveMaintenance), (tuesday.Decision.Action, friday.Decision.Action));
        Assert.True(friday.Recommendation().Number("pmThreshold") < tuesday.Recommendation().Number("pmThreshold") - 0.1);
        var risk = 1 - Gamma.CDF(0.2 * 72, 1 / 0.025, 1 - 0.6);
        Assert.StartsWith("Do preventive maintenance on Fri 6 Mar 06:00: after that there is no crew until Mon 9 Mar 06:00, and a", friday.Decision.Reason);
        Assert.Equal(100 * risk, double.Parse(friday.Decision.Reason.Split("risk of ")[1].Split('%')[0], provider: null), 3.0);
    }

    [Fact]
    public void With_a_crew_always_at_hand_the_threshold_is_the_machines_own()
    {
        var own = Read(Friday, 0.5, 0.1, "Types:saw:Maintenance:Crew=").Advice["saw-1"].Recommendation();

        var scheduled = Read(Friday, 0.5, 0.1, "Crews:fitters:Calendar=").Advice["saw-1"].Recommendation();

        Assert.Equal(own.Number("pmThreshold"), scheduled.Number("pmThreshold"), 0.005);
    }

    [Fact]
    public void A_job_that_does_not_fit_is_named_with_its_cost_and_the_worth_of_an_hour()
    {
        var plant = Read(Friday, 0.8, 0.85);

        var (unfit, crew) = (Assert.Single(plant.Schedule!.Overload), Assert.Single(plant.Schedule.Crews));
        Assert.Equal((Friday.AddMinutes(1).UtcDateTime, Friday.AddDays(3).AddMinutes(1).UtcDateTime), (unfit.Wanted, unfit.Start));

        // Failing costs 1,800 more than the PM, and three days of life are worth under 2 an hour.
        var risk = 1 - Gamma.CDF(0.2 * 72, 1 / 0.025, unfit.Machine == "saw-1" ? 0.2 : 0.15);
        Assert.InRange(unfit.Cost, 1800 * risk - 2 * 72, 1800 * risk + 72);
        Near.Equal(unfit.Cost, crew.HourWorth, 0.1);
        Assert.Contains($"cannot do 1 job in time, on {unfit.Machine}", Assert.Single(plant.Schedule.Warnings).Message);
        Assert.Contains("has more urgent work first", plant.Advice[unfit.Machine].Decision.Reason);
    }

    [Fact]
    public void Two_jobs_that_are_forecast_for_one_friday_use_the_free_day_before_it()
    {
        var schedule = Read(Tuesday.AddDays(-1), 0.05, 0.06).Schedule!;

        Assert.Equal([DayOfWeek.Thursday, DayOfWeek.Friday], schedule.Jobs.Select(job => job.Start.DayOfWeek));
        Assert.Empty(schedule.Overload);
    }

    [Fact]
    public void An_accepted_order_stays_although_a_more_urgent_job_comes()
    {
        var plant = Read(Friday, 0.6, 0.3);
        plant.Send("saw-1", new OrderChange { Status = OrderStatus.Accepted }, Friday);

        plant.Send("saw-2", new MaintenanceDone(MaintenanceKind.Preventive) { OperatingHours = 0 }, Friday);
        plant.Send("saw-2", new WearReading(0.8) { OperatingHours = 150 }, Friday.AddSeconds(30));
        plant.Plan(Friday.AddSeconds(30));

        Assert.Equal([("saw-1", 6), ("saw-2", 9)], plant.Schedule!.Jobs.Select(job => (job.Machine, job.Start.Day)));
    }

    [Fact]
    public void An_order_that_is_postponed_into_the_weekend_gets_the_crews_first_room_after_it()
    {
        var plant = Read(Tuesday, 0.85, 0.1);

        plant.Send("saw-1", new OrderChange { Status = OrderStatus.Postponed, Until = Friday.AddDays(1) }, Tuesday);
        plant.Plan(Tuesday);

        var (order, monday) = (Assert.Single(plant.Orders("saw-1")), Friday.AddDays(3).AddMinutes(1));
        Assert.Equal((OrderStatus.Postponed, monday.UtcDateTime, monday), (order.Status, order.DueAt, plant.Advice["saw-1"].MaintenanceDueAt));
        Assert.Equal(monday.UtcDateTime, JobOf(plant, "saw-1").Start);
    }

    [Theory]
    [InlineData("Dismissed")]
    [InlineData("Cancelled")]
    public void An_order_that_is_turned_down_frees_its_hour_and_does_not_return(string status)
    {
        var plant = Read(Friday, 0.6, 0.6);
        var (first, second) = (plant.Schedule!.Jobs[0].Machine, plant.Schedule.Jobs[1].Machine);

        plant.Send(first, new OrderChange { Status = Enum.Parse<OrderStatus>(status), Note = "It is sold" }, Friday);
        plant.Plan(Friday);

        Assert.Equal([(second, 6)], plant.Schedule!.Jobs.Select(job => (job.Machine, job.Start.Day)));
        Assert.Empty(plant.Orders(first));
    }

    [Fact]
    public void A_job_that_is_under_way_does_not_slide_with_the_clock_and_one_that_was_missed_is_placed_again()
    {
        var plant = Read(Tuesday, 0.85, 0.1);

        plant.Plan(Tuesday.AddMinutes(30));
        var during = JobOf(plant, "saw-1");
        plant.Plan(Tuesday.AddHours(2));

        Assert.Equal(Tuesday.AddMinutes(1).UtcDateTime, during.Start);
        var order = Assert.Single(plant.Orders("saw-1"));
        Assert.Equal((during.Id, during.Order, during.Start.AddDays(1)), (JobOf(plant, "saw-1").Id, order.Id, order.DueAt));
    }

    [Fact]
    public void A_booking_is_for_one_life_even_if_it_arrives_after_the_maintenance()
    {
        var plant = Read(Friday, 0.6, 0.1);
        var stale = new Scheduled(plant.Twins["saw-1"].Twin.State.Booked!.Bookings);
        plant.Send("saw-1", new WearReading(0.61) { OperatingHours = 1 }, Friday.AddHours(1));

        plant.Send("saw-1", new MaintenanceDone(MaintenanceKind.Preventive) { OperatingHours = 1 }, Friday.AddHours(1));
        plant.Send("saw-1", stale, Friday.AddHours(1));

        Assert.Equal(AdviceAction.Continue, plant.Advice["saw-1"].Decision.Action);
        Assert.Empty(plant.Orders("saw-1"));
    }

    [Fact]
    public void A_job_that_a_mistyped_reading_made_firm_is_called_off_with_it()
    {
        var (plant, later) = (Read(Friday.AddDays(-1), 0.1, 0.1), Friday);
        plant.Send("saw-1", new WearReading(0.22) { OperatingHours = 24 }, later);
        plant.Send("saw-1", new WearReading(0.62) { OperatingHours = 72, Id = "typo" }, later = later.AddSeconds(10));
        plant.Plan(later);
        Assert.Single(plant.Orders("saw-1"));

        Assert.Null(plant.Send("saw-1", new Withdrawal("typo"), later));

        Assert.Empty(plant.Orders("saw-1"));
        plant.Plan(later);
        Assert.Equal((AdviceAction.Continue, false), (plant.Advice["saw-1"].Decision.Action, JobOf(plant, "saw-1").Firm));
    }

    [Fact]
    public void A_booking_that_was_on_its_way_when_a_pm_fell_due_does_not_call_it_off()
    {
        var plant = Read(Tuesday, 0.65, 0.1);
        var pencilled = plant.Twins["saw-1"].Twin.State.Booked!.Bookings[0] with { IsFirm = false, Lead = -100 };
        plant.Send("saw-1", new WearReading(0.85) { OperatingHours = 24 }, Tuesday.AddDays(1));

        plant.Send("saw-1", new Scheduled([pencilled]), Tuesday.AddDays(1));

        Assert.Single(plant.Orders("saw-1"));
    }

    [Fact]
    public void A_crew_whose_calendar_is_closed_is_explained()
    {
        var plant = Read(Tuesday, 0.85, 0.1, "Calendars:mornings:Closed:0=2026-03-01..2026-04-30");

        Assert.Empty(plant.Schedule!.Jobs);
        Assert.StartsWith("The crew fitters has no hours in the next 14 days", plant.Schedule.Warnings[0].Message);
        Assert.Equal([("saw-1", null), ("saw-2", default(DateTime?))], plant.Schedule.Overload.Select(job => (job.Machine, job.Start)));
        Assert.InRange(plant.Schedule.Overload[0].Cost, 1000, 2000);
        Assert.Contains("the crew fitters has no shift for it within 14 days", plant.Advice["saw-1"].Decision.Reason);
    }

    [Theory]
    [InlineData("Types:saw:Maintenance:Crew=fiters", "'fiters' is not under Crews. Did you mean", "fitters")]
    [InlineData("Machines:saw-1:Line=packing", "Machines:saw-1:Line", "'packing' is not under Lines.")]
    [InlineData("Crews:fitters:Calendar=nights", "Crews:fitters:Calendar", "'nights' is not under Calendars.")]
    [InlineData("Calendars:never:Hours=", "Calendars:never:Hours", "has no hours")]
    [InlineData("Crews:fitters:Size=0", "Crews:fitters:Size", "1")]
    [InlineData("Types:saw:Maintenance:Preventive:Duration=1.5", "a job of 1.5 hours is longer than any shift of 'fitters'", "longest has 1 hour")]
    [InlineData("Schedule:Every=often", "Schedule:Every", "must be 0s or a duration")]
    [InlineData("Schedule:Horizon=1h", "Schedule:Horizon", "must be from 1d to 92d")]
    public void A_setting_that_cannot_work_is_refused_with_its_cause(string setting, string where, string why)
    {
        var message = Assert.Throws<InputException>(() => Read(Tuesday, 0, 0, setting)).Message;

        Assert.Contains(where, message);
        Assert.Contains(why, message);
    }

    private static ScheduledJob JobOf(DeskPlant plant, string machine) => plant.Schedule!.Jobs.Single(job => job.Machine == machine);

    private static DeskPlant Read(DateTimeOffset now, double one, double other, params string[] settings)
    {
        var plant = new DeskPlant(Repository.Fixture("small-hall.json"), settings);
        plant.Send("saw-1", new WearReading(one) { OperatingHours = 0 }, now);
        plant.Send("saw-2", new WearReading(other) { OperatingHours = 0 }, now);
        plant.Plan(now);
        return plant;
    }
}
