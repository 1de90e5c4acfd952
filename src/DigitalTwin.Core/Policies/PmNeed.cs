using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Policies;

/// <summary>
/// All that a policy tells the scheduler of one PM: enough to work out what it is worth at any chance ahead. Times are in running hours.
/// It is stored with the twin's ledger.
/// </summary>
internal sealed record PmNeed
{
    public MaintenanceKind Work { get; init; } = MaintenanceKind.Preventive;

    public string? Component { get; init; }

    /// <summary>Changes with each maintenance, so that a booking for one PM is not taken for the next.</summary>
    public required double Life { get; init; }

    /// <summary>For how many hours it keeps one person of a crew.</summary>
    public required double Duration { get; init; }

    /// <summary>Until it is due by the policy's own rule. It is 0 or less once it is.</summary>
    public required double DueIn { get; init; }

    public required double PmCost { get; init; }

    /// <summary>Under <see cref="Wear"/> the mean time from new to failed, and otherwise the planned time between two PMs.</summary>
    public required double Cycle { get; init; }

    /// <summary>Without <see cref="Wear"/>: the cost of running since the last PM grows as this power of the time.</summary>
    public double Power { get; init; } = 2;

    /// <summary>Null where the PM goes by age.</summary>
    public WearCourse? Wear { get; init; }
}

/// <summary>The stationary gamma process that stands for the wear ahead.</summary>
/// <param name="Scale">As a share of the way from new to failed.</param>
/// <param name="Interval">From one inspection to the next.</param>
/// <param name="FailureCost">The corrective maintenance, and the running until the failure is found.</param>
internal sealed record WearCourse(double Scale, double Interval, double FailureCost);
