using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Core.Orders;

/// <summary>Keeps a machine's orders in step with one new advice: it opens, updates, brings back and ends them.</summary>
/// <param name="cause">The journal entry that led to the advice.</param>
/// <param name="isWithdrawal">Whether that entry took back a message, so that an order that it ends should never have opened.</param>
internal sealed class OrderFollower(OrderBook book, Twin twin, Advice advice, Cause cause, bool isWithdrawal)
{
    /// <summary>An order that has been cancelled for longer than a week of running is history to a planner.</summary>
    private const double WaveringHours = 7 * 24;

    /// <summary>Wear can be renewed without a report. Its advice has only wavered if it returns in this share of the time that was then foreseen.</summary>
    private const double WaveringShare = 0.25;

    // A refused order returns when its risk has grown by this factor and this much. A new estimate alone seldom moves it so far. Rules of thumb.
    private const double ClearFactor = 2.5;
    private const double ClearRise = 0.05;

    private readonly Cause _twin = cause.AsTwin();
    private int _opened;

    private Decision Decision => advice.Decision;

    private double Hours => twin.State.Clock.Hours;

    /// <param name="report">Maintenance just learned that did not plainly close an order. It did if the advice has ended with it.</param>
    public void Follow(MaintenanceDone? report)
    {
        var kept = Decision.Jobs.Select(Keep).ToList();
        foreach (var tracked in book.Orders.Where(tracked => tracked.IsLive).Except(kept))
        {
            End(tracked, report);
        }

        var unit = advice.Machine.Options.TimeUnit;
        foreach (var tracked in book.Orders)
        {
            tracked.IntervalHours = tracked.IsAdvised ? null
                : tracked.IntervalHours ?? (Decision.MaintenanceDueIn is > 0 and var next ? next * unit.Hours() : double.PositiveInfinity);
        }
    }

    private DateTime DueAt(DueWork job) => (job.At ?? advice.MaintenanceDueAt ?? advice.Time).UtcDateTime;

    /// <summary>A job that has lost its place in the schedule is due at once, and stays due from then.</summary>
    private bool HasMoved(WorkOrder order, DueWork job) =>
        job.At is not null ? DueAt(job) != order.DueAt : twin.State.Booked is not null && DueAt(job) < order.DueAt;

    private TrackedOrder Keep(DueWork job)
    {
        var tracked = book.Latest(job.Component);
        if (tracked is null || !(tracked.IsLive || HasWavered(tracked)))
        {
            return Open(job);
        }

        if (tracked.IsClosed(tracked.Order))
        {
            tracked.Reopen(_twin, "The work is advised again.");
        }

        (tracked.IsAdvised, tracked.IsInDoubt, tracked.MayReturn, tracked.LastAdvisedAt) = (true, false, false, advice.Time);
        Update(tracked, job);
        return tracked;
    }

    private bool HasWavered(TrackedOrder tracked) => tracked.MayReturn && Hours - tracked.EndedHours is var since
        && (since <= WaveringHours || tracked.Refused is not null) && (twin.Gauge is null || since <= WaveringShare * tracked.IntervalHours);

    private TrackedOrder Open(DueWork job)
    {
        var order = new WorkOrder
        {
            Id = OrderBook.IdFor(cause, _opened++),
            Machine = advice.Machine.Id,
            Work = job.Work,
            Component = job.Component,
            DueAt = DueAt(job),
            Reason = Decision.Reason,
            OpenedAt = cause.At.UtcDateTime,
            Currency = advice.Machine.Options.Site.Currency,
        };
        var tracked = new TrackedOrder { Order = order, AdvisedAt = advice.Time, LastAdvisedAt = advice.Time, IsAdvised = true };
        tracked.Record(order, _twin, note: null);
        book.Orders.Add(tracked);
        return tracked;
    }

    private void Update(TrackedOrder tracked, DueWork job)
    {
        var order = tracked.Order;
        var reopened = order.Reopened() with { Work = job.Work, DueAt = DueAt(job), Reason = Decision.Reason };
        if (job.Work != order.Work && order.Work == MaintenanceKind.Corrective && tracked.Earlier is [.., var last] && last.Order.Work == job.Work)
        {
            tracked.Restore(_twin, "The machine had not failed after all.");
        }
        else if (job.Work != order.Work)
        {
            var hasFailed = job.Work == MaintenanceKind.Corrective;
            tracked.Change(reopened, _twin, hasFailed ? "The machine has failed." : $"The work advised is now {job.Work.Spelling()}.");
        }
        else if (!order.IsPending() && tracked.Refused is { } refused
            && Decision.Outlook?.Postponed(refused.Time, job.Component).FailureRisk is { } risk
            && risk >= Math.Max(ClearFactor * refused.Risk, refused.Risk + ClearRise))
        {
            var time = advice.Machine.Options.TimeUnit.Show(refused.Time);
            var growth = $"from {refused.Risk.ShowPercent()} to {risk.ShowPercent()}";
            tracked.Change(reopened, _twin, $"The risk of failing within {time} of running has grown {growth}.");
        }
        else if (order.Status == OrderStatus.Postponed && advice.Time > order.DueAt)
        {
            tracked.Change(reopened with { DueAt = job.At?.UtcDateTime ?? order.DueAt }, _twin, "The postponement has run out.");
        }
        else if (order.Status == OrderStatus.Open && HasMoved(order, job))
        {
            tracked.Record(reopened, _twin, "The date has moved.");
        }
        else if (order.IsPending() && job.InPlaceOf?.UtcDateTime == order.DueAt && DueAt(job) != order.DueAt)
        {
            tracked.Record(order with { DueAt = DueAt(job) }, _twin, "The crew cannot do it at the agreed time, and this is its first room after that.");
        }
    }

    private void End(TrackedOrder tracked, MaintenanceDone? report)
    {
        var (order, wasInDoubt) = (tracked.Order, tracked.IsInDoubt);
        (tracked.IsAdvised, tracked.IsInDoubt, tracked.EndedHours) = (false, false, Hours);
        if (report is not null && tracked.Concerns(report.Component))
        {
            OrderAnswers.Close(tracked, report, isAnswer: false, cause, Hours);
        }
        else if (wasInDoubt && order.Status == OrderStatus.Done)
        {
            tracked.Refused = null;
            tracked.Record(order with { Status = OrderStatus.Cancelled, DoneAt = null }, _twin, "Its report was withdrawn, and the work is no longer advised.");
        }
        else
        {
            tracked.MayReturn = wasInDoubt ? tracked.MayReturn : !isWithdrawal;
            if (order.IsPending())
            {
                tracked.Refused = null;
                tracked.Change(order with { Status = OrderStatus.Cancelled }, _twin, $"The work is no longer advised. {Decision.Reason}");
            }
        }
    }
}
