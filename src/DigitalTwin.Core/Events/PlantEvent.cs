namespace DigitalTwin.Core.Events;

/// <summary>Something that happened to one machine. A new kind or property needs a place in the journal's layout too.</summary>
internal abstract record PlantEvent
{
    /// <summary>When the sender says it happened.</summary>
    public DateTimeOffset? Stamp { get; init; }

    /// <summary>When the worker received it. A twin has no other clock.</summary>
    public DateTimeOffset Received { get; init; }

    public string? Id { get; init; }

    /// <summary>The person or program that sent it, where that is known.</summary>
    public string? By { get; init; }

    /// <summary>The machine's hour meter.</summary>
    public double? OperatingHours { get; init; }

    /// <summary>Set when the event comes from a signal that holds its level, and so counts only on an edge.</summary>
    public SignalLevel? Level { get; init; }

    public DateTimeOffset Time => Stamp ?? Received;

    /// <summary>The last level of the topic that carries this kind of event.</summary>
    public abstract string Kind();
}

internal sealed record WearReading(double Value) : PlantEvent
{
    public override string Kind() => "wear";
}

internal sealed record ProductionReport : PlantEvent
{
    /// <summary>A running counter of items.</summary>
    public double? Total { get; init; }

    /// <summary>Items since the last report.</summary>
    public double? Count { get; init; }

    /// <summary>Counted as the items are: a running counter on a machine that sends <see cref="Total"/>, else since the last report.</summary>
    public double? Defective { get; init; }

    public string? Product { get; init; }

    public bool LotEnd { get; init; }

    /// <summary>The first value that the counters cannot show.</summary>
    public double? WrapAt { get; init; }

    /// <summary>Ends a lot whenever it has this many items.</summary>
    public double? LotSize { get; init; }

    /// <summary>With <see cref="NextQuantity"/>, the order that the plant will run next.</summary>
    public string? NextProduct { get; init; }

    public double? NextQuantity { get; init; }

    public override string Kind() => "production";
}

/// <summary>Working conditions, at least one. Each holds until it is sent again.</summary>
internal sealed record ConditionsReport(IReadOnlyList<Condition> Values) : PlantEvent
{
    public override string Kind() => "conditions";

    public bool Equals(ConditionsReport? other) => base.Equals(other) && Values.SequenceEqual(other.Values);

    public override int GetHashCode() => HashCode.Combine(base.GetHashCode(), Values.Count);
}

/// <summary>The verdict of the control chart.</summary>
internal sealed record QualityCheck(bool Alarm) : PlantEvent
{
    public override string Kind() => "quality";
}

internal sealed record MaintenanceDone(MaintenanceKind Work) : PlantEvent
{
    public string? Component { get; init; }

    public int? DefectsFound { get; init; }

    /// <summary>Whether the process was indeed found out of control.</summary>
    public bool? Confirmed { get; init; }

    /// <summary>Whether it takes wear back to new.</summary>
    public bool Renews => Work is MaintenanceKind.Preventive or MaintenanceKind.Corrective or MaintenanceKind.Replacement;

    public override string Kind() => "maintenance";
}

internal sealed record DemandReport : PlantEvent
{
    /// <summary>The demand of the period just ended.</summary>
    public double? Demand { get; init; }

    public double? Stock { get; init; }

    /// <summary>The expected demand of the coming periods, the next one first.</summary>
    public IReadOnlyList<double>? Forecast { get; init; }

    public override string Kind() => "demand";
}

/// <summary>The hour meter on its own.</summary>
internal sealed record MeterReading : PlantEvent
{
    public override string Kind() => "meter";
}

/// <summary>The gateway or device that speaks for the machine died or came back.</summary>
internal sealed record LinkChanged(bool Online) : PlantEvent
{
    public override string Kind() => "link";
}

/// <summary>A message for the machine could not be used.</summary>
/// <param name="OfKind">The kind of event that it would have made.</param>
/// <param name="Reason">The cause and the remedy, as sentences.</param>
internal sealed record Discarded(string OfKind, string Reason) : PlantEvent
{
    public override string Kind() => "discarded";
}

/// <summary>The time that the twin asked to be woken at has come.</summary>
internal sealed record WakeUp : PlantEvent
{
    public override string Kind() => "wake";
}

/// <summary>The machine's configuration is not the one that its last advice came from.</summary>
internal sealed record Reconfigured : PlantEvent
{
    public override string Kind() => "reconfigured";
}
