namespace DigitalTwin.Core.Events;

/// <summary>Somebody's answer to a work order. The twin sees only the maintenance that it reports, if any.</summary>
internal sealed record OrderChange : PlantEvent
{
    public const string Topic = "work-order";

    /// <summary>Null for the machine's only order that is pending.</summary>
    public string? Order { get; init; }

    /// <summary>Null to add a note or a date to the order as it is.</summary>
    public OrderStatus? Status { get; init; }

    public DateTimeOffset? Until { get; init; }

    public string? Note { get; init; }

    /// <summary>What was done, if that was not the order's work.</summary>
    public MaintenanceKind? Work { get; init; }

    public string? Component { get; init; }

    public int? DefectsFound { get; init; }

    public bool? Confirmed { get; init; }

    public override string Kind() => Topic;
}
