using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Core.Orders;

/// <summary>What people's answers and reports of maintenance do to a machine's orders.</summary>
internal sealed class OrderAnswers(OrderBook book, Twin twin)
{
    // Two reports are of one job if the machine ran for less than a day between them, and less than this share of the time to its next maintenance.
    private const double SameJobHours = 24;
    private const double SameJobShare = 0.25;

    private static readonly TimeSpan UsualPostponement = TimeSpan.FromDays(1);

    public static void Close(TrackedOrder tracked, MaintenanceDone done, bool isAnswer, Cause cause, double hours, string? note = null)
    {
        (tracked.IsAdvised, tracked.IsInDoubt, tracked.MayReturn, tracked.EndedHours, tracked.IntervalHours) = (false, false, false, hours, null);
        tracked.Reports = [new JobReport(cause.Sequence, isAnswer, done.Work, done.Time)];
        tracked.Change(tracked.Order with { Status = OrderStatus.Done, DoneAt = done.Time.UtcDateTime }, cause, note);
    }

    /// <summary>The order that an answer is to. Throws <see cref="InputException"/> if there is not just one.</summary>
    public TrackedOrder OrderOf(OrderChange answer)
    {
        if (answer.Order is { } id)
        {
            var pending = string.Join(", ", book.Pending().Select(order => order.Id).DefaultIfEmpty("none"));
            return book.Find(id) ?? throw new InputException(
                $"{Spelling.Quote(id)} is not among the latest work orders of {twin.Machine.Id}. Pending: {pending}.");
        }

        var concerned = book.Orders.FindAll(tracked => tracked.Concerns(answer.Component));
        return concerned.FindAll(tracked => tracked.IsLive) switch
        {
            [var only] => only,
            [] when answer.Status == OrderStatus.Done && concerned is [.., var last] && IsSameJob(last, answer.Work, answer.Time) => last,
            [] => throw new InputException($"{twin.Machine.Id} has no work order pending. Report work without an order as maintenance."),
            var several => throw new InputException($"Name the 'order': {twin.Machine.Id} has {string.Join(", ", several.Select(each => each.Order.Id))}."),
        };
    }

    /// <summary>Any answer but <c>done</c>. Throws <see cref="InputException"/> if the order cannot take it.</summary>
    public void Answer(TrackedOrder tracked, OrderChange answer, Delays delays, Cause cause)
    {
        var order = tracked.Order;
        var status = answer.Status ?? (answer.Until is not null && order.Status != OrderStatus.Accepted ? OrderStatus.Postponed : order.Status);
        var until = answer.Until?.UtcDateTime;
        if (status == order.Status && (until is null || until == order.Until) && (answer.Note is null || answer.Note == order.Note))
        {
            return;
        }

        if (!tracked.IsLive && (status != order.Status || until is not null))
        {
            var remedy = order.Status == OrderStatus.Done ? "Withdraw the report if it is wrong." : "It is no longer advised, but can still be marked done.";
            throw new InputException($"The work order {order.Id} is {order.Status.Spelling()}. {remedy}");
        }

        if (until <= answer.Time.UtcDateTime)
        {
            throw new InputException($"'until' must lie ahead, but {twin.Machine.Options.Site.Show(answer.Until!.Value)} has passed.");
        }

        if (status is OrderStatus.Dismissed or OrderStatus.Cancelled && order.IsPending())
        {
            tracked.Refused = delays.RiskOfRefusing(order);
        }

        var isDeferred = status == OrderStatus.Postponed && order.Status != status;
        var changed = status switch
        {
            OrderStatus.Open => order.Reopened() with { DueAt = tracked.Earlier.FindLast(each => each.Order.Until is null)?.Order.DueAt ?? order.DueAt },
            OrderStatus.Accepted or OrderStatus.Postponed when until is not null || isDeferred =>
                PutOff(order, delays, answer.Until ?? new[] { answer.Time, order.DueAt }.Max() + UsualPostponement),
            _ => order,
        };
        tracked.Change(changed with { Status = status }, cause, answer.Note);
    }

    /// <summary>The maintenance that marking an order done stands for.</summary>
    public Completion CompletionOf(TrackedOrder tracked, OrderChange answer)
    {
        // Some systems give only the day of the work, whose midnight lies before the advice that asked for it.
        var zone = twin.Machine.Options.Site.TimeZone;
        var isDayOfAdvice = answer.Stamp is { } stamp
            && TimeZoneInfo.ConvertTime(stamp, zone).DateTime == TimeZoneInfo.ConvertTime(tracked.AdvisedAt, zone).Date;
        return new(answer.Work ?? tracked.Order.Work, answer.Component ?? tracked.Order.Component, isDayOfAdvice ? tracked.AdvisedAt : answer.Stamp);
    }

