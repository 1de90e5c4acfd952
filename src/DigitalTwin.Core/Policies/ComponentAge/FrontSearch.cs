namespace DigitalTwin.Core.Policies.ComponentAge;

/// <summary>The plans that no other beats on both cost and profit, from the cheapest. Empty if no plan makes anything.</summary>
internal sealed record Front(IReadOnlyList<AgePlan> Points, bool IsExact);

/// <summary>
/// Finds the front by adding one component at a time and sieving after each. That is exact. Where it would take too long,
/// the components still to come are taken to be as in a good plan, and each step is thinned.
/// </summary>
internal static class FrontSearch
{
    /// <summary>In comparisons; about a second.</summary>
    public const double UsualBudget = 6e7;

    /// <summary>Making and sorting a candidate takes as long as this many comparisons.</summary>
    private const double CandidateWork = 15;

    private const int ThinnedSize = 300;

    /// <summary>Another round of narrowing is worth it while the last kept less than this share of the choices.</summary>
    private const double WorthAnotherRound = 0.95;

    public static Front Run(AgeProblem problem, double budget = UsualBudget)
    {
        List<Candidate>[] choices = [.. problem.Machine.Components.Select(component => WorkingChoices(problem, component))];
        if (choices.Any(list => list.Count == 0))
        {
            return new Front([], IsExact: true);
        }

        var exact = Exact(problem, choices, new Sieve(problem, budget));
        var plans = (exact ?? Approximate(problem, choices)).Select(whole => problem.Evaluate(Lives(whole)));
        var points = new List<AgePlan>();
        foreach (var plan in plans.OrderBy(plan => plan.TotalCost).ThenByDescending(plan => plan.Profit))
        {
            if (points.Count == 0 || plan.Profit > points[^1].Profit)
            {
                points.Add(plan);
            }
        }

        return new Front(points, exact is not null);
    }

    private static List<Candidate> WorkingChoices(AgeProblem problem, ComponentOptions component) =>
    [
        .. problem.Choices(component)
            .Select(life => new Candidate(problem.EffectOf(component, life), life))
            .Where(each => problem.Works(each.Effect)),
    ];

    /// <summary>Null if the budget runs out. The choices are narrowed in place.</summary>
    private static List<Candidate>? Exact(AgeProblem problem, List<Candidate>[] choices, Sieve sieve)
    {
        // Dropping one component's choices narrows the box for the others, so this goes round while it helps.
        var ranges = choices.Select(Sieve.Range).ToArray();
        for (var before = int.MaxValue; choices.Sum(list => list.Count) is var count && count < WorthAnotherRound * before; before = count)
        {
            for (var index = 0; index < choices.Length; index++)
            {
                var kept = sieve.Run(choices[index], ranges.Where((_, other) => other != index));
                if (sieve.IsSpent)
                {
                    return null;
                }

                (choices[index], ranges[index]) = (kept, Sieve.Range(kept));
            }
        }

        var partial = choices[0];
        for (var index = 1; index < choices.Length && !sieve.IsSpent; index++)
        {
            sieve.Spend(CandidateWork * partial.Count * choices[index].Count);
            partial = sieve.IsSpent ? [] : sieve.Run(Extend(problem, partial, choices[index]), ranges.Skip(index + 1));
        }

        return sieve.IsSpent ? null : partial;
    }

    /// <summary>Once around each of the cheapest, the most productive and the best balanced plan.</summary>
    private static List<Candidate> Approximate(AgeProblem problem, List<Candidate>[] choices)
    {
        var sieve = new Sieve(problem, double.PositiveInfinity);
        var found = new List<Candidate>();
        foreach (var (perCost, perItem) in new[] { (1.0, 0.0), (0.0, 1.0), (1.0, problem.Machine.Costs.Margin) })
        {
            var anchor = Climb(problem, choices, perCost, perItem);
            var fixedAt = anchor.Select(each => (each.Effect with { Cost = 0 }, each.Effect with { Cost = 0 })).ToArray();
            List<Candidate> Own(int index) =>
                Thinning.Evenly(sieve.Run(choices[index], fixedAt.Where((_, other) => other != index)), ThinnedSize / 3);

            var partial = Own(0);
            for (var index = 1; index < choices.Length; index++)
            {
                partial = Thinning.Evenly(sieve.Run(Extend(problem, partial, Own(index)), fixedAt.Skip(index + 1)), ThinnedSize);
            }

            found.AddRange(partial);
            found.AddRange(anchor.Skip(1).Aggregate(new List<Candidate> { anchor[0] }, (whole, next) => Extend(problem, whole, [next])));
        }

        return found;
    }

    /// <summary>Improves one component at a time until none can be.</summary>
    private static Candidate[] Climb(AgeProblem problem, List<Candidate>[] choices, double perCost, double perItem)
    {
        const int MostRounds = 20;
        double Worth((double Cost, double Good) outcome) => perItem * outcome.Good - perCost * outcome.Cost;

        var plan = new Candidate[choices.Length];
        for (var (round, hasMoved) = (0, true); hasMoved && round < MostRounds; round++)
        {
            hasMoved = false;
            for (var index = 0; index < plan.Length; index++)
            {
                var others = plan.Where((each, other) => each is not null && other != index)
                    .Aggregate(Effect.None, (all, each) => all.With(each.Effect));
                var best = choices[index].MaxBy(each => Worth(problem.Outcome(each.Effect.With(others))))!;
                (hasMoved, plan[index]) = (hasMoved || !ReferenceEquals(best, plan[index]), best);
            }
        }

        return plan;
    }

    private static List<Candidate> Extend(AgeProblem problem, List<Candidate> partial, List<Candidate> choices) =>
    [
        .. partial.SelectMany(before => choices.Select(next => new Candidate(before.Effect.With(next.Effect), next.Life, before)))
            .Where(each => problem.Works(each.Effect)),
    ];

    private static ComponentLife[] Lives(Candidate? whole) => whole is null ? [] : [.. Lives(whole.Before), whole.Life];
}
