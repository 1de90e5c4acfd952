using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;
using DigitalTwin.Core.Twins.Bookings;

namespace DigitalTwin.Core.Scheduling;

/// <summary>All that the scheduler knows of one machine. Nothing in it changes as the twin goes on.</summary>
/// <param name="Heard">The time of its latest event.</param>
/// <param name="Hours">Its running hours then.</param>
/// <param name="Orders">Those that are pending, or were turned down and are still advised.</param>
internal sealed record ScheduledMachine(
    Machine Machine, BookingState State, RunningDates Dates, DateTimeOffset Heard, double Hours, IReadOnlyList<WorkOrder> Orders)
{
    /// <summary>Maintenance in between is heard too, and does not put off the next round of readings.</summary>
    private const double MostOfInterval = 0.7;

    /// <summary>Null for a machine with neither a crew nor a line, or one that has not been advised under them yet.</summary>
    public static ScheduledMachine? Of(Twin twin, OrderBook orders)
    {
        if (!twin.Machine.Options.IsScheduled || twin.State is not { Booked: { } booked, LastTime: { } heard, Share: var share })
        {
            return null;
        }

        var dates = twin.Dates with { Observed = new RunningShare { Running = share.Running, Passed = share.Passed, Open = share.Open } };
        var live = orders.Orders.Where(each => each.IsLive).Select(each => each.Order);
        return new ScheduledMachine(twin.Machine, booked, dates, heard, twin.State.Clock.Hours, [.. live]);
    }

    /// <summary>Whether it has a wear sensor, and has run for most of an interval since it was last heard.</summary>
    public bool OwesReading(DateTimeOffset now) =>
        State.Needs is [{ Wear.Interval: var interval }] && Dates.Between(Heard, now) * Machine.Options.TimeUnit.Hours() > MostOfInterval * interval;
}
