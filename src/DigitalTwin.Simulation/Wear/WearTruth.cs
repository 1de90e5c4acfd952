using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.WearThreshold;

namespace DigitalTwin.Simulation.Wear;

/// <summary>A wear machine as it really is. A life of pace p has gained a gamma amount with mean limit·(p·age / life)^curve.</summary>
/// <param name="Curve">1 for straight wear; above it, wear accelerates.</param>
/// <param name="PaceSpread">The standard deviation of the logarithm of pace between lives.</param>
/// <param name="Noise">The standard deviation of a reading, as a share of the wear from new to failed.</param>
internal sealed record WearTruth(WearMachineOptions Machine, double Curve = 1, double PaceSpread = 0, double Noise = 0)
{
    /// <summary>How much faster than configured the machine wears and its process shifts.</summary>
    public double Speed { get; init; } = 1;

    public ProcessControlOptions? Control => (Machine as WearThresholdOptions)?.ProcessControl;

    public double Limit => Machine.Wear.Limit;

    /// <summary>If none is configured, that of lives which vary by about 14%.</summary>
    public double Scale => Machine.Wear.Scale ?? Limit / 50;

    /// <summary>The running time in which a life of typical pace is expected to reach the limit. If none is configured, ten of the largest lots.</summary>
    public double Life => (Limit / Machine.Prior.MeanRate ?? 10 * Machine.Production.MaxLot / Machine.Production.Rate) / Speed;
}
