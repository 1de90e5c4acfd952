using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Worker.Http.Orders;

/// <summary>Which work orders a request asks for.</summary>
/// <param name="Statuses">Empty for all.</param>
/// <param name="Closed">How many of the orders that were closed last are looked at.</param>
internal sealed record OrderQuery(string? Machine, IReadOnlyList<OrderStatus> Statuses, int Closed)
{
    /// <summary>Orders never expire, and a calendar asks again every few minutes.</summary>
    private const int UsualClosed = 1000;

    /// <summary>An answer is made in memory, where this many take some hundred megabytes.</summary>
    private const int MostClosed = 50_000;

    public static OrderQuery Parse(IQueryCollection query) => new(
        query["machine"] is [{ Length: > 0 } machine] ? machine : null,
        [.. $"{query["status"]}".Split(',', StringSplitOptions.RemoveEmptyEntries).Select(Status)],
        query.Count("closed", UsualClosed, MostClosed));

    public bool Concerns(string machine) => Machine is null || machine.Equals(Machine, StringComparison.OrdinalIgnoreCase);

    /// <summary>The pending ones, the soonest first, and then the closed ones, the latest first.</summary>
    public List<WorkOrder> Find(OrderTable orders) =>
    [
        // An order that is closed between the two reads is in both, and counts as the later read has it.
        .. orders.Pending().Where(order => Concerns(order.Machine))
            .Concat(orders.Closed(Closed, Machine))
            .GroupBy(order => order.Id, (_, versions) => versions.Last())
            .Where(order => Statuses.Count == 0 || Statuses.Contains(order.Status)),
    ];

    private static OrderStatus Status(string text) => SettingsValue.Parse(typeof(OrderStatus), text, null) switch
    {
        (OrderStatus status, _) => status,
        var (_, expected) => throw new BadHttpRequestException($"status must be {expected}, not {Spelling.Quote(text)}."),
    };
}
