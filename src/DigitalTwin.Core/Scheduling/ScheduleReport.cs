using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Scheduling.Placing;

namespace DigitalTwin.Core.Scheduling;

/// <summary>Writes the schedule out as it is published, with what does not fit.</summary>
/// <param name="unmet">See <see cref="Dispatcher.Unmet"/>.</param>
internal sealed class ScheduleReport(
    Site site, Period horizon, IReadOnlyDictionary<Candidate, Booking> bookings, IReadOnlyDictionary<(Roster Roster, long Time), double> unmet)
{
    /// <summary>A warning names this many machines. The list has them all.</summary>
    private const int MostNamed = 5;

    public PlantSchedule Write(DateTimeOffset now, IEnumerable<ScheduledMachine> machines, IEnumerable<Roster> rosters, LineStops stops)
    {
        var unfit = bookings.Select(each => (Candidate: each.Key, Job: Unfit(each.Key, each.Value)!)).Where(each => each.Job is not null).ToList();
        List<UnfitJob> overload = [.. unfit.Select(each => each.Job).OrderByDescending(job => job.Cost)];

        // A job that had no chance at all was never turned away.
        var offers = unfit.Where(each => each.Candidate is { Refusals: [], Length: > 0 })
            .Select(each => (each.Candidate.Roster, Offer: (each.Job.Cost / each.Candidate.Need.Duration, each.Job.Wanted)))
            .Concat(unmet.Select(each => (each.Key.Roster, Offer: (each.Value, Utc(each.Key.Time)))))
            .ToLookup(each => each.Roster, each => each.Offer);
        var overloadByCrew = overload.ToLookup(job => job.Crew);
        List<CrewLoad> crews = [.. rosters.Select(roster => Load(roster, offers[roster]))];
        return new PlantSchedule
        {
            Time = now.UtcDateTime,
            Until = Utc(horizon.End),
            TimeZone = site.TimeZone.Id,
            Currency = site.Currency,
            Jobs = [.. bookings.Where(each => each.Key.Slot is not null).Select(each => Job(each.Key, each.Value)).OrderBy(job => job.Start)],
            CallOuts = [.. machines.Where(each => each.State.HasFailed).Select(each => each.Machine.Id)],
            Overload = overload,
            Crews = crews,
            Stops = [.. stops.All.OrderBy(stop => stop.Start)],
            Warnings = [.. crews.SelectMany(crew => Warnings(crew, [.. overloadByCrew[crew.Name]]))],
        };
    }

    private static DateTime Utc(long time) => Period.Date(time).UtcDateTime;

    private static ScheduledJob Job(Candidate candidate, Booking booking) => new(
        candidate.Id,
        candidate.Machine.Machine.Id,
        candidate.Need.Work,
        candidate.Need.Component,
        candidate.Roster.Crew?.Name,
        candidate.Roster.Crew is null ? null : candidate.Slot!.Member + 1,
        candidate.Line?.Name,
        Utc(candidate.Slot!.Start),
        Utc(candidate.Slot.End),
        booking.IsFirm,
        booking.Cause);

    /// <summary>A job with no place is costed as if it were done at the end of the horizon.</summary>
    private UnfitJob? Unfit(Candidate candidate, Booking booking)
    {
        var isUnfit = booking is { Cause: BookingCause.NoShift } or { Cause: BookingCause.CrewAway, Start: null }
            || (candidate.Refusals.Count > 0 && booking.Cause == BookingCause.CrewFull);
        if (!isUnfit || candidate is not { Prospect: { } prospect, Roster.Crew: { } crew, Need: var need })
        {
            return null;
        }

        var wanted = candidate.Refusals is [var first, ..] ? prospect.Times[first] : Math.Max(candidate.Due, horizon.Start);
        var cost = prospect.CostOfWaiting(wanted, candidate.Slot?.Start ?? horizon.End);
        return new UnfitJob(candidate.Machine.Machine.Id, need.Work, need.Component, crew.Name, Utc(wanted), booking.Start?.UtcDateTime, cost);
    }

    /// <param name="offers">What an hour would have been worth to each job that found none, and when.</param>
    private CrewLoad Load(Roster roster, IEnumerable<(double Worth, DateTime Time)> offers)
    {
        var (shifts, keenest) = (roster.Shifts.Where(shift => shift.Overlap(horizon) > 0).ToList(), offers.Append(default).Max());
        return new CrewLoad(
            roster.Crew!.Name,
            roster.Crew.Size,
            (double)roster.Crew.Size * shifts.Sum(shift => shift.Overlap(horizon)) / Period.Hour,
            (double)roster.Slots.Sum(slot => horizon.Overlap(new(slot.Start, slot.End))) / Period.Hour,
            keenest.Worth,
            keenest.Worth > 0 ? keenest.Time : null,
            [.. shifts.Select(shift => new CrewShift(Utc(Math.Max(shift.Start, horizon.Start)), Utc(Math.Min(shift.End, horizon.End))))]);
    }

    private IEnumerable<Warning> Warnings(CrewLoad crew, List<UnfitJob> unfit)
    {
        var days = Phrases.Count(site.Shared.Schedule.Horizon.TotalDays, "day");
        if (crew.Hours == 0)
        {
            yield return new(
                "crew-no-hours", $"The crew {crew.Name} has no hours in the next {days}, as its calendar is closed. None of its jobs can be scheduled.");
        }

        if (unfit.Count > 0)
        {
            List<string> names = [.. unfit.Select(job => job.Machine).Distinct()];
            var named = Phrases.And(names.Count > MostNamed ? [.. names.Take(MostNamed), $"{names.Count - MostNamed} more"] : names);
            var remedy = crew.HourWorthAt is { } time ? $" One more hour of one person on {site.Show(time)} would save {site.Show(crew.HourWorth)}." : "";
            yield return new(
                "crew-overloaded",
                $"The crew {crew.Name} cannot do {Phrases.Count(unfit.Count, "job")} in time, on {named}. "
                + $"The waiting is expected to cost {site.Show(unfit.Sum(job => job.Cost))}.{remedy}");
        }
    }
}
