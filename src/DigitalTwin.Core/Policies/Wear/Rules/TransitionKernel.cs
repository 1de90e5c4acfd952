using System.Numerics;
using DigitalTwin.Core.Numerics;

namespace DigitalTwin.Core.Policies.Wear.Rules;

/// <summary>A gamma increment of wear on a grid. All wear is counted in cells of that grid.</summary>
internal sealed class TransitionKernel
{
    /// <summary>Less likely moves are left out of the sums, which makes most kernels short.</summary>
    private const double Negligible = 1e-10;

    /// <summary>
    /// The root of a gamma variable has a deviation of a half, so once the root of the shape is this far past that of a level, the level is passed for
    /// certain.
    /// </summary>
    private const double CertainBeyond = 6;

    /// <summary>The first step of the integral, where the deviation is 0; an empirical choice.</summary>
    private const double LeastShapeStep = 0.3;

    /// <summary>A level this many standard deviations below the mean is reached for certain: a normal tail there is 3e-14.</summary>
    private const double SureDeviations = 7.5;

    /// <summary>A chance that vanishes beside 1 in a double.</summary>
    private const double LostInRounding = 1e-15;

    private TransitionKernel(double shape, double scale, double[] reaches, double[] wornShare)
    {
        (Reaches, WornShare) = (reaches, wornShare);

        // The weight of a node's linear interpolant is the second difference of E(increment - y)+ = (mean - y)·Q(a, y/θ) + θ·(y/θ)^a e^(-y/θ)/Γ(a).
        var logGamma = shape > 0 ? IncompleteGamma.LogGamma(shape) : double.PositiveInfinity;
        double Beyond(int y) => y <= 0
            ? shape * scale - y
            : (shape * scale - y) * reaches[y] + scale * Math.Exp(shape * Math.Log(y / scale) - y / scale - logGamma);

        Moves = new double[reaches.Length + Vector<double>.Count];
        var (before, here) = (Beyond(-1), Beyond(0));
        for (var cell = 0; cell < reaches.Length - 1; cell++)
        {
            var after = Beyond(cell + 1);
            Moves[cell] = Math.Max(0, before - 2 * here + after);
            (before, here) = (here, after);
        }

        (First, End) = (Math.Max(0, Array.FindIndex(Moves, move => move > Negligible)), Array.FindLastIndex(Moves, move => move > Negligible) + 1);
    }

    /// <summary>The chance of moving on by each number of cells. An increment between two nodes is shared between them, which keeps its mean.</summary>
    public double[] Moves { get; }

    /// <summary>With <see cref="End"/>, the part of <see cref="Moves"/> that is not negligible.</summary>
    public int First { get; }

    public int End { get; }

    /// <summary>The chance of gaining at least each number of cells.</summary>
    public double[] Reaches { get; }

    /// <summary>The expected share of the run that is spent beyond each number of cells.</summary>
    public double[] WornShare { get; }

    /// <summary>
    /// The kernels of one scale and rising means. The time beyond a level is the integral of the chance of reaching it,
    /// so each builds on the last.
    /// </summary>
    public static TransitionKernel[] Series(double scale, IEnumerable<double> means, int cells)
    {
        var (shape, reaches, beyond) = (0.0, Reaching(0, scale, cells), new double[cells + 1]);
        var certain = Math.Pow(Math.Sqrt(cells / scale) + CertainBeyond, 2);
        var kernels = new List<TransitionKernel>();
        foreach (var target in means.Select(mean => mean / scale))
        {
            // Simpson's rule, in steps of no more than a standard deviation.
            while (shape < target)
            {
                var next = shape > certain ? target : Math.Min(target, shape + LeastShapeStep + Math.Sqrt(shape));
                var (middle, end) = (Reaching((shape + next) / 2, scale, cells), Reaching(next, scale, cells));
                for (var cell = 0; cell <= cells; cell++)
                {
                    beyond[cell] += (next - shape) * (reaches[cell] + 4 * middle[cell] + end[cell]) / 6;
                }

                (shape, reaches) = (next, end);
            }

            kernels.Add(new TransitionKernel(target, scale, reaches, target > 0 ? Array.ConvertAll(beyond, time => time / target) : reaches));
        }

        return [.. kernels];
    }

    /// <summary>A kernel for which the time worn is not wanted.</summary>
    public static TransitionKernel Of(double shape, double scale, int cells) => new(shape, scale, Reaching(shape, scale, cells), []);

    private static double[] Reaching(double shape, double scale, int cells)
    {
        var chances = new double[cells + 1];
        var sure = (int)Math.Clamp(scale * (shape - SureDeviations * Math.Sqrt(shape)), 0, cells);
        Array.Fill(chances, 1, 0, sure + 1);
        for (var cell = sure + 1; cell <= cells && chances[cell - 1] > LostInRounding; cell++)
        {
            chances[cell] = IncompleteGamma.Upper(shape, cell / scale);
        }

        return chances;
    }
}
