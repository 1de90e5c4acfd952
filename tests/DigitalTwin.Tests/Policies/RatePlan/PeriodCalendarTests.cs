using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.RatePlan.Live;
using DigitalTwin.Core.Twins;
using DigitalTwin.Tests.Policies.Ageing;

namespace DigitalTwin.Tests.Policies.RatePlan;

public class PeriodCalendarTests
{
    private static readonly DateTimeOffset Monday = new(2026, 1, 5, 17, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData("weeks with a silence", 7, new[] { 0, 7, 14, 42, 49.0 }, new[] { 1, 1, 1, 4, 1 })]
    [InlineData("a report five days late", 7, new[] { 0, 7, 14, 26, 28, 35.0 }, new[] { 1, 1, 1, 2, 0, 1 })]
    [InlineData("a report four days early", 7, new[] { 0, 7, 14, 17, 28, 35.0 }, new[] { 1, 1, 1, 1, 1, 1 })]
    [InlineData("missed reports sent at once", 7, new[] { 0, 7, 14, 35, 35, 35, 42.0 }, new[] { 1, 1, 1, 3, 0, 0, 1 })]
    [InlineData("working days, and a Wednesday missed", 1, new[] { 0, 1, 2, 3, 4, 7, 8, 10, 11, 14.0 }, new[] { 1, 1, 1, 1, 1, 1, 1, 2, 1, 1 })]
    [InlineData("a week of five working days", 5, new[] { 0, 7, 14, 21, 35.0 }, new[] { 1, 1, 1, 1, 2 })]
    [InlineData("one shift a day", 1 / 3.0, new[] { 0, 1, 2, 3, 4, 7.0 }, new[] { 1, 1, 1, 1, 1, 1 })]
    [InlineData("months", 30.4375, new[] { 0, 31, 59, 90, 151, 181.0 }, new[] { 1, 1, 1, 1, 2, 1 })]
    [InlineData("months of twenty working days", 20, new[] { 0, 31, 59, 90.0 }, new[] { 1, 1, 1, 1 })]
    [InlineData("a replay", 7, new[] { 0, 1e-5, 2e-5, 3e-5 }, new[] { 1, 1, 1, 1 })]
    public void The_periods_that_a_report_ends_follow_the_plants_own_rhythm(string plant, double periodDays, double[] days, int[] expected)
    {
        var calendar = new PeriodCalendar();

        var ended = days.Select(day => calendar.End(new DemandReport { Stamp = Monday.AddDays(day) }, metered: 0, 24 * periodDays));

        Assert.Equal($"{plant}: {string.Join(' ', expected)}", $"{plant}: {string.Join(' ', ended)}");
    }

    [Fact]
    public void The_hour_meter_shows_a_silence_that_the_clock_does_not()
    {
        var calendar = new PeriodCalendar();

        Assert.Equal([1, 1, 4, 1], new[] { 1, 1, 4, 1.0 }.Select(metered => calendar.End(new DemandReport(), metered, periodHours: 168)));
    }

    [Fact]
    public void Reports_that_make_up_for_a_silence_leave_the_stock_that_they_add_up_to()
    {
        DemandReport Ended(int week, double demand) => new() { Demand = demand, Received = Monday.AddDays(7 * week) };
        ProductionReport Made(int week) => new() { Count = 30, Received = Monday.AddDays(7 * week) };

        var advice = new Twin(Machines.Example("rate-plan"))
            .Send(Made(0), Ended(0, 30), Made(1), Ended(1, 30), Made(2), Made(3), Made(4), Ended(4, 25), Ended(4, 31), Ended(4, 38));

        Assert.Equal(6, advice.Recommendation()["period"]!.GetValue<long>());
        Assert.Equal(20 + 150 - 154, advice.Recommendation().Number("stock"), 1e-9);
    }
}
