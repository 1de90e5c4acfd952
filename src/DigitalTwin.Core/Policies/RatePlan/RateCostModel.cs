using DigitalTwin.Core.Estimation.Lives;
using Normal = MathNet.Numerics.Distributions.Normal;

namespace DigitalTwin.Core.Policies.RatePlan;

/// <summary>The cost model: quadratic costs of output and stock, and a machine that ages faster the more it makes.</summary>
/// <remarks>
/// Hajej, Dellagi and Rezg, "Optimal integrated maintenance/production policy for randomly failing systems with variable failure rate" (2011): Eqs. 2, 3,
/// 9 and 10 for production, and Eqs. 6, 7, 14 and 15 for maintenance.
///
/// Where we depart from it:
/// - Its Lemma 2 multiplies the normal quantile by the variance of demand. A safety stock needs the standard deviation.
/// - Its operational age is a recursion (Eq. 15 and Lemma 3). For a Weibull hazard that has a closed form, which also holds at no output.
/// - A live plan starts from the age already reached and allows for scrap, where the paper starts new and makes only good items.
/// - A live plan makes nothing in a period that the plant's forecast closes, where the paper always makes its least output.
/// </remarks>
/// <param name="Demand">The expected demand of each period from now.</param>
/// <param name="Spread">The standard deviation of a usual period's demand.</param>
internal sealed record RateCostModel(RatePlanOptions Machine, IReadOnlyList<double> Demand, double Spread, double Stock, Weibull? Hazard)
{
    /// <summary>Keeps the cost finite at ages far beyond the scale.</summary>
    private const double MostFailures = 1e15;

    /// <summary>As a share of a period's most output. A chosen value: far above floating-point error, and far below a stock that matters.</summary>
    private const double RoundingShare = 1e-6;

    /// <summary>The good share of the output.</summary>
    public double Yield { get; init; } = 1;

    /// <summary>The effective age at the start of the first period.</summary>
    public double Age { get; init; }

    /// <summary>The periods from the last PM to the start of the first.</summary>
    public double PeriodsSincePm { get; init; }

    /// <summary>The part of the first period that passed before a PM, if it had one.</summary>
    public double PartBeforePm { get; init; }

    /// <summary>The number of the first period, from 0.</summary>
    public long First { get; init; }

    /// <summary>For each period as far as the list goes, whether the plant is closed.</summary>
    public IReadOnlyList<bool> Closed { get; init; } = [];

    /// <summary>The most that a closed period makes.</summary>
    public double ClosedOutput { get; init; }

    /// <summary>Null where the first period's demand is normal like the others.</summary>
    public DemandRisk? FirstRisk { get; init; }

    /// <summary>Stocks this close differ only by rounding.</summary>
    public double StockTolerance => RoundingShare * Machine.Production.MaxRate;

    /// <summary>The periods until today's practice would do its PM.</summary>
    public int? CurrentPmIn => Machine.Current?.PmPeriods is { } periods ? Math.Max(0, (int)Math.Round(periods - PeriodsAfter(0))) : null;

    public bool IsClosed(int period) => period < Closed.Count && Closed[period];

    public double SpreadOf(int period) => IsClosed(period) ? 0 : Spread * Machine.Demand.RelativeSpread(First + period);

    /// <summary>The chance constraint of Eq. 2 as a floor on a period's expected stock (Lemma 2).</summary>
    public double SafetyStock(int period) =>
        period == 0 && FirstRisk is not null ? FirstRisk.SafetyStock : SpreadOf(period) * Normal.InvCDF(0, 1, Machine.Demand.ServiceLevel);

    /// <summary>Eq. 3.</summary>
    public (double Least, double Most) OutputLimits(int period) =>
        IsClosed(period) ? (0, ClosedOutput) : (Machine.Production.MinRate, Machine.Production.MaxRate);

    /// <summary>The chance that a period which is expected to end with this stock meets its demand.</summary>
    public double ChanceOfCover(int period, double stock) =>
        period == 0 && FirstRisk is not null ? FirstRisk.ChanceOfCover(stock)
        : SpreadOf(period) is > 0 and var spread ? Normal.CDF(0, spread, stock)
        : stock >= -StockTolerance || IsClosed(period) ? 1 : 0;

    /// <summary>Closed periods make nothing, unless full output in the others cannot meet the expected demand. They then share what is missing.</summary>
    public RateCostModel WithClosed(IReadOnlyList<bool> closed)
    {
        var (model, stock, closures, needed) = (this with { Closed = closed }, Stock, 0, 0.0);
        for (var period = 0; period < Demand.Count; period++)
        {
            closures += model.IsClosed(period) ? 1 : 0;
            stock += Yield * model.OutputLimits(period).Most - Demand[period];
            needed = closures > 0 && !model.IsClosed(period) ? Math.Max(needed, -stock / (closures * Yield)) : needed;
        }

        return model with { ClosedOutput = Math.Min(needed, Machine.Production.MaxRate) };
    }

