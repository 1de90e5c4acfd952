using System.Numerics;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.Wear.Rules;
using static MathNet.Numerics.LinearAlgebra.CreateMatrix;
using CreateVector = MathNet.Numerics.LinearAlgebra.CreateVector;

namespace DigitalTwin.Core.Policies.WearCycle;

/// <summary>What a mean life comes to in the long run, product by product.</summary>
/// <param name="Bias">By product: how much dearer the future is when a new machine starts with it than with the first.</param>
/// <param name="CostPerLot">The long-run mean.</param>
internal sealed record RotationTotals(WearCostBreakdown Cost, double Lots, double Failures, double[] Bias, double CostPerLot);

/// <summary>
/// Products in turn at one cycle time: a periodic Markov decision problem over the next product and the wear, on a grid of cells. Each lot is priced by
/// <see cref="WearCostModel"/>. Thresholds are in cells.
/// </summary>
/// <remarks>
/// Policy iteration (Puterman, "Markov Decision Processes", 8.6). Wear only rises, so a life is followed in one pass, and the lives form a small chain over
/// the product that each starts with.
/// </remarks>
internal sealed class Rotation
{
    /// <summary>Very steady lives can start with one product for ever. This chance of any other keeps the chain solvable, and moves no cost.</summary>
    private const double Mixing = 1e-9;

    /// <summary>Less likely states are passed over.</summary>
    private const double Negligible = 1e-11;

    // The iteration ends when the cost gains less than this share, or after this many rounds.
    private const double Tolerance = 1e-7;
    private const int MostRounds = 12;

    private readonly Run[] _runs;
    private readonly TransitionKernel[] _kernels;
    private readonly double _preventive;
    private readonly double _corrective;

    /// <param name="scale">The gamma scale, as a share of the way to failure.</param>
    public Rotation(WearCycleOptions machine, double cycleTime, double scale, int cells)
    {
        (Cells, _preventive, _corrective) = (cells, machine.Maintenance.Preventive.Cost, machine.Maintenance.Corrective.Cost);
        _runs = [.. machine.Products.Select(product => new Run(machine.Making(product), product.Demand * cycleTime, 1))];
        var rate = machine.Wear.ShapeRate!.Value * machine.Wear.Scale!.Value / machine.Wear.Limit * cells;
        var gains = machine.Products.Select((product, index) => (Index: index, Mean: rate * product.WearFactor * _runs[index].RunningTime))
            .OrderBy(gain => gain.Mean)
            .ToList();
        _kernels = new TransitionKernel[_runs.Length];
        foreach (var (gain, kernel) in gains.Zip(TransitionKernel.Series(scale * cells, gains.Select(gain => gain.Mean), cells)))
        {
            _kernels[gain.Index] = kernel;
        }
    }

    public int Cells { get; }

    private int Count => _runs.Length;

    /// <param name="guess">Any thresholds to start from.</param>
    public (double[] Thresholds, RotationTotals Totals) Solve(double[] guess)
    {
        var (best, totals) = (guess, Evaluate(guess));
        for (var round = 0; round < MostRounds; round++)
        {
            var better = Improve(totals);
            var trial = Evaluate(better);
            var gain = totals.CostPerLot - trial.CostPerLot;

            // At the optimum the two differ only by the grid, and the improved thresholds are the finer answer.
            var hasSettled = better.Zip(best).All(pair => Math.Abs(pair.First - pair.Second) < 1) || (round > 0 && gain <= Tolerance * trial.CostPerLot);
            (best, totals) = gain >= -Tolerance * trial.CostPerLot || round == 0 ? (better, trial) : (best, totals);
            if (hasSettled)
            {
                break;
            }
        }

        return (best, totals);
    }

