using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Scheduling;

/// <summary>Picks the twins that must be told of a new schedule. Each telling is a journal entry and new advice, so only a real change is one.</summary>
internal sealed class BookingNews(Period horizon)
{
    /// <summary>A threshold that has moved by less than this share of a life changes the cost by next to nothing, as it lies at a minimum.</summary>
    private const double LeastShift = 0.02;

    public List<MachineEvent> For(IEnumerable<ScheduledMachine> machines, IReadOnlyDictionary<Candidate, Booking> bookings, DateTimeOffset now)
    {
        var byMachine = bookings.ToLookup(each => each.Key.Machine.Machine.Id);
        return
        [
            .. from machine in machines
               let own = byMachine[machine.Machine.Id]
               where own.Any(each => IsNews(each.Key, each.Value))
               select new MachineEvent(machine.Machine.Id, "", new Scheduled([.. own.Select(each => each.Value)]) { Received = now }),
        ];
    }

    private bool IsNews(Candidate candidate, Booking booking)
    {
        var (need, state) = (candidate.Need, candidate.Machine.State);
        bool HasMoved(double lead) => Math.Abs(booking.Lead - lead) > LeastShift * need.Cycle;
        if (state.BookingOf(need) is not { } told)
        {
            // The twin's own advice is as good, if that has no PM within the horizon either.
            return booking is not { Start: null, IsFirm: false, Cause: BookingCause.OnTime } || HasMoved(0) || candidate.Due < horizon.End;
        }

        // The advice has no cause for a job that is only pencilled in, and the threshold of one that is firm no longer decides anything.
        return booking.Start != told.Start || booking.IsFirm != told.IsFirm || booking.IsFirm != candidate.IsAdvised
            || (booking.IsFirm ? (booking.Cause, booking.Otherwise) != (told.Cause, told.Otherwise) : HasMoved(told.Lead));
    }
}
