namespace DigitalTwin.Core.Policies.Wear.Rules;

/// <summary>The expected cost, calendar time and failures of one life.</summary>
internal sealed record LifeTotals(WearCostBreakdown Cost, double Duration, double Failures)
{
    public double CostRate => Cost.Total / Duration;

    /// <summary>The parts of <see cref="CostRate"/>.</summary>
    public WearCostBreakdown Breakdown => Cost.Times(1 / Duration);

    /// <summary>Policy evaluation: follows a new machine forward through the lattice, counting how often each run is made and how it ends.</summary>
    /// <param name="threshold">The progress from which a PM is done, in place of the rules' own choice.</param>
    public static LifeTotals Of(WearRules rules, RunTransitions[] candidates, double? threshold = null)
    {
        var (lattice, width) = (rules.Lattice, rules.Lattice.Cells + 1);
        var (starts, counts) = (new double[lattice.Rows * width], new CycleCounts[candidates.Length]);
        starts[0] = 1;
        counts[rules.Choices[0][0]] = new CycleCounts(lattice.Lead / candidates[rules.Choices[0][0]].Run.RunningTime);

        // A node stands for the wear within half a cell of it, so a threshold cuts it in proportion.
        var edge = threshold is not { } level ? double.NaN : level >= lattice.Limit ? width : lattice.CellOf(level) + 0.5;
        double RunsOn(int row, int cell, double preventive) =>
            threshold is null ? (rules.Values[row][cell] < preventive ? 1 : 0) : Math.Clamp(edge - cell, 0, 1);

        double Spread(int row, int cell, in Transition transition, double chance, double preventive)
        {
            double sound = 1 - transition.Failure, onward = 0;
            for (int move = transition.Increment.First, end = Math.Min(transition.Increment.End, lattice.Cells - cell); move < end; move++)
            {
                var moved = transition.Increment.Move(move);
                var running = chance * moved * RunsOn(row, cell + move, preventive);
                starts[row * width + cell + move] += running;
                (sound, onward) = (sound - moved, onward + running);
            }

            var atLimit = chance * sound * RunsOn(row, lattice.Cells, preventive);
            starts[row * width + lattice.Cells] += atLimit;
            return onward + atLimit;
        }

        for (var state = 0; state < starts.Length; state++)
        {
            if (Math.Abs(starts[state]) < Rounding.Noise)
            {
                continue;
            }

            var (row, cell) = Math.DivRem(state, width);
            var choice = rules.Choices[row][cell];
            var (run, transition) = (candidates[choice].Run, candidates[choice].From[state]);
            var ((landing, onward), preventive) = (lattice.Landing(row, run), run.Preventive(rules.CostRate));
            var repeats = landing == row && cell < lattice.Cells ? (1 - onward) * transition.Increment.Move(0) * RunsOn(row, cell, preventive) : 0;
            var made = starts[state] / Math.Max(Rounding.Noise, 1 - repeats);
            var runOn = Spread(landing, cell, transition, made * (1 - onward), preventive)
                + (onward > 0 ? Spread(landing + 1, cell, transition, made * onward, preventive) : 0);
            var added = new CycleCounts(made, made * (1 - transition.Failure) - runOn, made * transition.Failure, made * transition.WornTime);
            counts[choice] = counts[choice].Plus(added);
        }

        return counts.Zip(candidates, (ofWear, option) => (Counts: option.Run.WithControlCounts(ofWear), option.Run.Costs)).Aggregate(
            new LifeTotals(default, 0, 0),
            (sum, part) => new(
                sum.Cost.Plus(part.Costs.Cost(part.Counts)),
                sum.Duration + part.Costs.Duration(part.Counts),
                Math.Clamp(sum.Failures + part.Counts.Failures, 0, 1)));
    }

    /// <summary>Of one run, repeated until the wear reaches a threshold.</summary>
    public static LifeTotals Of(WearLattice lattice, RunTransitions run, double threshold) => Of(new WearRules(lattice, [run.Run]), [run], threshold);
}
