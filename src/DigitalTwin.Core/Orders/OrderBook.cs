using System.Globalization;
using System.Text.Json;
using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Orders;

/// <summary>
/// A machine's work orders: those that are live, and the last that is not. Earlier ones are shelved. Orders have been published, so no replay takes them back;
/// <see cref="OrderFollower"/> and <see cref="OrderAnswers"/> change them in the journal's order.
/// </summary>
internal sealed class OrderBook
{
    /// <summary>Orders are closed days after the work, and by then a short-lived tool has had several more.</summary>
    private const int MostShelved = 16;

    /// <summary>Crockford's, which has no letters that read as digits.</summary>
    private const string Digits = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

    /// <summary>The oldest first.</summary>
    public List<TrackedOrder> Orders { get; set; } = [];

    /// <summary>The id in each place of the shelf, which is stored apart, since the book is stored with every advice.</summary>
    public List<string?> Shelved { get; set; } = [];

    /// <summary>The place that is filled next.</summary>
    public int NextPlace { get; set; }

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

    /// <summary>Puts away the orders that a newer one has followed.</summary>
    public void Shelve(Action<int, byte[]> write)
    {
        foreach (var old in Orders.FindAll(tracked => !tracked.IsLive && tracked != Latest(tracked.Order.Component)))
        {
            write(NextPlace, JsonSerializer.SerializeToUtf8Bytes(old, Json.State));
            Shelved.AddRange(NextPlace == Shelved.Count ? [null] : []);
            (Shelved[NextPlace], NextPlace) = (old.Order.Id, (NextPlace + 1) % MostShelved);
            Orders.Remove(old);
        }
    }

    /// <summary>Brings an order back from the shelf, if it is there.</summary>
    /// <param name="id">Null for all.</param>
    public void Unshelve(string? id, Func<int, byte[]?> read)
    {
        // The newest first, as each goes to the front.
        foreach (var place in Enumerable.Range(1, Shelved.Count).Select(back => (NextPlace - back + Shelved.Count) % Shelved.Count))
        {
            if (Shelved[place] is { } shelved && (id ?? shelved).Equals(shelved, StringComparison.OrdinalIgnoreCase) && read(place) is { } stored)
            {
                Orders.Insert(0, JsonSerializer.Deserialize<TrackedOrder>(stored, Json.State)!);
                Shelved[place] = null;
            }
        }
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
