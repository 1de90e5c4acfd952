using System.Runtime.CompilerServices;
using DigitalTwin.Core.Numerics;
using DigitalTwin.Core.Policies;

namespace DigitalTwin.Core.Scheduling.Valuing;

/// <summary>
/// Gamma wear on a lattice. A failure is mended at once, outside the schedule. The present wear is placed by its distance from the threshold, so that
/// with a crew always at hand the chain does just what the policy would, whatever else that knows.
/// </summary>
internal sealed class WearChain : IDeterioration
{
    /// <summary>The lattice has this many cells for each deviation of a life's wear, within the bounds below: an empirical balance against time.</summary>
    private const double CellsPerDeviation = 7;
    private const int FewestCells = 40;
    private const int MostCells = 96;

    /// <summary>A step has one failure at most, so a longer one than this share of a life is taken in parts.</summary>
    private const double LongestStep = 0.5;
    private const int MostParts = 32;

    /// <summary>Steps that differ by less than this share, or that are shorter than this share of a cell, use one kernel.</summary>
    private const double StepRounding = 0.01;

    /// <summary>Of the long-run cost rate, as a share of the most that it could be.</summary>
    private const double Accuracy = 1e-5;

    private readonly PmNeed _need;
    private readonly WearCourse _wear;
    private readonly int _cells;
    private readonly double _failureCost;
    private readonly double _threshold;
    private readonly double _position;
    private readonly (double Hours, StopPrice Stop) _usual;
    private readonly Dictionary<long, WearStepKernel> _kernels = [];
    private readonly (WearStepKernel? Kernel, int Parts)[] _steps;

    /// <param name="dueIn">The need's, as of now.</param>
    /// <param name="steps">The running hours of each step.</param>
    /// <param name="stop">The price of a stop after so many running hours without a chance.</param>
    public WearChain(PmNeed need, double dueIn, double[] steps, Func<double, StopPrice> stop)
    {
        (_need, _wear) = (need, need.Wear!);
        _cells = (int)Math.Clamp(CellsPerDeviation / Math.Sqrt(_wear.Scale), FewestCells, MostCells);
        _steps = Array.ConvertAll(steps, Split);

        var alone = Stationary(Math.Min(_wear.Interval, LongestStep * need.Cycle), _wear.FailureCost, need.PmCost, default);
        _threshold = Crossing(Array.ConvertAll(alone, passing => passing - need.PmCost));
        _position = Math.Clamp(_threshold - dueIn / CellHours, 0, _cells);

        // A PM is likelier to fall due in a long step than in a short one, so the usual step is weighted by length.
        var usual = Math.Min(LongestStep * need.Cycle, Math.Max(_wear.Interval, steps.Sum(hours => hours * hours) / Math.Max(steps.Sum(), _wear.Interval)));
        _usual = (usual, stop(usual));
        _failureCost = _wear.FailureCost + _usual.Stop.Cost;
    }

    public int States => _cells + 1;

    private double CellHours => _need.Cycle / _cells;

    public int Renewed(int chance) => 0;

    public void Start(Span<double> shares)
    {
        var node = Math.Min((int)_position, _cells - 1);
        shares.Clear();
        (shares[node], shares[node + 1]) = (node + 1 - _position, _position - node);
    }

    public double[] End(double price) => Array.ConvertAll(
        Stationary(_usual.Hours, _failureCost, _need.PmCost + price, _usual.Stop), passing => _usual.Stop.Least(passing, _need.PmCost + price));

    public void Back(int step, ReadOnlySpan<double> after, Span<double> before)
    {
        after.CopyTo(before);
        for (var part = 0; part < _steps[step].Parts; part++)
        {
            _steps[step].Kernel!.Back(before, before, _failureCost);
        }
    }

    public void Forward(int step, Span<double> shares, bool keepsFailed)
    {
        for (var part = 0; part < _steps[step].Parts; part++)
        {
            _steps[step].Kernel!.Forward(shares, keepsFailed);
        }
    }

    public double? Lead(ReadOnlySpan<double> gains) => (_threshold - Crossing(gains)) * CellHours;

    /// <summary>The wear from which a gain is positive; the limit if it never is.</summary>
    private double Crossing(ReadOnlySpan<double> gains)
    {
        var node = _cells;
        while (node >= 0 && gains[node] > 0)
        {
            node--;
        }

        return node < 0 ? 0 : node == _cells ? _cells : node + gains[node] / (gains[node] - gains[node + 1]);
    }

    private (WearStepKernel?, int) Split(double hours)
    {
        var parts = hours < StepRounding * CellHours ? 0 : (int)Math.Min(MostParts, Math.Ceiling(hours / (LongestStep * _need.Cycle)));
        return (parts == 0 ? null : Kernel(hours / parts), parts);
    }

    /// <summary>A failure comes half way on average, and is found half an interval later.</summary>
    private WearStepKernel Kernel(double hours)
    {
        var key = (long)Math.Round(Math.Log(hours) / StepRounding);
        return _kernels.GetValueOrDefault(key)
            ?? (_kernels[key] = new WearStepKernel(_cells, hours / CellHours, _wear.Scale * _cells, Math.Max(0, hours - _wear.Interval) / 2 / CellHours));
    }

    /// <summary>
    /// The cost of passing a chance at each wear, beyond the long-run rate, where chances come evenly for ever. Wear only rises, so for a trial rate one
    /// backward sweep gives all of them, and the true rate is the one at which a new machine's is zero (Ross, "Applied Probability Models with
    /// Optimization Applications", chapter 7).
    /// </summary>
    private double[] Stationary(double hours, double failureCost, double pmCost, StopPrice stop)
    {
        var kernel = Kernel(hours);
        var (passing, values) = (new double[States], new double[States]);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        double Sweep(double rate)
        {
            var moves = kernel.Moves;
            var failed = failureCost + rate * kernel.Restart * CellHours;
            for (var cell = _cells; cell >= 0; cell--)
            {
                var stays = cell == _cells ? 1 - kernel.Failures[cell] : moves[0];
                var (known, toLast) = (kernel.Failures[cell] * failed - rate * hours, 1 - kernel.Failures[cell] - stays);
                for (int move = 1, end = Math.Min(moves.Length, _cells - cell); move < end; move++)
                {
                    known += moves[move] * values[cell + move];
                    toLast -= moves[move];
                }

                // A node that is not left is met again, where each way of choosing gives a linear equation. The least solution is the true one.
                known += cell == _cells ? 0 : toLast * values[_cells];
                var (never, ifFree) = (known / Math.Max(1 - stays, double.Epsilon), (known + stays * stop.Free * pmCost) / (1 - stays * (1 - stop.Free)));
                passing[cell] = Math.Min(known + stays * (pmCost + (1 - stop.Free) * stop.Cost), stop.Free > 0 ? Math.Min(never, ifFree) : never);
                values[cell] = stop.Least(passing[cell], pmCost);
            }

            return passing[0];
        }

        // No rule costs more than running to failure, which takes a life or so.
        var most = 2 * failureCost / _need.Cycle;
        Sweep(most * RootSearch.OfRising(share => -Sweep(share * most), 0, 1, Accuracy));
        return passing;
    }
}
