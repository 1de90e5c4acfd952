using System.Numerics;

namespace DigitalTwin.Core.Policies.Wear.Rules;

/// <summary>What to do in any state of a life.</summary>
internal interface IWearRules
{
    IReadOnlyList<Run> Runs { get; }

    /// <summary>The position in <see cref="Runs"/> of the run to make next.</summary>
    int Choose(double age, double progress);

    bool IsPmDue(double age, double progress, Run last);
}

/// <summary>One run, repeated until the wear reaches a threshold.</summary>
internal sealed class FixedRules(Run run, double threshold) : IWearRules
{
    public IReadOnlyList<Run> Runs { get; } = [run];

    public int Choose(double age, double progress) => 0;

    public bool IsPmDue(double age, double progress, Run last) => progress >= threshold;
}

/// <summary>The best run from each state of a lattice, and what running on from there costs beyond the long-run rate.</summary>
internal sealed class WearRules(WearLattice lattice, Run[] runs) : IWearRules
{
    /// <summary>Places a threshold to one part in 4,096 of a cell.</summary>
    private const int CellHalvings = 12;

    public WearLattice Lattice => lattice;

    public IReadOnlyList<Run> Runs => runs;

    /// <summary>The rate that time is valued at.</summary>
    public double CostRate { get; init; }

    /// <summary>What a failure is charged beyond its cost, to keep within the cap on its probability.</summary>
    public double Penalty { get; init; }

    /// <summary>
    /// By row and cell: the cost of the rest of the life, less its length times the cost rate. Rows are padded for <see cref="WearIncrement.Expect"/>.
    /// </summary>
    public double[][] Values { get; } = [.. Enumerable.Range(0, lattice.Rows).Select(_ => new double[lattice.Cells + 1 + Vector<double>.Count])];

    public short[][] Choices { get; } = [.. Enumerable.Range(0, lattice.Rows).Select(_ => new short[lattice.Cells + 1])];

    public int Choose(double age, double progress)
    {
        var (row, onward) = lattice.RowOf(age);
        return Choices[onward < 0.5 ? row : row + 1][(int)(lattice.CellOf(progress) + 0.5)];
    }

    public bool IsPmDue(double age, double progress, Run last)
    {
        var ((row, onward), cell) = (lattice.RowOf(age), lattice.CellOf(progress));
        double Along(double[] values) => double.Lerp(values[(int)cell], values[(int)cell + 1], cell - (int)cell);
        var runningOn = onward > 0 ? double.Lerp(Along(Values[row]), Along(Values[row + 1]), onward) : Along(Values[row]);
        return progress >= lattice.Limit || runningOn >= last.Preventive(CostRate);
    }

    /// <summary>
    /// The Bellman equation for one run: its own cost, then corrective maintenance if it has failed, else the cheaper of a PM and running on.
    /// </summary>
    /// <param name="landing">The row of the age at its end.</param>
    public double ValueOf(Run run, in Transition transition, int cell, (int Row, double Onward) landing)
    {
        var (preventive, values) = (run.Preventive(CostRate), Values[landing.Row]);
        var (after, atLimit) = (transition.Increment.Expect(values, cell, preventive), Math.Min(values[^1], preventive));
        if (landing.Onward > 0)
        {
            values = Values[landing.Row + 1];
            after += landing.Onward * (transition.Increment.Expect(values, cell, preventive) - after);
            atLimit += landing.Onward * (Math.Min(values[^1], preventive) - atLimit);
        }

        return run.Running(CostRate) + run.WornPrice * transition.WornTime + after + transition.Failure * (run.Corrective(CostRate) + Penalty - atLimit);
    }

    /// <summary>The progress from which a PM is due at an age, after a given run.</summary>
    public double Threshold(Func<double, double> ageAt, Run last)
    {
        // Downwards, because a life that is old and hardly worn may be due for other reasons than its wear.
        var cell = lattice.Cells;
        while (cell > 0 && IsDueAt(cell - Rounding.Slack))
        {
            cell--;
        }

        return lattice.ProgressAt(RunLookahead.FirstWhere(IsDueAt, cell, Math.Min(cell + 1.0, lattice.Cells), CellHalvings));

        bool IsDueAt(double position) => IsPmDue(ageAt(lattice.ProgressAt(position)), lattice.ProgressAt(position), last);
    }
}
