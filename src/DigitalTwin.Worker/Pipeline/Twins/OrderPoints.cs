using DigitalTwin.Connectors.Influx;
using DigitalTwin.Core;
using DigitalTwin.Core.Orders;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>A work order as one InfluxDB point, which each change overwrites. So a query lists it once, and it makes no series of its own.</summary>
internal static class OrderPoints
{
    /// <summary>Orders that open at one instant are set apart within this.</summary>
    private const int MostNanoseconds = 1_000_000;

    /// <summary>A point's fields are merged with those before, so none is left out that could have had a value.</summary>
    public static string Of(WorkOrder order) => new InfluxPoint("work_order")
        .Tag("machine", order.Machine)
        .Field("id", order.Id)
        .Field("work", order.Work.Spelling())
        .Field("component", order.Component ?? "")
        .Field("status", order.Status.Spelling())
        .Field("pending", order.IsPending() ? 1 : 0)
        .Field("due_at", Milliseconds(order.DueAt))
        .Field("reason", order.Reason)
        .Field("note", order.Note ?? "")
        .Field("changed_by", order.ChangedBy)
        .Field("changed_at", Milliseconds(order.ChangedAt))
        .Field("postponement_cost", order.PostponementCost ?? 0)
        .Field("currency", order.Currency ?? "")
        .At(InfluxPoint.Nanoseconds(order.OpenedAt) - (long)((ulong)StableHash.Of(order.Id) % MostNanoseconds));

    private static long Milliseconds(DateTime time) => new DateTimeOffset(time).ToUnixTimeMilliseconds();
}
