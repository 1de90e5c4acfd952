using System.Numerics;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Simulation.Plants;

/// <summary>
/// One machine's own problem over a week that repeats, when a PM after each inspection has a price. It is solved by relative value iteration on a fine
/// grid of wear (Puterman, "Markov Decision Processes", 8.5), and goes on from where it was when the prices change.
/// </summary>
internal sealed class WeeklyMachine
{
    /// <summary>Enough for the cost to be right to about a tenth of a percent, unless wear is steadier than a cell in a run.</summary>
    private const int Cells = 160;
    private const int WornTimeParts = 16;

    /// <summary>Each week is blended with the last, so that lives of whole weeks cannot make the iteration cycle.</summary>
    private const double Damping = 0.3;

    private readonly double[] _moves;
    private readonly double[] _fails = new double[Cells];
    private readonly double[] _costs = new double[Cells];
    private readonly double _pmCost;
    private readonly bool[][] _maintains;
    private double[] _values = new double[Cells];
    private double[] _shares = [.. Enumerable.Repeat(1.0 / Cells, Cells)];

    /// <param name="stopShare">The least of its line's stop that any maintenance of this machine can cost.</param>
    public WeeklyMachine(PlantMember member, int inspections, double stopShare)
    {
        var (options, interval) = (member.Options, member.Plan.LotSize);

        // Cell i stands for the wear nearest to i widths, and the last ends at the limit.
        var width = options.Wear.Limit / (Cells - 0.5);
        double Below(double cells, double time) => Gamma.CDF(options.Wear.ShapeRate!.Value * time, 1 / options.Wear.Scale!.Value, Math.Max(0, cells) * width);
        _moves = [.. Enumerable.Range(0, Cells).Select(move => Below(move + 0.5, interval) - Below(move - 0.5, interval))];
        for (var cell = 0; cell < Cells; cell++)
        {
            var room = Cells - 0.5 - cell;
            var worn = interval * Enumerable.Range(0, WornTimeParts).Average(part => 1 - Below(room, interval * (part + 0.5) / WornTimeParts));
            _fails[cell] = 1 - Below(room, interval);
            _costs[cell] = options.Inspection.Cost + _fails[cell] * (options.Maintenance.Corrective.Cost + stopShare) + worn * options.Quality.WornRunningCost;
        }

        (_pmCost, _maintains) = (options.Maintenance.Preventive.Cost + stopShare, [.. Enumerable.Range(0, inspections).Select(_ => new bool[Cells])]);
    }

    /// <summary>Goes back one more week.</summary>
    /// <param name="prices">By inspection; infinite where there can be no PM.</param>
    /// <returns>A lower bound on the cost of a week at these prices, which closes in on it (Odoni, "On finding the maximal gain", 1969).</returns>
    public double Improve(double[] prices)
    {
        var values = _values;
        for (var inspection = prices.Length - 1; inspection >= 0; inspection--)
        {
            var running = new double[Cells];
            for (var cell = 0; cell < Cells; cell++)
            {
                running[cell] = _costs[cell] + _fails[cell] * values[0] + Dot(_moves.AsSpan(0, Cells - cell), values.AsSpan(cell));
            }

            var renewed = _pmCost + prices[inspection] + running[0];
            _maintains[inspection] = Array.ConvertAll(running, cost => renewed < cost);
            values = Array.ConvertAll(running, cost => Math.Min(cost, renewed));
        }

        var gain = values.Zip(_values, (earlier, later) => earlier - later).Min();
        _values = [.. values.Zip(_values, (earlier, later) => double.Lerp(earlier - values[0], later, Damping))];
        return gain;
    }

    /// <summary>Goes on one more week under the last rule, and gives the probability of a PM after each inspection.</summary>
    public double[] Demand()
    {
        var (shares, demand, backward) = (_shares.ToArray(), new double[_maintains.Length], _moves.Reverse().ToArray());
        for (var inspection = 0; inspection < demand.Length; inspection++)
        {
            for (var cell = 0; cell < Cells; cell++)
            {
                (demand[inspection], shares[cell]) = _maintains[inspection][cell] ? (demand[inspection] + shares[cell], 0) : (demand[inspection], shares[cell]);
            }

            shares[0] += demand[inspection];
            var before = shares;
            shares = [.. Enumerable.Range(0, Cells).Select(cell => Dot(before.AsSpan(0, cell + 1), backward.AsSpan(Cells - 1 - cell)))];
            shares[0] += Dot(before, _fails);
        }

        _shares = [.. shares.Zip(_shares, (later, earlier) => double.Lerp(later, earlier, Damping))];
        return demand;
    }

    private static double Dot(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        var (sums, index) = (Vector<double>.Zero, 0);
        for (; index + Vector<double>.Count <= one.Length; index += Vector<double>.Count)
        {
            sums += new Vector<double>(one[index..]) * new Vector<double>(other[index..]);
        }

        var sum = Vector.Sum(sums);
        for (; index < one.Length; index++)
        {
            sum += one[index] * other[index];
        }

        return sum;
    }
}
