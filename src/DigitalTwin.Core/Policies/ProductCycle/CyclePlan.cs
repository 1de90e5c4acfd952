namespace DigitalTwin.Core.Policies.ProductCycle;

/// <summary>A number of cycles and the changeovers that have a PM, with what they cost over the horizon.</summary>
/// <param name="ShortageShare">The share of the demand that is not met.</param>
/// <param name="CostBreakdown">The parts of <paramref name="TotalCost"/>.</param>
internal sealed record CyclePlan(
    int Cycles,
    IReadOnlyList<string> PmAfter,
    double TotalCost,
    double CycleLength,
    double ExpectedFailures,
    double ExpectedDefectsFound,
    double ShortageShare,
    IReadOnlyList<ProductLot> Lots,
    CycleCosts CostBreakdown) : IPlan
{
    /// <summary>In each cycle, on a machine whose load is light enough for it to stand. Null on a busy one.</summary>
    public double? IdleTime { get; init; }

    double IPlan.Cost => TotalCost;
}

/// <param name="Slot">The time that the product has in each cycle, its repairs included.</param>
/// <param name="RunningTime">The slot less the expected repairs.</param>
internal sealed record ProductLot(string Name, double LotSize, double Slot, double RunningTime, bool PmAfter);

internal sealed record CycleCosts(
    double Holding, double Surplus, double Shortage, double Setup, double Preventive, double DefectRepair, double Corrective, double Scrap) : ICostBreakdown
{
    public double Total() => Holding + Surplus + Shortage + Setup + Preventive + DefectRepair + Corrective + Scrap;
}
