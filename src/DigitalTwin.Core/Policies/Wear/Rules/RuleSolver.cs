namespace DigitalTwin.Core.Policies.Wear.Rules;

/// <summary>
/// The decision rules with the lowest long-run cost: an average-cost semi-Markov decision problem, priced by <see cref="WearCostModel"/>. Age and wear
/// only rise, so at a trial cost rate one sweep of backward induction values every state. The rules that it finds have a lower cost rate, which is the
/// next trial (Dinkelbach's method). A cap on failures is met by Lagrangian relaxation.
/// </summary>
/// <remarks>
/// The papers fix one lot size for the whole life, so they have no equation for this. Its Bellman equation is <see cref="WearRules.ValueOf"/>.
/// </remarks>
internal sealed class RuleSolver(WearLattice lattice, RunTransitions[] candidates)
{
    /// <summary>A safeguard for both Dinkelbach's method and the bisection.</summary>
    private const int MostRounds = 30;

    /// <summary>
    /// The penalty starts at the cost of a life, and grows by this factor up to <see cref="MostRaises"/> times: ten million lives' cost in all.
    /// </summary>
    private const double PenaltyGrowth = 6;
    private const int MostRaises = 9;

    /// <summary>Cost is flat near the best penalty, which is so needed only to this multiple of the root of the tolerance; an empirical choice.</summary>
    private const double PenaltyTolerance = 3;

    /// <summary>Gives the penalty something to grow from where nothing costs anything.</summary>
    private const double LeastPenalty = 1e-9;

    private WearRules? _swept;

    /// <param name="costRate">A first guess.</param>
    /// <param name="cap">The highest allowed probability that a life ends in failure. Where none meets it, the safest rules are returned.</param>
    /// <param name="tolerance">The relative change of the cost rate at which the search ends.</param>
    public (WearRules Rules, LifeTotals Totals) Solve(double costRate, double? cap, double tolerance)
    {
        var free = Solve(costRate, 0, 0, tolerance);
        if (cap is not { } highest || free.Totals.Failures <= highest)
        {
            return free;
        }

        // A failure is charged more and more until the cap is met, and the least such charge is then closed in on.
        var (low, high) = (0.0, Math.Max(free.Totals.Cost.Total, LeastPenalty));
        var safe = Solve(free.Totals.CostRate, high, highest, tolerance);
        for (var round = 0; round < MostRaises && safe.Totals.Failures > highest; round++)
        {
            (low, high) = (high, PenaltyGrowth * high);
            safe = Solve(safe.Totals.CostRate, high, Math.Max(highest, safe.Totals.Failures), tolerance);
        }

        for (var round = 0; round < MostRounds && safe.Totals.Failures <= highest && high - low > PenaltyTolerance * Math.Sqrt(tolerance) * high; round++)
        {
            var trial = Solve(safe.Totals.CostRate, (low + high) / 2, highest, tolerance);
            (low, high, safe) = trial.Totals.Failures <= highest ? (low, (low + high) / 2, trial) : ((low + high) / 2, high, safe);
        }

        return safe;
    }

    /// <summary>Whether any rules cost less than this rate, which is so if a new life is worth starting at it. That takes one sweep, and no more.</summary>
    public bool CanBeat(double costRate)
    {
        _swept = Swept(costRate, penalty: 0);
        var first = candidates[_swept.Choices[0][0]].Run;
        return _swept.Values[0][0] + lattice.Lead / first.RunningTime * first.Running(costRate) < 0;
    }

    private (WearRules Rules, LifeTotals Totals) Solve(double costRate, double penalty, double allowed, double tolerance)
    {
        for (var round = 1; ; round++)
        {
            var rules = (_swept?.CostRate, _swept?.Penalty) == (costRate, penalty) ? _swept! : Swept(costRate, penalty);
            var totals = LifeTotals.Of(rules, candidates);
            var next = (totals.Cost.Total + penalty * (totals.Failures - allowed)) / totals.Duration;
            if (Math.Abs(next - rules.CostRate) <= tolerance * Math.Abs(next) || round == MostRounds)
            {
                return (rules, totals);
            }

            costRate = next;
        }
    }

    private WearRules Swept(double costRate, double penalty)
    {
        var rules = new WearRules(lattice, Array.ConvertAll(candidates, option => option.Run)) { CostRate = costRate, Penalty = penalty };
        for (var row = lattice.Rows - 1; row >= 0; row--)
        {
            Sweep(rules, row);
        }

        ChooseLead(rules);
        return rules;
    }

    /// <summary>A life that reads flat at first repeats its first run until the onset, so that run must be cheap as well as safe.</summary>
    private void ChooseLead(WearRules rules)
    {
        double Value(Run run, in Transition transition) =>
            lattice.Lead / run.RunningTime * run.Running(rules.CostRate) + rules.ValueOf(run, transition, 0, lattice.Landing(0, run));
        if (lattice.Lead > 0)
        {
            rules.Choices[0][0] = (short)candidates.Index().MinBy(option => Value(option.Item.Run, option.Item.From[0])).Index;
        }
    }

    private void Sweep(WearRules rules, int row)
    {
        var values = rules.Values[row];
        var landings = Array.ConvertAll(candidates, option => lattice.Landing(row, option.Run));
        Array.Fill(values, double.PositiveInfinity);
        for (var cell = lattice.Cells; cell >= 0; cell--)
        {
            var (least, choice) = (double.PositiveInfinity, 0);
            for (var option = 0; option < candidates.Length; option++)
            {
                var run = candidates[option].Run;
                ref readonly var transition = ref candidates[option].From[row * (lattice.Cells + 1) + cell];
                var value = rules.ValueOf(run, transition, cell, landings[option]);

                // A run may end in the state that it began in, which so far counts as a PM. If running on is better, the run repeats until it leaves.
                var preventive = run.Preventive(rules.CostRate);
                if (landings[option].Row == row && value < preventive && cell < lattice.Cells)
                {
                    var stays = (1 - landings[option].Onward) * transition.Increment.Move(0);
                    value = preventive + (value - preventive) / Math.Max(Rounding.Noise, 1 - stays);
                }

                (least, choice) = value < least ? (value, option) : (least, choice);
            }

            values.AsSpan(cell, cell == lattice.Cells ? values.Length - cell : 1).Fill(least);
            rules.Choices[row][cell] = (short)choice;
        }
    }
}
