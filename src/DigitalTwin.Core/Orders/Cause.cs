using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Orders;

/// <summary>The journal entry that orders are being changed for, and who stands behind it.</summary>
/// <param name="Message">The id of the message, unless it is the twin that makes the change.</param>
/// <param name="Changes">Takes each order as it stands after each change.</param>
internal readonly record struct Cause(long Sequence, DateTimeOffset At, string By, string? Message, ICollection<WorkOrder> Changes)
{
    public static Cause Of(PlantEvent message, long sequence, ICollection<WorkOrder> changes) =>
        new(sequence, message.Received, message.By ?? WorkOrder.Gateway, MessageIds.Of(message, sequence), changes);

    /// <summary>For what the twin makes of the message.</summary>
    public Cause AsTwin() => this with { By = WorkOrder.Twin, Message = null };
}
