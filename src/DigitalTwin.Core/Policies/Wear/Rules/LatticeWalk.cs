using System.Numerics;

namespace DigitalTwin.Core.Policies.Wear.Rules;

/// <summary>How often a life starts a run from each state of a lattice, as it is followed from new. Rows are padded by the length of a vector.</summary>
internal sealed class LatticeWalk
{
    private readonly WearRules _rules;
    private readonly int _last;
    private readonly double[][] _starts;

    /// <summary>1 at the cells before the last, and 0 from there on.</summary>
    private readonly double[] _isInside;

    /// <summary>The share of each cell that lies below a threshold; null where the rules choose.</summary>
    private readonly double[]? _belowThreshold;

    /// <param name="threshold">The progress from which a PM is done, in place of the rules' own choice.</param>
    public LatticeWalk(WearRules rules, double? threshold)
    {
        var (lattice, width) = (rules.Lattice, rules.Values[0].Length);
        (_rules, _last, _starts, _isInside) = (rules, lattice.Cells, Array.ConvertAll(rules.Values, _ => new double[width]), new double[width]);
        _isInside.AsSpan(0, _last).Fill(1);
        _starts[0][0] = 1;
        if (threshold is { } level)
        {
            // A node stands for the wear within half a cell of it, so a threshold cuts it in proportion.
            var edge = level >= lattice.Limit ? width : lattice.CellOf(level) + 0.5;
            _belowThreshold = [.. Enumerable.Range(0, width).Select(cell => Math.Clamp(edge - cell, 0, 1))];
        }
    }

    public double Starts(int row, int cell) => _starts[row][cell];

    /// <summary>The share of the lives in a state that make another run.</summary>
    /// <param name="preventive">The value of a PM there.</param>
    public double RunsOn(int row, int cell, double preventive) => _belowThreshold?[cell] ?? (_rules.Values[row][cell] < preventive ? 1 : 0);

    /// <summary>Adds the runs that follow one from a cell, which is made so often and ends in this row.</summary>
    /// <returns>How many they are.</returns>
    public double Spread(int row, int cell, in Transition transition, double made, double preventive)
    {
        var (values, starts, increment) = (_rules.Values[row], _starts[row], transition.Increment);
        Vector<double> inside = default, onward = default;
        for (int move = increment.First, end = Math.Min(increment.End, _last - cell); move < end; move += Vector<double>.Count)
        {
            var (to, moved) = (cell + move, increment.MovesFrom(move) * new Vector<double>(_isInside, cell + move));
            var running = _belowThreshold is null
                ? Vector.ConditionalSelect(Vector.LessThan(new Vector<double>(values, to), new Vector<double>(preventive)), made * moved, default)
                : made * moved * new Vector<double>(_belowThreshold, to);
            (new Vector<double>(starts, to) + running).CopyTo(starts, to);
            inside += moved;
            onward += running;
        }

        var atLimit = made * (1 - transition.Failure - Vector.Sum(inside)) * RunsOn(row, _last, preventive);
        starts[_last] += atLimit;
        return Vector.Sum(onward) + atLimit;
    }
}
