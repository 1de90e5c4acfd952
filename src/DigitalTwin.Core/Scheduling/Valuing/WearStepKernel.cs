using System.Numerics;
using System.Runtime.CompilerServices;
using DigitalTwin.Core.Numerics;
using DigitalTwin.Core.Policies.Wear.Rules;

namespace DigitalTwin.Core.Scheduling.Valuing;

/// <summary>One stretch of running on a lattice of wear, whose last node is just short of failure. Wear is counted in cells.</summary>
/// <remarks>A schedule is made only once a minute, so its inner loops are optimised from the first call, and not once they have proved hot.</remarks>
internal sealed class WearStepKernel
{
    /// <summary>The wear that is shared out to the last node lies a third of a cell below it on average.</summary>
    private const double LastRoom = 1.0 / 3;

    /// <summary>Rarer moves are counted as going to the last node, which changes no cost by more than this share of a PM's.</summary>
    private const double Negligible = 1e-5;

    private readonly int _cells;
    private readonly int _reach;
    private readonly TransitionKernel _kernel;

    /// <param name="mean">Of the wear gained. It is above 0.</param>
    /// <param name="restart">The wear that a machine which fails has gained again by the end.</param>
    public WearStepKernel(int cells, double mean, double scale, double restart)
    {
        (_cells, _kernel, Restart) = (cells, TransitionKernel.Of(mean / scale, scale, cells), Math.Min(restart, cells - 1));
        _reach = Math.Max(1, Math.Min(_kernel.End, Array.FindLastIndex(_kernel.Reaches, chance => chance > Negligible) + 2));
        Failures = [.. _kernel.Reaches.Reverse()];
        Failures[cells] = IncompleteGamma.Upper(mean / scale, LastRoom / scale);
    }

    /// <summary>The probability of failing, from each node.</summary>
    public double[] Failures { get; }

    public double Restart { get; }

    /// <summary>The probability of moving on by each number of cells.</summary>
    public ReadOnlySpan<double> Moves => _kernel.Moves.AsSpan(0, _reach);

    /// <summary>Two vectors at a time keep the processor busy.</summary>
    private static int Block => 2 * Vector<double>.Count;

    /// <summary>The two spans may be the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Back(ReadOnlySpan<double> after, Span<double> before, double failureCost)
    {
        // Counted from the last node's value, all beyond the lattice adds nothing, so the sum needs no bounds.
        var (last, node) = (after[_cells], (int)Restart);
        var failed = failureCost + double.Lerp(after[node], after[node + 1], Restart - node) - last;
        Span<double> padded = stackalloc double[2 * _cells + Block], sums = stackalloc double[_cells + Block];
        for (var cell = 0; cell < _cells; cell++)
        {
            padded[cell] = after[cell] - last;
        }

        Convolve(padded, 1, sums);
        for (var cell = 0; cell <= _cells; cell++)
        {
            before[cell] = last + sums[cell] + Failures[cell] * failed;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(Span<double> shares, bool keepsFailed)
    {
        Span<double> padded = stackalloc double[2 * _cells + Block], sums = stackalloc double[_cells + Block];
        shares[.._cells].CopyTo(padded[_cells..]);
        double left = 0, failed = 0;
        for (var cell = 0; cell <= _cells; cell++)
        {
            (left, failed) = (left + shares[cell], failed + shares[cell] * Failures[cell]);
        }

        Convolve(padded, -1, sums);
        for (var cell = 0; cell < _cells; cell++)
        {
            left -= shares[cell] = sums[cell];
        }

        shares[_cells] = Math.Max(0, left - failed);
        var (node, renewed) = ((int)Restart, keepsFailed ? failed : 0);
        shares[node] += renewed * (node + 1 - Restart);
        shares[node + 1] += renewed * (Restart - node);
    }

    /// <summary>sums[i] = Σ moves[m]·x[i + direction·m], where x is zero outside the lattice. Nearly all of the scheduler's time is spent here.</summary>
    /// <param name="padded">The zeros come after x for a direction of 1, and before it for -1.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convolve(ReadOnlySpan<double> padded, int direction, Span<double> sums)
    {
        var moves = Moves;
        for (var cell = 0; cell < _cells; cell += Block)
        {
            Vector<double> lower = default, upper = default;
            var (origin, end) = direction > 0 ? (cell, _cells - cell) : (_cells + cell, cell + Block);
            for (var move = _kernel.First; move < end && move < moves.Length; move++)
            {
                var (chance, from) = (new Vector<double>(moves[move]), origin + direction * move);
                var block = padded.Slice(from, Block);
                lower += chance * new Vector<double>(block);
                upper += chance * new Vector<double>(block[Vector<double>.Count..]);
            }

            lower.CopyTo(sums[cell..]);
            upper.CopyTo(sums[(cell + Vector<double>.Count)..]);
        }
    }
}
