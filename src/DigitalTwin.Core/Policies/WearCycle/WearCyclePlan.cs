using DigitalTwin.Core.Policies.Wear;

namespace DigitalTwin.Core.Policies.WearCycle;

/// <summary>A cycle time and a PM threshold before each product, with what they cost in the long run.</summary>
/// <param name="FailureProbability">The chance that a life ends in corrective maintenance.</param>
/// <param name="LifeLength">The mean calendar time from one maintenance to the next.</param>
internal sealed record WearCyclePlan(
    double CycleTime,
    double CostRate,
    double FailureProbability,
    double LifeLength,
    IReadOnlyList<ProductLot> Products,
    WearCostBreakdown CostBreakdown) : IPlan
{
    double IPlan.Cost => CostRate;
}

/// <param name="PmThreshold">The reading from which a PM comes before this product.</param>
internal sealed record ProductLot(string Name, double LotSize, double PmThreshold);
