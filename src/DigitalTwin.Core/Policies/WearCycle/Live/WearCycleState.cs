using DigitalTwin.Core.Estimation.Production;
using DigitalTwin.Core.Policies.Wear;

namespace DigitalTwin.Core.Policies.WearCycle.Live;

/// <summary>What a wear twin remembers, and the place in the rotation.</summary>
internal sealed class WearCycleState : WearState
{
    /// <summary>By product.</summary>
    public Dictionary<string, MeasuredRate> Rates { get; set; } = [];

    /// <summary>The product being made; between lots, the one that is expected next. Null before the first lot.</summary>
    public string? Making { get; set; }

    /// <summary>Between lots, the product that was made last, unless the plant has chosen the next. An edit may change which follows it.</summary>
    public string? Previous { get; set; }

    /// <summary>Whether the next product is the plant's choice, and not just the next in turn.</summary>
    public bool IsAnnounced { get; set; }

    /// <summary>Whether the last lot has had no reading yet.</summary>
    public bool IsUnread { get; set; }

    /// <summary>The lot whose rate is measured as soon as its running time is known.</summary>
    public Events.Lot? Ended { get; set; }

    /// <summary>The running time at which that lot began, or else the present one.</summary>
    public double LotStart { get; set; }

    /// <summary>The last search for a cycle time. It shapes advice only, and keeps the lots steady until the estimates have moved.</summary>
    public CycleMemo? LastSearch { get; set; }
}

/// <param name="Configured">The options that it was made under.</param>
/// <param name="Learned">The estimates that it was made for.</param>
internal sealed record CycleMemo(long Configured, double[] Learned, double CycleTime);
