using System.Numerics;
using System.Runtime.CompilerServices;

namespace DigitalTwin.Core.Policies.Wear.Rules;

/// <summary>The wear that a run adds, as a blend of two kernels.</summary>
/// <param name="Share">Of <paramref name="Upper"/>.</param>
internal readonly record struct WearIncrement(TransitionKernel Lower, TransitionKernel Upper, double Share)
{
    /// <summary>The cells from new to failed of the tabulated kernels; an empirical balance of accuracy against the time of a live decision.</summary>
    public const int Cells = 40;

    /// <summary>Column c has a mean of MeanUnit·(e^(c·MeanStep) - 1) cells: about 4% apart, from 0 to more than ten times the limit.</summary>
    private const int Means = 170;
    private const double MeanUnit = 0.5;
    private const double MeanStep = 0.04;

    /// <summary>Row r has a gamma scale of SmallestScale·e^(r·ScaleStep) cells: from below the steadiest life model to ten times the limit.</summary>
    private const int Scales = 72;
    private const double SmallestScale = 0.01;
    private const double ScaleStep = 0.15;

    /// <summary>Keeps a position just short of the last index, so that it has a neighbour to interpolate with.</summary>
    private const double LastIndexMargin = 1.0001;

    /// <summary>Counted in cells, kernels are the same for every machine. So they are constants, worked out when first needed.</summary>
    private static readonly TransitionKernel[]?[] Table = new TransitionKernel[Scales][];

    public int First => Math.Min(Lower.First, Upper.First);

    public int End => Math.Max(Lower.End, Upper.End);

    /// <summary>The tabulated gamma increment with these moments, in cells.</summary>
    public static WearIncrement Of(double mean, double variance) => At(Column(mean), Row(mean, variance));

    /// <summary><see cref="Of"/> and <see cref="Risk(double, double, int)"/> together, which share most of their work.</summary>
    /// <param name="doubt">The variance of the present wear, which adds to the risk alone.</param>
    public static (WearIncrement Increment, double Failure, double WornShare) WithRisk(double mean, double variance, double doubt, int room)
    {
        var (column, row) = (Column(mean), Row(mean, variance));
        var (failure, worn) = Risk(mean, column, doubt > 0 ? Row(mean, variance + doubt) : row, room);
        return (At(column, row), failure, worn);
    }

    /// <summary>The chance that such an increment uses up the room left, and the expected share of the run after it has.</summary>
    public static (double Failure, double WornShare) Risk(double mean, double variance, int room) => Risk(mean, Column(mean), Row(mean, variance), room);

    public double Move(int cells) => double.Lerp(Lower.Moves[cells], Upper.Moves[cells], Share);

    /// <summary>The chances of so many cells and of the next few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> MovesFrom(int cells)
    {
        var lower = new Vector<double>(Lower.Moves, cells);
        return lower + Share * (new Vector<double>(Upper.Moves, cells) - lower);
    }

    /// <summary>The mean of min(value, ceiling) over where the increment leads from a cell. Wear past the last cell counts as at it.</summary>
    /// <param name="values">By cell, with the last repeated for the length of a vector.</param>
    public double Expect(double[] values, int cell, double ceiling)
    {
        var room = values.Length - Vector<double>.Count - 1 - cell;
        var last = Math.Min(values[^1], ceiling);
        Vector<double> sum = default, cap = new(ceiling), offset = new(last);
        for (int move = First, end = Math.Min(End, room); move < end; move += Vector<double>.Count)
        {
            sum += MovesFrom(move) * (Vector.MinNative(new Vector<double>(values, cell + move), cap) - offset);
        }

        return last + Vector.Sum(sum);
    }

    private static WearIncrement At((int Index, double Share) column, double row)
    {
        var kernels = Kernels((int)(row + 0.5));
        return new(kernels[column.Index], kernels[column.Index + 1], column.Share);
    }

    private static (double Failure, double WornShare) Risk(double mean, (int Index, double Share) column, double row, int room)
    {
        var (steadier, rougher, onward) = (Kernels((int)row), Kernels((int)row + 1), row - (int)row);
        var (a, b, c, d) = (steadier[column.Index], steadier[column.Index + 1], rougher[column.Index], rougher[column.Index + 1]);
        double Blend(double[] a, double[] b, double[] c, double[] d) =>
            double.Lerp(double.Lerp(a[room], b[room], column.Share), double.Lerp(c[room], d[room], column.Share), onward);
        var (failure, worn) = (Blend(a.Reaches, b.Reaches, c.Reaches, d.Reaches), Blend(a.WornShare, b.WornShare, c.WornShare, d.WornShare));

        // What a run gains beyond the table's last mean, it gains worn.
        return (failure, column.Index < Means - 2 ? worn : 1 - (1 - worn) * Math.Min(1, MeanUnit * Math.Exp((Means - 1) * MeanStep) / mean));
    }

    /// <summary>Two threads that meet here work out the same row.</summary>
    private static TransitionKernel[] Kernels(int row) => Table[row] ??= Tabulate(row);

    private static TransitionKernel[] Tabulate(int row)
    {
        var means = Enumerable.Range(0, Means).Select(column => MeanUnit * (Math.Exp(column * MeanStep) - 1));
        return TransitionKernel.Series(SmallestScale * Math.Exp(row * ScaleStep), means, Cells);
    }

    private static (int Column, double Share) Column(double mean)
    {
        var position = Math.Min(Math.Log(1 + mean / MeanUnit) / MeanStep, Means - LastIndexMargin);
        return ((int)position, position - (int)position);
    }

    private static double Row(double mean, double variance) =>
        mean > 0 ? Math.Clamp(Math.Log(variance / (mean * SmallestScale)) / ScaleStep, 0, Scales - LastIndexMargin) : 0;
}