    public RotationTotals Evaluate(double[] thresholds)
    {
        var shares = Array.ConvertAll(thresholds, RunningShares);
        var states = Array.ConvertAll(thresholds, _ => new double[Cells + 1 + Vector<double>.Count]);
        var lives = Enumerable.Range(0, Count).Select(first => Follow(first, shares, states)).ToList();
        var costs = lives.ConvertAll(life =>
            life.Counts.Zip(_runs).Aggregate(default(WearCostBreakdown), (sum, part) => sum.Plus(part.Second.Costs.Cost(part.First))));
        var lots = lives.ConvertAll(life => life.Counts.Sum(counts => counts.Intervals));

        // bias = cost - mean·lots + P·bias, with the first bias 0 and the mean in its place. Its transpose gives the chain's long-run shares.
        var system = Dense<double>(Count, Count, (from, to) =>
            to == 0 ? lots[from] : (from == to ? 1 : 0) - (1 - Mixing) * lives[from].Ends[to] - Mixing / Count);
        var inverse = system.Inverse();
        var solution = (inverse * CreateVector.Dense([.. costs.Select(cost => cost.Total)])).ToArray();
        var weights = (inverse.Row(0) / inverse.Row(0).Sum()).ToArray();
        return new RotationTotals(
            costs.Zip(weights).Aggregate(default(WearCostBreakdown), (sum, part) => sum.Plus(part.First, part.Second)),
            lots.Zip(weights, (count, weight) => count * weight).Sum(),
            Math.Clamp(lives.Zip(weights, (life, weight) => weight * life.Counts.Sum(counts => counts.Failures)).Sum(), 0, 1),
            [0, .. solution[1..]],
            solution[0]);
    }

    private int After(int product) => product + 1 == Count ? 0 : product + 1;

    /// <summary>
    /// By node, the share that runs on without a PM. A node stands for the wear within half a cell of it, so a threshold cuts it in proportion.
    /// </summary>
    private double[] RunningShares(double threshold) =>
    [
        .. Enumerable.Range(0, Cells + 1).Select(cell =>
            threshold >= Cells ? 1 : cell == 0 ? Math.Min(1, 2 * threshold) : Math.Clamp(threshold + 0.5 - cell, 0, 1)),
    ];

    /// <summary>Follows a life forward, counting each product's lots and how they end, and which product the next life starts with.</summary>
    /// <param name="found">Scratch: by next product and node, how often an inspection finds that.</param>
    private (CycleCounts[] Counts, double[] Ends) Follow(int first, double[][] shares, double[][] found)
    {
        Array.ForEach(found, row => Array.Clear(row));
        var (made, lots, failures, worn) = (new double[Count], new double[Count], new double[Count], new double[Count]);
        for (var cell = 0; cell <= Cells; cell++)
        {
            if (!MadeFrom(cell, first, shares, found, made))
            {
                continue;
            }

            for (var product = 0; product < Count; product++)
            {
                var (chance, kernel, room, onward) = (made[product], _kernels[product], Cells - cell, found[After(product)]);
                if (Math.Abs(chance) < Negligible)
                {
                    continue;
                }

                (lots[product], failures[product]) = (lots[product] + chance, failures[product] + chance * kernel.Reaches[room]);
                worn[product] += chance * kernel.WornShare[room];

                // What is sound and lands on no node before the last is at the last.
                var landed = room == 0 ? 0 : kernel.Moves[0] + Spread(kernel, chance, onward, cell, room);
                onward[Cells] += chance * (1 - kernel.Reaches[room] - landed);
            }
        }

        var (counts, ends) = (new CycleCounts[Count], new double[Count]);
        for (var product = 0; product < Count; product++)
        {
            var next = After(product);
            ends[next] = lots[product] - (lots[next] - (next == first ? 1 : 0));
            counts[product] = new CycleCounts(lots[product], ends[next] - failures[product], failures[product], worn[product] * _runs[product].RunningTime);
        }

        return (counts, ends);
    }

