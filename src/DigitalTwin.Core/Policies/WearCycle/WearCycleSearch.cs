using DigitalTwin.Core.Numerics;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.WearThreshold;

namespace DigitalTwin.Core.Policies.WearCycle;

/// <summary>
/// The cheapest cycle time of a machine with known wear. The cost has a dip wherever a whole number of lots just fits a life, so the range is scanned on
/// a coarse grid of wear, and every dip that could be the lowest is refined on a finer one. The constants are empirical, and the tests hold them to
/// a brute-force search.
/// </summary>
internal sealed class WearCycleSearch(WearCycleOptions machine)
{
    // The steps of the scan, in ln(cycle time). Between the limits, a step is this share of the width of a dip.
    private const double FinestStep = 0.012;
    private const double CoarsestStep = 0.2;
    private const double StepsInDip = 2;

    // The dips that are refined: this many at most, and within this share of the lowest.
    private const int MostDips = 5;
    private const double DipMargin = 0.02;

    /// <summary>In ln(cycle time), as a share of the scan's step.</summary>
    private const double Tolerance = 0.01;

    // Sharing an increment between two nodes adds to its variance, so a grid needs several cells to a deviation of a life, and to the wear of a lot.
    private static readonly Grid Scan = new(Fewest: 48, Most: 400, PerDeviation: 1.5, PerLot: 1);
    private static readonly Grid Refined = new(Fewest: 120, Most: 3000, PerDeviation: 4, PerLot: 3);
    private static readonly Grid Reported = new(Fewest: 240, Most: 8000, PerDeviation: 5, PerLot: 5);

    private readonly double _scale = Math.Max(machine.Wear.Scale!.Value / machine.Wear.Limit, 1 / ThresholdProblem.SteadiestLimit);

    /// <summary>The calendar time in which the mean wear reaches the limit.</summary>
    private readonly double _life = machine.Wear.Limit / (machine.Wear.ShapeRate!.Value * machine.Wear.Scale.Value * machine.MeanWearFactor * machine.Load);

    private int Count => machine.Products.Count;

    public WearCyclePlan Best()
    {
        var cycleTime = BestCycleTime();
        return Evaluate(cycleTime, Solve(cycleTime, Reported).Thresholds);
    }

    public double BestCycleTime()
    {
        var (lowest, highest) = (Math.Log(Math.Min(machine.ShortestCycle, machine.MaxCycle)), Math.Log(machine.MaxCycle));
        var points = new List<double>();
        for (var at = lowest; at < highest; at += StepAt(at))
        {
            points.Add(at);
        }

        points.Add(highest);
        var (costs, least) = (new double[points.Count], double.PositiveInfinity);
        foreach (var (index, bound) in points.Select(at => LowerBound(Math.Exp(at))).Index().OrderBy(each => each.Item))
        {
            costs[index] = bound > least * (1 + DipMargin) ? double.PositiveInfinity : Solve(Math.Exp(points[index]), Scan).CostRate;
            least = Math.Min(least, costs[index]);
        }

        var best = Enumerable.Range(0, costs.Length)
            .Where(i => costs[i] <= least * (1 + DipMargin) && costs[i] <= costs[Math.Max(0, i - 1)] && costs[i] <= costs[Math.Min(costs.Length - 1, i + 1)])
            .OrderBy(i => costs[i])
            .Take(MostDips)
            .Select(i => Refine(points[i], lowest, highest))
            .MinBy(probe => probe.Value);
        return best.At >= highest ? machine.MaxCycle : Math.Max(Math.Exp(best.At), Math.Min(machine.ShortestCycle, machine.MaxCycle));
    }

    /// <summary>The best thresholds at a cycle time, on the grid of the search, whose cost is right to about 0.1%.</summary>
    public WearCyclePlan At(double cycleTime)
    {
        var rotation = RotationAt(cycleTime, Refined.CellsFor(_scale, LotsInLife(cycleTime)));
        var (thresholds, totals) = rotation.Solve(Guess(cycleTime, rotation.Cells));
        return Plan(cycleTime, Array.ConvertAll(thresholds, cell => cell / rotation.Cells), Figures(cycleTime, totals));
    }

    /// <summary>Today's practice, if it is configured.</summary>
    public WearCyclePlan? Current(bool isQuick = false)
    {
        if (machine.Current is not { } today)
        {
            return null;
        }

        var levels = machine.Making(machine.Products[0]).Prior;
        double[] shares =
            [.. machine.Products.Select(product => Math.Min(1, levels.ProgressAt(today.ThresholdBefore(product.Name)!.Value) / machine.Wear.Limit))];
        return isQuick
            ? Plan(today.CycleTime, shares, FiguresOn(today.CycleTime, shares, Refined.CellsFor(_scale, LotsInLife(today.CycleTime))))
            : Evaluate(today.CycleTime, shares);
    }

