using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;

namespace DigitalTwin.Core.Twins.Bookings;

/// <summary>The sentences that say when a job is, and why it is not where the machine's own policy would have it.</summary>
/// <param name="time">Of the advice, which risks are counted from.</param>
internal sealed class BookingReasons(IPmOutlook outlook, RunningDates dates, DateTimeOffset time)
{
    private Site Site => dates.Machine.Site;

    private string? Crew => dates.Machine.AssignedCrew?.Name;

    private string? Line => dates.Machine.AssignedLine?.Name;

    public string ForDue(PmNeed need, Booking? booking)
    {
        var work = need switch
        {
            { Component: null } => "Do preventive maintenance",
            { Work: MaintenanceKind.Replacement } => $"Replace {need.Component}",
            _ => $"Do a PM on {need.Component}",
        };
        if (booking is not { Start: { } start })
        {
            var horizon = Phrases.Count(Site.Shared.Schedule.Horizon.TotalDays, "day");
            var risk = RiskBy(need, time + Site.Shared.Schedule.Horizon);
            return booking?.Cause switch
            {
                BookingCause.CrewFull => $"{work} as soon as anyone can: the crew {Crew} has no room for it within {horizon}, and there is {risk}.",
                BookingCause.NoShift => $"{work} as soon as anyone can: the crew {Crew} has no shift for it within {horizon}, and there is {risk}.",
                BookingCause.Dismissed => $"{work}: it is still advised, although its order was turned down.",
                _ => $"{work}: it is due, and has no date in the schedule yet.",
            };
        }

        return $"{work} on {Site.Show(start)}" + booking switch
        {
            { Cause: BookingCause.BeforeBreak, Otherwise: { } back } => $": after that there is no crew until {Site.Show(back)}, and {RiskBy(need, back)}.",
            { Cause: BookingCause.BeforeRush } => $": it is brought forward, as the crew {Crew} has more work than hours in the days after.",
            { Cause: BookingCause.CrewAway } => $": there is no crew any sooner, and {RiskBy(need, start)}.",
            { Cause: BookingCause.CrewFull } => $": the crew {Crew} has more urgent work first, and there is {RiskBy(need, start)}.",
            { Cause: BookingCause.SharedStop } => $": it shares a stop of the line {Line}, which saves {Site.Show(dates.Machine.AssignedLine?.StopCost ?? 0)}.",
            { Cause: BookingCause.DearStop } => $": it is not worth stopping the line {Line} any sooner, with {RiskBy(need, start)}.",
            { Cause: BookingCause.Agreed, Otherwise: { } agreed } when agreed != start => $", the first room that the crew has from {Site.Show(agreed)} on.",
            { Cause: BookingCause.Agreed } => ", as agreed.",
            _ => ".",
        };
    }

    /// <summary>Empty where there is nothing to add to the policy's own reason.</summary>
    public string ForPlanned(PmNeed need, Booking? booking)
    {
        var work = need.Component is null ? "A PM" : $"{(need.Work == MaintenanceKind.Replacement ? "The replacement of" : "A PM on")} {need.Component}";
        return booking switch
        {
            { Start: { } start } => $"{work} is pencilled in for {Site.Show(start)}.",
            { Cause: BookingCause.DearStop } => $"{work} is not yet worth a stop of the line {Line}.",
            _ => "",
        };
    }

    private string RiskBy(PmNeed need, DateTimeOffset then) =>
        $"a risk of {outlook.Postponed(dates.Between(time, then), need.Component).FailureRisk.ShowPercent()} of failing by then";
}
