namespace DigitalTwin.Core.Policies.Wear;

/// <summary>A lot size, threshold and inspection interval, with what they cost in the long run.</summary>
/// <param name="LotSize">Where there are <see cref="Rules"/>, this and <paramref name="LotsPerInspection"/> are the first run of a new machine.</param>
/// <param name="PmThreshold">In the sensor's units and direction.</param>
/// <param name="FailureProbability">The chance that a life ends in corrective maintenance.</param>
/// <param name="CycleLength">The mean calendar time from one maintenance to the next.</param>
/// <param name="CostBreakdown">The parts of <paramref name="CostRate"/>.</param>
internal sealed record WearPlan(
    double LotSize,
    double PmThreshold,
    int LotsPerInspection,
    double CostRate,
    double FailureProbability,
    double CycleLength,
    WearCostBreakdown CostBreakdown) : IPlan
{
    /// <summary>Under <c>wear-adaptive</c>: what to do at each level of wear, from new to failed.</summary>
    public IReadOnlyList<RuleBand>? Rules { get; init; }

    double IPlan.Cost => CostRate;

    public IPlan AsPublished(WearMachineOptions machine) =>
        machine.Production.MakesLots ? this : new IntervalPlan(PmThreshold, LotSize, CostRate, FailureProbability, CycleLength, CostBreakdown);
}

/// <summary>The plan of a machine that makes no lots. All its times are running time.</summary>
internal sealed record IntervalPlan(
    double PmThreshold, double InspectionInterval, double CostRate, double FailureProbability, double CycleLength, WearCostBreakdown CostBreakdown) : IPlan
{
    double IPlan.Cost => CostRate;
}

/// <summary>What to do at an inspection that finds the wear within a band, in the sensor's units and direction.</summary>
internal sealed record RuleBand(double FromWear, double ToWear, AdviceAction Action, double? LotSize = null, int? LotsPerInspection = null);
