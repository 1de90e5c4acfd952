using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Orders;

/// <summary>What an order supplied to the answer that marked it done. It is kept, so that a replay meets the same maintenance.</summary>
internal sealed record Completion(MaintenanceKind Work, string? Component, DateTimeOffset? Stamp)
{
    public MaintenanceDone Of(OrderChange answer) => new(Work)
    {
        Component = Component,
        DefectsFound = answer.DefectsFound,
        Confirmed = answer.Confirmed,
        Stamp = Stamp,
        Received = answer.Received,
        Id = answer.Id,
        By = answer.By,
        OperatingHours = answer.OperatingHours,
    };
}
