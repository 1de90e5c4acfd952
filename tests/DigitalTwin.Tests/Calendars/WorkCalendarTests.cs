using System.Globalization;
using DigitalTwin.Core;
using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Events;
using DigitalTwin.Tests.Orders;
using DigitalTwin.Tests.Policies.Ageing;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Tests.Calendars;

public class WorkCalendarTests
{
    private static readonly string[] TwoShifts = ["/Plant:TimeZone=Europe/Berlin", "/Calendars:c:Hours:0=Mon-Fri 06:00-22:00", "Calendar=c"];

    [Theory]
    [InlineData("Mon-Fri 06:00-22:00", "2026-03-06T14:00+01:00", 20, "2026-03-09T18:00+01:00")]
    [InlineData("Mon-Fri 06:00-22:00", "2026-03-07T09:00+01:00", 0, "2026-03-09T06:00+01:00")]
    [InlineData("Mon-Fri 06:00-22:00", "2026-03-27T21:00+01:00", 2, "2026-03-30T07:00+02:00")]
    [InlineData("Mon-Fri 06:00-22:00", "2026-12-23T21:00+01:00", 2, "2027-01-04T07:00+01:00")]
    [InlineData("Sat 22:00-06:00", "2026-03-28T12:00+01:00", 7.5, "2026-04-04T22:30+02:00")]
    [InlineData("Sat 22:00-06:00", "2026-10-24T12:00+02:00", 8.5, "2026-10-25T05:30+01:00")]
    [InlineData("fri - monday 6:00 – 12:00, 13:00-17:00", "2026-03-03T00:00+01:00", 7, "2026-03-06T14:00+01:00")]
    [InlineData("Sun 02:30-04:00", "2026-03-28T00:00+01:00", 0, "2026-03-29T03:00+02:00")]
    public void Running_time_ends_where_a_planner_would_count_it_to(string hours, string from, double running, string expected)
    {
        var calendar = new CalendarOptions { Hours = [hours], Closed = ["2026-12-24..2027-01-01"] }.In(TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin"));

        Assert.Equal(Time(expected), calendar.After(Time(from), running));
    }

    /// <summary>The walk asks the zone what the clocks show at each quarter of an hour, which is the other way round from the calendar.</summary>
    [Theory]
    [InlineData("Europe/Berlin", "2026-10-19T00:00Z")]
    [InlineData("America/Santiago", "2026-08-31T00:00Z")]
    [InlineData("Australia/Lord_Howe", "2026-03-30T00:00Z")]
    public void The_hours_of_random_calendars_are_those_of_a_walk_along_the_clock(string zoneName, string start)
    {
        var (zone, from, random) = (TimeZoneInfo.FindSystemTimeZoneById(zoneName), Time(start), new Random(1));
        for (var trial = 0; trial < 40; trial++)
        {
            var (first, days, opens, length) = (random.Next(7), random.Next(1, 8), random.Next(4, 22), random.Next(1, 24));
            var closed = DateOnly.FromDateTime(from.UtcDateTime).AddDays(random.Next(14));
            length = (opens + length) % 24 is 1 or 2 or 3 or 23 ? 24 - opens : length;
            var hours = $"{(DayOfWeek)first}-{(DayOfWeek)((first + days - 1) % 7)} {opens}:00-{(opens + length) % 24}:00";
            bool IsOpen(DateTime local) => DateOnly.FromDateTime(local) != closed && local.AddHours(-opens) is var shifted
                && shifted.Hour < length && ((int)shifted.DayOfWeek - first + 7) % 7 < days;
            var open = Enumerable.Range(0, 4 * 24 * 14).Select(step => from.AddMinutes(15 * step))
                .Where(time => IsOpen(TimeZoneInfo.ConvertTime(time, zone).DateTime)).ToList();

            var calendar = new CalendarOptions { Hours = [hours], Closed = [closed.ToString("O", CultureInfo.InvariantCulture)] }.In(zone);

            Assert.Equal(open.Count / 4.0, calendar.HoursBetween(from, from.AddDays(14)));
            Assert.Equal(open.Count / 4.0, calendar.Shifts(from, from.AddDays(14)).Sum(shift => shift.Hours));
            Assert.Equal(open[open.Count / 2].AddMinutes(7.5), calendar.After(from, (open.Count / 2 + 0.5) / 4));
        }
    }

    [Theory]
    [InlineData("""{"c": {"Hours": ["Mon-Fry 06:00-22:00"]}}""", "Calendars:c:Hours:0: must be days and times")]
    [InlineData("""{"c": {"Hours": ["Mon 06:00-25:00"]}}""", "Calendars:c:Hours:0")]
    [InlineData("""{"c": {"Hours": ["Mon 06:00-14:00, Sat 06:00-09:00"]}}""", "Calendars:c:Hours:0")]
    [InlineData("""{"c": {"Hours": []}}""", "Calendars:c:Hours: has no hours")]
    [InlineData("""{"c": {"Closed": ["2027-01-01..2026-12-24"]}}""", "Calendars:c:Closed:0: must be a day")]
    [InlineData("""{"d": {"Closed": ["2026-12-24"]}}""", "Calendar: 'c' is not under Calendars. Did you mean d?")]
    public void A_calendar_that_cannot_be_read_is_named_with_its_key(string calendars, string error)
    {
        var settings = Contract.Schemas.Read("examples/pump.json");
        (settings["Calendars"], settings["Machines"]!["pump-1"]!["Calendar"]) = (System.Text.Json.Nodes.JsonNode.Parse(calendars), "c");

        Assert.Contains(error, Assert.Throws<InputException>(() => PlantLoader.Load(SettingsFile.Parse(settings.ToJsonString(), "It"), null)).Message);
    }

    [Fact]
    public void An_order_that_opens_on_a_Saturday_is_due_on_Monday_morning()
    {
        var shop = new Workshop(TwoShifts) { Now = Time("2026-03-04T08:00+01:00") }.RunUntilOrdered();

        Assert.Equal(DayOfWeek.Saturday, shop.Advice!.Time.DayOfWeek);
        Assert.Equal(Time("2026-03-09T06:00+01:00"), shop.Order.DueAt);
        Assert.Equal("2026-03-09T05:00:00Z", (string?)shop.Advice.Recommendation()["maintenanceDueAt"]);
    }

    [Fact]
    public void Without_a_calendar_the_date_goes_by_the_share_of_running_and_with_a_wrong_one_the_twin_says_so()
    {
        Workshop plain = new(), misdescribed = new("/Calendars:c:Hours:0=Mon-Sun 04:00-24:00", "Calendar=c");
        for (var day = 0; day < 16; day++)
        {
            foreach (var shop in new[] { plain, misdescribed })
            {
                shop.Now = shop.Now.AddHours(24 - Workshop.Interval);
                shop.Run();
            }
        }

        var advice = plain.Advice!;
        Near.Equal(advice.Decision.MaintenanceDueIn!.Value * 24 / Workshop.Interval, (advice.MaintenanceDueAt!.Value - advice.Time).TotalHours, 0.001);
        Assert.DoesNotContain("calendar-mismatch", advice.Codes());
        Assert.Contains("calendar-mismatch", misdescribed.Advice!.Codes());
    }

    [Fact]
    public void A_machine_that_sends_only_times_does_not_age_while_its_calendar_is_closed()
    {
        var shop = new Workshop(TwoShifts) { Now = Time("2026-03-06T20:00+01:00") };
        shop.Send(new WearReading(0.1));
        shop.Now = Time("2026-03-09T08:00+01:00");
        shop.Send(new WearReading(0.14));

        Assert.Equal(4, shop.Twin.Twin.State.Clock.Hours, 6);
    }

    private static DateTimeOffset Time(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);
}