    /// <summary>The order that was marked done for the very job that a maintenance message now reports.</summary>
    public TrackedOrder? AnsweredFor(MaintenanceDone done) => book.Orders.FindLast(tracked => tracked.Concerns(done.Component)) is { Reports: [_, ..] } last
        && last.Reports.TrueForAll(report => report.IsAnswer) && IsSameJob(last, done.Work, done.Time) ? last : null;

    /// <summary>Closes the orders that ask for just this work, unless it was done before they were advised.</summary>
    public void Report(MaintenanceDone done, Cause cause)
    {
        foreach (var tracked in book.Orders.Where(tracked => tracked.Concerns(done.Component)))
        {
            // The readings may have shown the renewal, and so ended the order, before the report came.
            var isAskedFor = (tracked.IsLive || (tracked.MayReturn && tracked == book.Latest(tracked.Order.Component)))
                && done.Work == tracked.Order.Work && done.Time >= tracked.AdvisedAt;
            if (isAskedFor && (tracked.IsLive || IsSoonAfterEnd(tracked, tracked.Order.ChangedAt, done.Time)))
            {
                Close(tracked, done, isAnswer: false, cause, twin.State.Clock.Hours);
            }

            tracked.MayReturn &= !done.Renews;
        }
    }

    /// <summary>Takes back what a message did to the orders.</summary>
    /// <returns>Other reports of the same job, of which the first must now count.</returns>
    public List<JobReport> Withdraw(long sequence, string id, Cause cause)
    {
        List<JobReport> others = [];
        foreach (var tracked in book.Orders)
        {
            var step = tracked.Earlier.FindIndex(each => each.Sequence == sequence);
            if (tracked.Reports is [var counted, .. var rest] && counted.Sequence == sequence)
            {
                (tracked.Reports, tracked.IsInDoubt) = ([], true);
                others.AddRange(rest);
            }
            else if (tracked is { MayReturn: true, Refused: null } && (step < 0 || tracked.Earlier[step].Order.IsPending()))
            {
                // It may have ended on the advice that the message gave.
                tracked.IsInDoubt = tracked.Earlier is [.., var end] && end.Sequence >= sequence;
            }
            else if (step >= 0 && step == tracked.Earlier.Count - 1 && tracked.Order.History.Any(each => each.Message == id))
            {
                tracked.Restore(cause, $"The message {id} was withdrawn.");
                step = -1;
            }

            // A later change stands, but taking that back too leads to the order as it was before both.
            if (step >= 0 && step < tracked.Earlier.Count - 1)
            {
                tracked.Earlier[step + 1] = tracked.Earlier[step + 1] with { Order = tracked.Earlier[step].Order };
                tracked.Earlier.RemoveAt(step);
            }

            tracked.Reports.RemoveAll(report => report.Sequence == sequence);
        }

        return others;
    }

    private WorkOrder PutOff(WorkOrder order, Delays delays, DateTimeOffset until)
    {
        var dueAt = twin.Dates.After(until, 0) ?? until;
        var delay = delays.Until(dueAt, order);
        return order with { Until = until.UtcDateTime, DueAt = dueAt.UtcDateTime, PostponementCost = delay?.Cost, PostponementRisk = delay?.FailureRisk };
    }

    /// <summary>A PM and a replacement are two names for one job. A failure is never the PM before it.</summary>
    private bool IsSameJob(TrackedOrder tracked, MaintenanceKind? work, DateTimeOffset time) => tracked.Reports is [var counted, ..]
        && (work is null || work == counted.Work || (IsPlanned(work.Value) && IsPlanned(counted.Work) && tracked.Order.Component is null))
        && (time >= tracked.AdvisedAt || time >= counted.Time) && IsSoonAfterEnd(tracked, counted.Time, time);

    private static bool IsPlanned(MaintenanceKind work) => work is MaintenanceKind.Preventive or MaintenanceKind.Replacement;

    private bool IsSoonAfterEnd(TrackedOrder tracked, DateTimeOffset end, DateTimeOffset time)
    {
        var byClock = twin.Dates.Between(end, time) * twin.Machine.Options.TimeUnit.Hours();
        var byMachine = time < twin.State.LastTime ? 0 : twin.State.Clock.Hours - tracked.EndedHours;
        return Math.Max(byClock, byMachine) <= Math.Min(SameJobHours, SameJobShare * (tracked.IntervalHours ?? double.PositiveInfinity));
    }
}
