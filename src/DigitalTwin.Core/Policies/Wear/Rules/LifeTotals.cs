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
        var (lattice, cells) = (rules.Lattice, rules.Lattice.Cells);
        var (walk, counts) = (new LatticeWalk(rules, threshold), new CycleCounts[candidates.Length]);
        counts[rules.Choices[0][0]] = new CycleCounts(lattice.Lead / candidates[rules.Choices[0][0]].Run.RunningTime);
        for (var row = 0; row < lattice.Rows; row++)
        {
            var (chosen, landing, onward) = (-1, 0, 0.0);
            for (var cell = 0; cell <= cells; cell++)
            {
                if (Math.Abs(walk.Starts(row, cell)) < Rounding.Noise)
                {
                    continue;
                }

                var choice = rules.Choices[row][cell];
                var run = candidates[choice].Run;
                ref readonly var transition = ref candidates[choice].From[row * (cells + 1) + cell];
                (chosen, (landing, onward)) = (choice, choice == chosen ? (landing, onward) : lattice.Landing(row, run));
                var preventive = run.Preventive(rules.CostRate);
                var repeats = landing == row && cell < cells ? (1 - onward) * transition.Increment.Move(0) * walk.RunsOn(row, cell, preventive) : 0;
                var made = walk.Starts(row, cell) / Math.Max(Rounding.Noise, 1 - repeats);
                var runOn = walk.Spread(landing, cell, transition, made * (1 - onward), preventive)
                    + (onward > 0 ? walk.Spread(landing + 1, cell, transition, made * onward, preventive) : 0);
                var added = new CycleCounts(made, made * (1 - transition.Failure) - runOn, made * transition.Failure, made * transition.WornTime);
                counts[choice] = counts[choice].Plus(added);
            }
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
