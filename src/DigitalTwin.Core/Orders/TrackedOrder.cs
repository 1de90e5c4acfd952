using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Orders;

/// <summary>An order as it stood before the journal entry with this number changed it.</summary>
internal sealed record EarlierOrder(long Sequence, WorkOrder Order);

/// <summary>The risk of failing within a running time, as it was when an order was turned down.</summary>
internal sealed record RefusedRisk(double Time, double Risk);

/// <summary>One report of the maintenance that an order asked for.</summary>
/// <param name="IsAnswer">Whether it marked the order done. If not, it is a maintenance message.</param>
internal sealed record JobReport(long Sequence, bool IsAnswer, MaintenanceKind Work, DateTimeOffset Time);

/// <summary>A work order, with what must be remembered to keep it true and is not published.</summary>
internal sealed class TrackedOrder
{
    /// <summary>Enough for any job's real changes, and few enough to keep each message small.</summary>
    private const int MostSteps = 20;

    public required WorkOrder Order { get; set; }

    /// <summary>The time of the advice that opened it.</summary>
    public DateTimeOffset AdvisedAt { get; set; }

    /// <summary>The time of the last advice that asked for the work.</summary>
    public DateTimeOffset LastAdvisedAt { get; set; }

    /// <summary>Whether the latest advice asks for the work, although the order may have been turned down.</summary>
    public bool IsAdvised { get; set; }

    /// <summary>Set when somebody turns the order down, and so tells their cancelling from the twin's.</summary>
    public RefusedRisk? Refused { get; set; }

    /// <summary>The machine's running hours when the work was done, or the advice ended.</summary>
    public double EndedHours { get; set; }

    /// <summary>The running hours from then to the next maintenance, as first advised.</summary>
    public double? IntervalHours { get; set; }

    /// <summary>The first of these is the one that the twin has learned. The others tell of the same job.</summary>
    public List<JobReport> Reports { get; set; } = [];

    /// <summary>Whether what closed it has been withdrawn, so that the next advice decides what becomes of it.</summary>
    public bool IsInDoubt { get; set; }

    /// <summary>Whether the advice ended with no maintenance reported, so that advice that soon returns is for the same job.</summary>
    public bool MayReturn { get; set; }

    /// <summary>The oldest first.</summary>
    public List<EarlierOrder> Earlier { get; set; } = [];

    /// <summary>Whether the twin's advice still bears on it.</summary>
    public bool IsLive => Order.IsPending() || IsAdvised || IsInDoubt;

    /// <summary>Whether it was done or ended by the twin, as it stands or once stood. One that a person has turned down can still be advised.</summary>
    public bool IsClosed(WorkOrder order) => order.Status == OrderStatus.Done || (order.Status == OrderStatus.Cancelled && Refused is null);

    public bool Concerns(string? component) =>
        component is null || Order.Component is null || component.Equals(Order.Component, StringComparison.OrdinalIgnoreCase);

    /// <summary>Makes a change that can be taken back.</summary>
    public void Change(WorkOrder changed, Cause cause, string? note = null)
    {
        Earlier = [.. Earlier.TakeLast(MostSteps - 1), new EarlierOrder(cause.Sequence, Order with { History = [] })];
        Record(changed, cause, note);
    }

    /// <summary>Takes the order back to how it stood before its last change that can be taken back.</summary>
    public void Restore(Cause cause, string note)
    {
        var before = Earlier[^1].Order;
        Earlier.RemoveAt(Earlier.Count - 1);
        Record(before, cause, note);
    }

    /// <summary>Takes the order back to how it stood before it was closed, whatever notes have been added since.</summary>
    public void Reopen(Cause cause, string note)
    {
        var kept = Earlier.FindLastIndex(each => !IsClosed(each.Order)) + 1;
        Earlier = kept > 0 ? Earlier[..kept] : [new EarlierOrder(cause.Sequence, Order.Reopened() with { DoneAt = null })];
        Restore(cause, note);
    }

    public void Record(WorkOrder changed, Cause cause, string? note)
    {
        var step = new OrderStep(changed.Status, cause.By, cause.At.UtcDateTime, note, changed.Until, cause.Message);
        Order = changed with
        {
            ChangedAt = step.At,
            ChangedBy = step.By,
            Note = note,
            Revision = Order.Revision + 1,
            History = [.. Order.History.TakeLast(MostSteps - 1), step],
        };
        cause.Changes.Add(Order);
    }
}