    /// <summary>
    /// The hazard is output/MaxRate times the Weibull's (Eq. 7), and reliability is continuous from one period to the next (Eq. 15). That is the same as
    /// ageing by (output/MaxRate)^(1/shape) per time unit.
    /// </summary>
    public double Ageing(double output, double shape) => Math.Pow(output / Machine.Production.MaxRate, 1 / shape) * Machine.Period;

    /// <summary>The periods from the last PM to the end of so many more.</summary>
    public double PeriodsAfter(int ahead) => PeriodsSincePm + ahead - PartBeforePm;

    /// <summary>The effective age after a number of periods, with the plan's outputs repeating past its end.</summary>
    public Func<int, double> AgeAfter(IReadOnlyList<double> rates, double shape)
    {
        var gained = new double[rates.Count + 1];
        for (var period = 0; period < rates.Count; period++)
        {
            gained[period + 1] = gained[period] + Ageing(rates[period], shape);
        }

        return ahead => Math.Max(0, Age - PartBeforePm * gained[1] + (ahead / rates.Count) * gained[^1] + gained[ahead % rates.Count]);
    }

    /// <summary>Eq. 6: the cost per time unit of a PM cycle that ends so many periods from now, at that age.</summary>
    public (double Preventive, double Corrective) MaintenanceRates(int ahead, double age)
    {
        var length = PeriodsAfter(ahead) * Machine.Period;
        var failures = Math.Min(MostFailures, Hazard!.CumulativeHazard(age)); // Eq. 14
        return (Machine.Maintenance.Preventive.Cost / length, Machine.Maintenance.Corrective.Cost * failures / length);
    }

    /// <param name="pmIn">The periods from now to the PM; null for none.</param>
    public OutputPlan Evaluate(IReadOnlyList<double> rates, int? pmIn)
    {
        var count = rates.Count;
        var stocks = new double[count];
        for (var period = 0; period < count; period++)
        {
            stocks[period] = (period == 0 ? Stock : stocks[period - 1]) + Yield * rates[period] - Demand[period]; // Eq. 10
        }

        // Eq. 9. The variance of the stock grows by one period's each period (Eq. 11).
        var variances = Enumerable.Range(0, count).Sum(period => Math.Pow(SpreadOf(period), 2) * (count - period));
        var stockCost = Machine.Production.StockCost * (Stock * Stock + stocks.Sum(stock => stock * stock) + variances);
        var outputCost = Machine.Production.RateCost * rates.Sum(rate => rate * rate);
        var ahead = pmIn ?? count;
        var (preventive, corrective) = Hazard is null || PeriodsAfter(ahead) <= 0
            ? default
            : MaintenanceRates(ahead, AgeAfter(rates, Hazard.Shape)(ahead));
        preventive = pmIn is null ? 0 : preventive;
        var costs = new OutputCosts(stockCost, outputCost, preventive * count * Machine.Period, corrective * count * Machine.Period);
        return new OutputPlan(
            rates,
            stocks,
            ServiceLevel: stocks.Select((stock, period) => ChanceOfCover(period, stock)).Min(),
            ProductionCost: stockCost + outputCost,
            PmPeriods: pmIn is null ? null : (int)Math.Round(PeriodsAfter(ahead)),
            MaintenanceCostRate: Hazard is null ? null : preventive + corrective,
            TotalCost: stockCost + outputCost + costs.Preventive + costs.Corrective,
            costs);
    }

    /// <param name="bias">How much more is wanted than today's outputs were set for. They are taken to follow it.</param>
    public OutputPlan? Current(double bias = 1)
    {
        if (Machine.Current is not { } practice)
        {
            return null;
        }

        double Output(double demand, int ahead) => IsClosed(ahead) ? 0
            : practice.Rates?[(int)((First + ahead) % practice.Rates.Count)] is { } rate ? Math.Min(bias * rate, Math.Max(rate, Machine.Production.MaxRate))
            : Math.Clamp(demand / Yield, Machine.Production.MinRate, Machine.Production.MaxRate);

        return Evaluate([.. Demand.Select(Output)], CurrentPmIn);
    }
}

/// <summary>What it takes to cover a period whose demand is not simply normal.</summary>
/// <param name="ChanceOfCover">For the stock that the period is expected to end with.</param>
internal sealed record DemandRisk(double SafetyStock, Func<double, double> ChanceOfCover);
