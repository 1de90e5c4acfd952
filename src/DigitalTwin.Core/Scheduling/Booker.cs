using DigitalTwin.Core.Events;
using DigitalTwin.Core.Scheduling.Placing;
using DigitalTwin.Core.Scheduling.Valuing;
using DigitalTwin.Core.Twins.Bookings;

namespace DigitalTwin.Core.Scheduling;

/// <summary>Says what the placing of a candidate means for its twin: whether the PM is advised, at what threshold, and why it is where it is.</summary>
/// <param name="unmet">See <see cref="Dispatcher.Unmet"/>.</param>
internal sealed class Booker(Period horizon, LineStops stops, IReadOnlyDictionary<(Roster, long), double> unmet)
{
    /// <summary>A job within this long of when it falls due has not been moved to speak of.</summary>
    private const long Tolerance = Period.Hour;

    public Booking Book(Candidate candidate)
    {
        var (need, slot) = (candidate.Need, candidate.Slot);
        var firm = candidate.Machine.State.BookingOf(need) is { IsFirm: true } told ? told : null;
        var (dueIn, start) = (Math.Max(need.DueIn, firm?.DueIn ?? need.DueIn), slot is null ? default(DateTimeOffset?) : Period.Date(slot.Start));
        var booking = new Booking(need.Component, need.Life, dueIn, start, IsFirm: true, Lead: 0, BookingCause.OnTime, Otherwise: null);
        if (candidate.IsTurnedDown)
        {
            return booking with { Cause = BookingCause.Dismissed };
        }

        if (FixedJobs.AgreedFor(candidate) is { } agreed)
        {
            return booking with { Start = booking.Start ?? agreed, Cause = BookingCause.Agreed, Otherwise = agreed };
        }

        if (candidate.Prospect is not { } prospect)
        {
            // It is under way.
            return (firm ?? booking) with { Start = start };
        }

        // Advice that has been given stands while there is a job for it, so that an order is not called off only to be opened again.
        var (cause, otherwise) = Cause(candidate, prospect);
        booking = booking with { IsFirm = false, Lead = Lead(candidate, prospect, cause), Cause = cause, Otherwise = otherwise };
        if (firm is { Start: not null } && firm.Start == start && IsOfTime(firm.Cause, cause))
        {
            booking = booking with { Cause = firm.Cause, Otherwise = firm.Otherwise };
        }

        var isNext = candidate.Chance == prospect.First && (need.Wear is null || need.DueIn <= booking.Lead);
        var isFirm = slot is not null && (candidate.IsAdvised || isNext || slot.Start < candidate.Settled);
        return booking with { IsFirm = isFirm || BookingState.IsDue(need, booking) };
    }

    /// <summary>A job that stays put passes from early to late as its time nears, but the cause that put it there still holds.</summary>
    private static bool IsOfTime(BookingCause before, BookingCause now) =>
        before is not (BookingCause.Agreed or BookingCause.SharedStop) && now is not (BookingCause.SharedStop or BookingCause.CrewFull);

    /// <summary>At the first chance, a PM must be worth the keenest bid that was turned away, and the line's stop unless there is one anyway.</summary>
    private double Lead(Candidate candidate, Prospect prospect, BookingCause cause)
    {
        if (prospect.First < 0)
        {
            return 0;
        }

        var (time, line) = (prospect.Times[prospect.First], candidate.Line is { StopCost: > 0 } shared ? shared : null);
        var stop = line is null || stops.HasStop(line, time) ? 0 : line.StopCost;
        var lead = prospect.Lead(stop + unmet.GetValueOrDefault((candidate.Roster, time)) * candidate.Need.Duration);

        // Only a line makes it right to pass a PM that is due. A crew that has no room makes it late, but no less due.
        return line is null || cause == BookingCause.CrewFull ? Math.Max(0, lead ?? 0) : lead ?? (candidate.Slot is null ? -candidate.Need.Cycle : 0);
    }

    private (BookingCause, DateTimeOffset?) Cause(Candidate candidate, Prospect prospect)
    {
        var (start, hasStopCost) = (candidate.Slot?.Start ?? horizon.End, candidate.Line?.StopCost > 0);
        var isLate = start - Tolerance > candidate.Due;
        if (isLate && candidate.Refusals.Count > 0)
        {
            return (BookingCause.CrewFull, null);
        }

        if (candidate.Chance is not { } chance)
        {
            var hasShift = prospect.First >= 0 && prospect.Times[prospect.First] < horizon.End;
            return (!isLate ? BookingCause.OnTime : !hasShift ? BookingCause.NoShift : hasStopCost ? BookingCause.DearStop : BookingCause.CrewAway, null);
        }

        if (stops.IsShared(candidate))
        {
            return (BookingCause.SharedStop, null);
        }

        if (isLate)
        {
            var first = Enumerable.Range(0, chance + 1).FirstOrDefault(each => prospect.IsOpen[each] && prospect.Times[each] >= candidate.Due, chance);
            var wasAway = candidate.Roster.ShiftOf(Math.Max(candidate.Due, horizon.Start), candidate.Length) is null;
            return (hasStopCost && first < chance ? BookingCause.DearStop
                : wasAway ? BookingCause.CrewAway
                : start - Tolerance > prospect.Times[chance] ? BookingCause.CrewFull
                : BookingCause.OnTime, null);
        }

        return start + Tolerance < candidate.Due ? Early(candidate, prospect, chance) : (BookingCause.OnTime, null);
    }

    private static (BookingCause, DateTimeOffset?) Early(Candidate candidate, Prospect prospect, int chance)
    {
        var next = Array.IndexOf(prospect.IsOpen, true, chance + 1);
        var back = next < 0 ? prospect.End : prospect.Times[next];
        var isBreak = candidate.Roster.Crew is not null && back > candidate.Roster.ShiftOf(prospect.Times[chance], 0)!.Value.End;
        var isRush = prospect.Prices.Skip(chance + 1).Any(price => price > 0);
        return isBreak && (back > candidate.Due || !isRush) ? (BookingCause.BeforeBreak, Period.Date(back))
            : (isRush ? BookingCause.BeforeRush : BookingCause.OnTime, null);
    }
}
