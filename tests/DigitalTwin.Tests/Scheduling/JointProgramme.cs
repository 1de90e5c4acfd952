using DigitalTwin.Core.Policies.Wear;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace DigitalTwin.Tests.Scheduling;

/// <summary>
/// Two machines on one line as one Markov decision problem over both their wears, solved by relative value iteration. They are read together, a failure
/// is mended at that reading, and any maintenance then pays for one stop. It shares no code with the scheduler.
/// </summary>
internal sealed class JointProgramme(WearMachineOptions one, WearMachineOptions other, double stopCost)
{
    /// <summary>The sound states of one machine. The state after the last is failure.</summary>
    public const int Cells = 40;

    private readonly Matrix<double> _one = Moves(one);
    private readonly Matrix<double> _other = Moves(other).Transpose();

    /// <summary>A state stands for the wear nearest to this share of the limit.</summary>
    public static double WearAt(int cell) => cell / (Cells - 0.5);

    public double Best() => CostRate((_, _) => [(false, false), (true, false), (false, true), (true, true)]);

    /// <param name="choices">For a pair of states, which machines may be given a PM.</param>
    public double CostRate(Func<int, int, (bool One, bool Other)[]> choices)
    {
        var values = Matrix<double>.Build.Dense(Cells + 1, Cells + 1);
        while (true)
        {
            var running = _one * values * _other;
            double Value(int i, int j, (bool One, bool Other) pms)
            {
                var (renewsOne, renewsOther) = (pms.One || i == Cells, pms.Other || j == Cells);
                return (renewsOne ? Cost(one, i) : 0) + (renewsOther ? Cost(other, j) : 0) + (renewsOne || renewsOther ? stopCost : 0)
                    + running[renewsOne ? 0 : i, renewsOther ? 0 : j];
            }

            var gains = Matrix<double>.Build.Dense(Cells + 1, Cells + 1, (i, j) => choices(i, j).Min(pms => Value(i, j, pms)) - values[i, j]);
            var (least, most) = (gains.Enumerate().Min(), gains.Enumerate().Max());
            if (most - least < 1e-4 * most)
            {
                return most / one.Inspection.Interval!.Value;
            }

            // A part of each step keeps steady lives from making the iteration cycle.
            values += 0.8 * (gains - gains[0, 0]);
        }
    }

    private static double Cost(WearMachineOptions machine, int cell) => (cell == Cells ? machine.Maintenance.Corrective : machine.Maintenance.Preventive).Cost;

    private static Matrix<double> Moves(WearMachineOptions machine)
    {
        var gain = new Gamma(machine.Wear.ShapeRate!.Value * machine.Inspection.Interval!.Value, machine.Wear.Limit / machine.Wear.Scale!.Value);
        double Below(double cells) => cells <= 0 ? 0 : gain.CumulativeDistribution(cells / (Cells - 0.5));
        return Matrix<double>.Build.Dense(Cells + 1, Cells + 1, (from, to) => (to == Cells ? 1 : Below(to - from + 0.5)) - Below(to - from - 0.5));
    }
}
