using System.Text.Json;
using DigitalTwin.Core;
using DigitalTwin.Core.Orders;

namespace DigitalTwin.Connectors.Webhooks;

/// <param name="Id">The same at every try, so that a receiver can pass over a repeat.</param>
internal sealed record WebhookMessage(string Id, byte[] Body)
{
    public static WebhookMessage Of(WorkOrder order) => new(
        $"{order.Id}_{order.Revision}",
        JsonSerializer.SerializeToUtf8Bytes(new { Type = $"work_order.{order.Status.Spelling()}", Timestamp = order.ChangedAt, Data = order }, Json.Output));
}
