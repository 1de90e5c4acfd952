namespace DigitalTwin.Core.Policies.RatePlan;

/// <summary>The output of each period and the PM period, with what they cost.</summary>
/// <param name="Stocks">The expected stock at the end of each period.</param>
/// <param name="ServiceLevel">The lowest chance, over the periods, that stock covers the demand.</param>
/// <param name="PmPeriods">The periods from the last PM to the next. Null if no PM pays, or nothing is known of the failures.</param>
/// <param name="MaintenanceCostRate">Per time unit. Null if nothing is known of the failures.</param>
/// <param name="TotalCost">Production and maintenance over all the periods.</param>
/// <param name="CostBreakdown">The parts of <paramref name="TotalCost"/>.</param>
internal sealed record OutputPlan(
    IReadOnlyList<double> Rates,
    IReadOnlyList<double> Stocks,
    double ServiceLevel,
    double ProductionCost,
    int? PmPeriods,
    double? MaintenanceCostRate,
    double TotalCost,
    OutputCosts CostBreakdown) : IPlan
{
    /// <summary>Under <c>solve</c>, the best plan's maintenance is set beside this.</summary>
    public FullRateMaintenance? AtFullRate { get; init; }

    double IPlan.Cost => TotalCost;
}

/// <summary>The best PM period of a machine that always runs at its most, and what its maintenance then costs per time unit (the paper's Fig. 6).</summary>
internal sealed record FullRateMaintenance(int? PmPeriods, double MaintenanceCostRate);

internal sealed record OutputCosts(double Stock, double Output, double Preventive, double Corrective) : ICostBreakdown;
