using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;

namespace DigitalTwin.Core.Twins.Bookings;

/// <summary>Turns a policy's own decision into the one that holds under the schedule: its action, threshold, dates and reason.</summary>
/// <param name="time">Of the advice.</param>
internal sealed class BookedAdvice(Decision own, BookingState state, RunningDates dates, DateTimeOffset time)
{
    private readonly List<(PmNeed Need, Booking? Booking, bool IsDue)> _all =
    [
        .. state.Needs.Select(need => (Need: need, Booking: state.BookingOf(need)))
            .Select(each => (each.Need, each.Booking, IsDue: BookingState.IsDue(each.Need, each.Booking))),
    ];

    public IReadOnlyList<string?> Advised => [.. _all.Where(each => each.IsDue).Select(each => each.Need.Component)];

    private double UnitHours => dates.Machine.TimeUnit.Hours();

    public Decision Decide()
    {
        if (own.Outlook is not { } outlook || _all.TrueForAll(each => each.Booking is null))
        {
            return own;
        }

        var dated = _all.Select(each => (each.Need, each.Booking, each.IsDue, At: DateOf(each.Need, each.Booking, each.IsDue)))
            .OrderByDescending(each => each.IsDue).ThenBy(each => each.At ?? DateTimeOffset.MaxValue).ToList();
        var (first, reasons) = (dated[0], new BookingReasons(outlook, dates, time));
        var rest = outlook.WithoutTiming(own, first.Booking?.Lead ?? 0, first.IsDue);
        var due = dated.FindAll(each => each.IsDue);
        return rest with
        {
            Action = !first.IsDue ? rest.Action
                : first.Need.Work == MaintenanceKind.Replacement ? AdviceAction.ReplaceComponent
                : AdviceAction.PreventiveMaintenance,
            Reason = first.IsDue
                ? string.Join(' ', [.. due.Select(each => reasons.ForDue(each.Need, each.Booking)), rest.Reason])
                : $"{rest.Reason} {reasons.ForPlanned(first.Need, first.Booking)}".TrimEnd(),
            Jobs = [.. due.Select(each => new DueWork(each.Need.Work, each.Need.Component)
            {
                At = each.At,
                InPlaceOf = each.Booking is { Cause: BookingCause.Agreed } agreed ? agreed.Otherwise : null,
            })],
            MaintenanceDueAt = first.At,
            MaintenanceDueIn = first.At is { } at ? dates.Between(time, at) : rest.MaintenanceDueIn,
            Plan = own.Plan is null ? null : [.. dated.Aggregate(own.Plan, (plan, each) => Retimed(plan, each.Need, each.At)).OrderBy(step => step.DueIn)],
        };
    }

    /// <summary>A PM that is not advised, and that the schedule has no job for, comes after its horizon at the earliest.</summary>
    private DateTimeOffset? DateOf(PmNeed need, Booking? booking, bool isDue)
    {
        if (booking?.Start is { } start)
        {
            return start;
        }

        var byItself = dates.After(time, need.DueIn / UnitHours);
        var beyond = time + dates.Machine.Site.Shared.Schedule.Horizon;
        return booking is null ? byItself : isDue ? null : byItself < beyond ? dates.After(beyond, 0) : byItself;
    }

    private IReadOnlyList<PlanStep> Retimed(IReadOnlyList<PlanStep> plan, PmNeed need, DateTimeOffset? at)
    {
        var step = plan.FirstOrDefault(each => each.Quantity is null && (need.Component is null || each.Item == need.Component));
        return at is { } start ? [.. plan.Select(each => ReferenceEquals(each, step) ? each with { DueIn = dates.Between(time, start) } : each)] : plan;
    }
}
