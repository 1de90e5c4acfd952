namespace DigitalTwin.Core.Events;

/// <summary>Where running time comes from, in rising order of trust.</summary>
internal enum ClockSource
{
    Timestamps,
    Items,
    HourMeter,
}

/// <summary>What a reading is good for.</summary>
internal enum ReadingUse
{
    Wear,

    /// <summary>It tells the present wear, but the running time before it is unknown, so it tells nothing of the rate.</summary>
    LevelOnly,

    /// <summary>It is not wear.</summary>
    None,
}

/// <summary>The machine's running time and output as of one event, with counters and lot signals already worked out.</summary>
internal readonly record struct Moment
{
    /// <summary>Running time since the twin began, in the machine's time unit. It never falls.</summary>
    public double RunningTime { get; init; }

    /// <summary>The running time that this event added.</summary>
    public double Ran { get; init; }

    public ClockSource Clock { get; init; }

    public ReadingUse Reading { get; init; }

    /// <summary>Whether the reading is of a machine that has stood since the last, so that no later count will be of a run before it.</summary>
    public bool IsStanding { get; init; }

    /// <summary>Whether the counter has been stuck, so that the items do not go with the running time.</summary>
    public bool AreItemsMissing { get; init; }

    /// <summary>The items that this event added, good and bad.</summary>
    public double Made { get; init; }

    /// <summary>The defective items that this event added. Null if it did not say.</summary>
    public double? Defective { get; init; }

    /// <summary>Items since the twin began.</summary>
    public double TotalMade { get; init; }

    /// <summary>The product being made, which <see cref="Made"/> belongs to.</summary>
    public string? Product { get; init; }

    /// <summary>Whether items have been made since the last lot ended.</summary>
    public bool IsLotOpen { get; init; }

    /// <summary>The lot that this event ended. After a change of product, it is the earlier product's.</summary>
    public Lot? EndedLot { get; init; }
}

internal sealed record Lot(string? Product, double Items);