    /// <summary>The error of a grid goes as the square of its cell, so two grids give most of it away (Richardson's extrapolation).</summary>
    /// <param name="thresholds">As shares of the way to failure.</param>
    public WearCyclePlan Evaluate(double cycleTime, double[] thresholds)
    {
        var cells = Reported.CellsFor(_scale, LotsInLife(cycleTime));
        var (coarse, fine) = (FiguresOn(cycleTime, thresholds, cells), FiguresOn(cycleTime, thresholds, 2 * cells));
        return Plan(cycleTime, thresholds, (fine.Rates.Times(4.0 / 3).Plus(coarse.Rates, -1.0 / 3), fine.Failures, fine.Life));
    }

    private double LotsInLife(double cycleTime) => 1 + Count * _life / cycleTime;

    /// <summary>A dip is as wide as lives differ, or as one lot of a life.</summary>
    private double StepAt(double logTime) =>
        Math.Clamp(Math.Max(Math.Sqrt(_scale), 1 / LotsInLife(Math.Exp(logTime)) / 2) / StepsInDip, FinestStep, CoarsestStep);

    /// <summary>Lots and inspections are paid for, and the cheaper stop once in the longest possible life.</summary>
    private double LowerBound(double cycleTime) =>
        machine.Products.Sum(product => (product.SetupCost + machine.Inspection.Cost) / cycleTime + product.HoldingRate * cycleTime)
        + Math.Min(machine.Maintenance.Preventive.Cost, machine.Maintenance.Corrective.Cost) / (_life * (1 + _scale) + cycleTime);

    private Probe Refine(double logTime, double lowest, double highest)
    {
        // One grid and a warm start keep the function smooth and quick.
        var (cells, step) = (Refined.CellsFor(_scale, LotsInLife(Math.Exp(logTime))), StepAt(logTime));
        var thresholds = Guess(Math.Exp(logTime), cells);
        double Cost(double at)
        {
            (thresholds, var totals) = RotationAt(Math.Exp(at), cells).Solve(thresholds);
            return totals.CostPerLot * Count / Math.Exp(at);
        }

        return LineSearch.Descend(Cost, logTime, step / 2, lowest, highest, Tolerance * Math.Min(step, 2 * Math.Sqrt(_scale)));
    }

    private (double[] Thresholds, double CostRate) Solve(double cycleTime, Grid grid)
    {
        var rotation = RotationAt(cycleTime, grid.CellsFor(_scale, LotsInLife(cycleTime)));
        var (thresholds, totals) = rotation.Solve(Guess(cycleTime, rotation.Cells));
        return (Array.ConvertAll(thresholds, cell => cell / rotation.Cells), totals.CostPerLot * Count / cycleTime);
    }

    private Rotation RotationAt(double cycleTime, int cells) => new(machine, cycleTime, _scale, cells);

    /// <summary>Room for the lot's wear and one deviation more.</summary>
    private double[] Guess(double cycleTime, int cells) =>
    [
        .. machine.Products.Select(product => product.Load * product.WearFactor / (machine.Load * machine.MeanWearFactor) * cycleTime / _life)
            .Select(gain => cells * Math.Max(0, 1 - gain - Math.Sqrt(gain * _scale))),
    ];

    private (WearCostBreakdown Rates, double Failures, double Life) FiguresOn(double cycleTime, double[] thresholds, int cells) =>
        Figures(cycleTime, RotationAt(cycleTime, cells).Evaluate(Array.ConvertAll(thresholds, share => share * cells)));

    private (WearCostBreakdown Rates, double Failures, double Life) Figures(double cycleTime, RotationTotals totals) =>
        (totals.Cost.Times(Count / (totals.Lots * cycleTime)), totals.Failures, totals.Lots * cycleTime / Count);

    private WearCyclePlan Plan(double cycleTime, double[] thresholds, (WearCostBreakdown Rates, double Failures, double Life) figures)
    {
        var levels = machine.Making(machine.Products[0]);
        var lots = machine.Products.Zip(
            thresholds, (product, share) => new ProductLot(product.Name, product.Demand * cycleTime, levels.ReadingAt(share * machine.Wear.Limit)));
        return new WearCyclePlan(cycleTime, figures.Rates.Total, figures.Failures, figures.Life, [.. lots], figures.Rates);
    }

    private sealed record Grid(int Fewest, int Most, double PerDeviation, double PerLot)
    {
        public int CellsFor(double scale, double lots) => (int)Math.Clamp(Math.Max(PerDeviation * Math.Sqrt(lots / scale), PerLot * lots), Fewest, Most);
    }
}
