using System.Globalization;
using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Orders;

/// <summary>
/// A machine's work orders: those that are live, and the last that are not. Orders have been published, so no replay takes them back;
/// <see cref="OrderFollower"/> and <see cref="OrderAnswers"/> change them in the journal's order.
/// </summary>
internal sealed class OrderBook
{
    /// <summary>Orders are closed days after the work, and by then a short-lived tool has had several more.</summary>
    private const int MostClosed = 8;

    /// <summary>Crockford's, which has no letters that read as digits.</summary>
    private const string Digits = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

    /// <summary>The oldest first.</summary>
    public List<TrackedOrder> Orders { get; set; } = [];

    /// <summary>
    /// The same whenever the journal is run again, so that no order opens twice. It has the day in it, to differ from those of a store that was started
    /// afresh, and it fits the 20 characters of SAP's external reference.
    /// </summary>
    /// <param name="index">Counts the orders that one advice opens, from 0.</param>
    public static string IdFor(Cause cause, int index)
    {
        var number = "";
        for (var rest = cause.Sequence; rest > 0; rest /= Digits.Length)
        {
            number = Digits[(int)(rest % Digits.Length)] + number;
        }

        return string.Create(CultureInfo.InvariantCulture, $"WO-{cause.At.UtcDateTime:yyMMdd}-{number}{(index > 0 ? $"-{index + 1}" : "")}");
    }

    public TrackedOrder? Find(string id) => Orders.Find(tracked => tracked.Order.Id.Equals(id, StringComparison.OrdinalIgnoreCase));

    /// <summary>The newest order for a component, or for the whole machine.</summary>
    public TrackedOrder? Latest(string? component) =>
        Orders.FindLast(tracked => string.Equals(tracked.Order.Component, component, StringComparison.OrdinalIgnoreCase));

    public IEnumerable<WorkOrder> Pending() => Orders.Select(tracked => tracked.Order).Where(order => order.IsPending());

    public void Add(TrackedOrder opened)
    {
        var old = Orders.Where(tracked => !tracked.IsLive).SkipLast(MostClosed).ToList();
        Orders.RemoveAll(old.Contains);

        // The book is stored with every advice, so it keeps of older orders only what reopening them needs.
        foreach (var tracked in Orders.Where(tracked => !tracked.IsLive))
        {
            tracked.Earlier = [.. tracked.Earlier.TakeLast(1)];
        }

        Orders.Add(opened);
    }

    /// <summary>Takes over what was done to an order while its machine was out of the configuration.</summary>
    public void Adopt(WorkOrder stored)
    {
        if (Find(stored.Id) is { } tracked && stored.Revision > tracked.Order.Revision)
        {
            (tracked.Order, tracked.IsAdvised, tracked.Earlier) = (stored, false, []);
        }
    }

    /// <summary>What the order of a machine that has left the configuration becomes.</summary>
    public static void Abandon(WorkOrder order, Cause cause) => new TrackedOrder { Order = order }
        .Record(order with { Status = OrderStatus.Cancelled }, cause, "The machine was taken out of the configuration.");
}
