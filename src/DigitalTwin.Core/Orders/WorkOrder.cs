using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Orders;

/// <summary>One change of a work order.</summary>
/// <param name="By">A user, a token, whoever the message names, or one of <see cref="WorkOrder.Twin"/> and <see cref="WorkOrder.Gateway"/>.</param>
/// <param name="Message">The id of the message that made the change, by which it can be withdrawn.</param>
internal sealed record OrderStep(OrderStatus Status, string By, DateTime At, string? Note = null, DateTime? Until = null, string? Message = null);

/// <summary>A job for a planner, as it is published and stored. Times are in UTC.</summary>
internal sealed record WorkOrder
{
    /// <summary>Who made a change that follows from advice, or from the clock.</summary>
    public const string Twin = "twin";

    /// <summary>Who made a change that came over MQTT and names nobody.</summary>
    public const string Gateway = "mqtt";

    public int Schema { get; init; } = Twins.Advice.Schema;

    public required string Id { get; init; }

    public required string Machine { get; init; }

    public required MaintenanceKind Work { get; init; }

    public string? Component { get; init; }

    public OrderStatus Status { get; init; }

    public required DateTime DueAt { get; init; }

    /// <summary>Why the twin advises it.</summary>
    public required string Reason { get; init; }

    public required DateTime OpenedAt { get; init; }

    public DateTime ChangedAt { get; init; }

    public string ChangedBy { get; init; } = Twin;

    /// <summary>Of the last change.</summary>
    public string? Note { get; init; }

    /// <summary>The time that a person has postponed it to, or accepted it for.</summary>
    public DateTime? Until { get; init; }

    /// <summary>What the postponement is expected to cost.</summary>
    public double? PostponementCost { get; init; }

    /// <summary>The chance of a failure before <see cref="Until"/>.</summary>
    public double? PostponementRisk { get; init; }

    public string? Currency { get; init; }

    public DateTime? DoneAt { get; init; }

    /// <summary>Counts its changes, from 1.</summary>
    public int Revision { get; init; }

    /// <summary>The latest changes, the oldest first.</summary>
    public IReadOnlyList<OrderStep> History { get; init; } = [];

    /// <summary>Whether the work is still to be done.</summary>
    public bool IsPending() => Status is OrderStatus.Open or OrderStatus.Accepted or OrderStatus.Postponed;

    /// <summary>As it is before anybody has answered it.</summary>
    public WorkOrder Reopened() => this with { Status = OrderStatus.Open, Until = null, PostponementCost = null, PostponementRisk = null };
}