    /// <summary>How often each product is begun at a node. A lot may add too little to leave the node, so the products feed one another in a ring.</summary>
    private bool MadeFrom(int cell, int first, double[][] shares, double[][] found, double[] made)
    {
        double Stays(int product) => cell == Cells ? 0 : _kernels[product].Moves[0] * shares[After(product)][cell];
        double carried = 0, ring = 1, total = 0;
        for (var product = 0; product < Count; product++)
        {
            made[product] = shares[product][cell] * found[product][cell] + (cell == 0 && product == first ? 1 : 0);
            (carried, ring, total) = ((carried + made[product]) * Stays(product), ring * Stays(product), total + Math.Abs(made[product]));
        }

        carried /= Math.Max(Rounding.Noise, 1 - ring);
        for (var product = 0; product < Count && total > Negligible; product++)
        {
            carried = (made[product] += carried) * Stays(product);
        }

        return total > Negligible;
    }

    /// <summary>Adds the moves of at least one cell that stay short of the last node, and returns their probability.</summary>
    private static double Spread(TransitionKernel kernel, double chance, double[] onward, int cell, int room)
    {
        var (move, end, moves, sums) = (Math.Max(1, kernel.First), Math.Min(kernel.End, room), kernel.Moves, Vector<double>.Zero);
        for (; move + Vector<double>.Count <= end; move += Vector<double>.Count)
        {
            var chances = new Vector<double>(moves, move);
            (new Vector<double>(onward, cell + move) + chance * chances).CopyTo(onward, cell + move);
            sums += chances;
        }

        var sum = Vector.Sum(sums);
        for (; move < end; move++)
        {
            (onward[cell + move], sum) = (onward[cell + move] + chance * moves[move], sum + moves[move]);
        }

        return sum;
    }

    /// <summary>One sweep of backward induction. A PM is due from where running on first costs more than starting anew with that product.</summary>
    private double[] Improve(RotationTotals totals)
    {
        var stops = Array.ConvertAll(totals.Bias, bias => _preventive + bias);
        var values = Array.ConvertAll(stops, _ => new double[Cells + 1 + Vector<double>.Count]);
        var fixedPart = new double[Count];
        for (var cell = Cells; cell >= 0; cell--)
        {
            // First with a lot that stays at this node taken to end in a PM, and then round the ring for what running on saves.
            double ring = 1;
            for (var product = 0; product < Count; product++)
            {
                values[product].AsSpan(cell, cell == Cells ? values[product].Length - cell : 1).Fill(double.PositiveInfinity);
            }

            for (var product = 0; product < Count; product++)
            {
                var (run, kernel, next, room) = (_runs[product], _kernels[product], After(product), Cells - cell);
                var (after, atLimit) = (new WearIncrement(kernel, kernel, 0).Expect(values[next], cell, stops[next]), Math.Min(values[next][^1], stops[next]));
                fixedPart[product] = run.Running(0) - totals.CostPerLot + run.WornPrice * run.RunningTime * kernel.WornShare[room] + after
                    + kernel.Reaches[room] * (_corrective + totals.Bias[next] - atLimit);
                ring *= room == 0 ? 0 : kernel.Moves[0];
            }

            double Saved(double saved, bool isStored)
            {
                for (var product = Count - 1; product >= 0; product--)
                {
                    var value = fixedPart[product] + (cell == Cells ? 0 : _kernels[product].Moves[0] * saved);
                    saved = isStored ? Math.Min(0, (values[product][cell] = value) - stops[product]) : value - stops[product];
                }

                return saved;
            }

            // Either some product in the ring gets a PM, or none does and the savings form a geometric series.
            var start = Math.Min(Saved(0, isStored: true), Saved(0, isStored: false) / Math.Max(Rounding.Noise, 1 - ring));
            Saved(start, isStored: true);
            for (var product = 0; product < Count && cell == Cells; product++)
            {
                values[product].AsSpan(cell).Fill(values[product][cell]);
            }
        }

        return [.. values.Zip(stops, (row, stop) => Array.FindLastIndex(row, Cells, value => value < stop) switch
        {
            < 0 => 0,
            var last when last == Cells => Cells,
            var last => last + (stop - row[last]) / (row[last + 1] - row[last]),
        })];
    }
}
