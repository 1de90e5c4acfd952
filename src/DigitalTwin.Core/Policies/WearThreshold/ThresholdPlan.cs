using DigitalTwin.Core.Policies.Wear;

namespace DigitalTwin.Core.Policies.WearThreshold;

/// <summary>A fixed lot size, threshold and inspection interval, with what they cost in the long run.</summary>
/// <param name="PmThreshold">In the sensor's units and direction.</param>
/// <param name="FailureProbability">The chance that a life ends in corrective maintenance.</param>
/// <param name="CycleLength">The mean calendar time from one maintenance to the next.</param>
/// <param name="CostBreakdown">The parts of <paramref name="CostRate"/>.</param>
internal sealed record ThresholdPlan(
    double LotSize,
    double PmThreshold,
    int LotsPerInspection,
    double CostRate,
    double FailureProbability,
    double CycleLength,
    WearCostBreakdown CostBreakdown);
