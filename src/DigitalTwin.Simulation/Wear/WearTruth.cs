using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.WearThreshold;

namespace DigitalTwin.Simulation.Wear;

/// <summary>A wear machine as it really is. A life of pace p has gained a gamma amount with mean limit·(p·age / life)^curve.</summary>
/// <param name="Curve">1 for straight wear; above it, wear accelerates.</param>
/// <param name="PaceSpread">The standard deviation of the logarithm of pace between lives.</param>
/// <param name="Noise">The standard deviation of a reading, as a share of the wear from new to failed.</param>
internal sealed record WearTruth(WearMachineOptions Machine, double Curve = 1, double PaceSpread = 0, double Noise = 0)
{
    /// <summary>Where no wear is configured: lives that vary by about 14%, which is one over the root of this.</summary>
    private const double MadeUpScalesToFailure = 50;

    /// <summary>And that last for this many of the largest lots.</summary>
    private const double MadeUpLotsInLife = 10;

    /// <summary>How much faster than configured the machine wears and its process shifts.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>The running time of the steps in which wear is drawn, where they must fit the runs.</summary>
    public double? Step { get; init; }

    public ProcessControlOptions? Control => (Machine as WearThresholdOptions)?.ProcessControl;

    /// <summary>Whether <c>wear-adaptive</c> covers the machine.</summary>
    public bool IsAdaptable => Control is null && Machine.Production.MakesLots;

    public double Limit => Machine.Wear.Limit;

    public double Scale => Machine.Wear.Scale ?? Limit / MadeUpScalesToFailure;

    /// <summary>The running time in which a life of typical pace is expected to reach the limit.</summary>
    public double Life => (Limit / Machine.Prior.MeanRate ?? MadeUpLotsInLife * Machine.Production.MaxLot / Machine.Production.Rate) / Speed;
}
