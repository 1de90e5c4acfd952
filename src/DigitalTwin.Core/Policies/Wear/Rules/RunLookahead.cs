using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Forecasting;

namespace DigitalTwin.Core.Policies.Wear.Rules;

/// <summary>
/// One more run as the twin sees it now: with the curve, this life's pace, and the uncertainty of the wear and the parameters.
/// Each figure can be asked for at another present wear, which is how a threshold is found.
/// </summary>
/// <param name="risk">By the present progress, where it is not just that of the increment reaching the limit.</param>
internal sealed class RunLookahead(Run run, ShiftedGamma increment, double limit, Func<double, double>? risk = null)
{
    /// <summary>As a share of the limit. It keeps a cell from having no width at failure.</summary>
    private const double LeastRoom = 1e-6;

    /// <summary>Enough for nearly five digits of the range, which is finer than a sensor reads.</summary>
    private const int UsualHalvings = 16;

    public Run Run => run;

    public static RunLookahead Of(Run run, WearBelief belief, double limit) => new(run, belief.Increment(run.RunningTime), limit);

    /// <summary>By bisection, the least point between two at which a rising test holds; the upper if it holds nowhere.</summary>
    public static double FirstWhere(Func<double, bool> holds, double lower, double upper, int halvings = UsualHalvings)
    {
        for (var halving = 0; halving < halvings; halving++)
        {
            (lower, upper) = holds((lower + upper) / 2) ? (lower, (lower + upper) / 2) : ((lower + upper) / 2, upper);
        }

        return upper;
    }

    public double Failure(double progress) => risk?.Invoke(progress) ?? increment.Reaches(limit - progress);

    /// <summary>What the run's failures are expected to cost, beyond a PM at its end.</summary>
    public double FailureCost(double progress, double costRate, double penalty = 0)
    {
        var failure = Failure(progress);
        return failure * (run.Corrective(costRate) + penalty - run.Preventive(costRate) + run.WornPrice * WornTimeIfFailed(progress));
    }

    /// <summary>The cost of the run and of the best rules after it, beyond the long-run rate.</summary>
    public double Value(WearRules rules, double age, double progress)
    {
        var (lattice, failure) = (rules.Lattice, Failure(progress));
        var moves = WearIncrement.Of(Math.Max(0, increment.Mean) / lattice.CellWidth, Math.Pow(increment.Deviation / lattice.CellWidth, 2));
        var transition = new Transition(moves, failure, failure * WornTimeIfFailed(progress));
        var (cell, landing) = (Math.Min(lattice.CellOf(progress), lattice.Cells - Rounding.Slack), lattice.RowOf(age + run.RunningTime));
        return double.Lerp(rules.ValueOf(run, transition, (int)cell, landing), rules.ValueOf(run, transition, (int)cell + 1, landing), cell - (int)cell);
    }

    /// <summary>The share of a run spent worn depends on wear's proportions alone, so the room left is scaled to half of the tabulated grid.</summary>
    private double WornTimeIfFailed(double progress)
    {
        const int Room = WearIncrement.Cells / 2;
        var cell = Math.Max(limit - progress, LeastRoom * limit) / Room;
        var (failure, worn) = WearIncrement.Risk(Math.Max(0, increment.Mean) / cell, Math.Pow(increment.Deviation / cell, 2), Room);
        return failure > Rounding.Noise ? run.RunningTime * worn / failure : 0;
    }
}
