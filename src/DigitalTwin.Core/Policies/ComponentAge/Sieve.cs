namespace DigitalTwin.Core.Policies.ComponentAge;

/// <summary>A choice for one component, on top of the choices for those before it.</summary>
internal sealed record Candidate(Effect Effect, ComponentLife Life, Candidate? Before = null);

/// <summary>
/// Drops the candidates that another beats on both cost and good items, whatever the other components do. Those lie
/// in a box of availability, speed loss and time in control. Both outcomes are straight in each, so the box's eight corners settle it.
/// </summary>
internal sealed class Sieve(AgeProblem problem, double budget)
{
    private double _left = budget;

    /// <summary>Whether the budget of comparisons has run out, after which the results are not to be used.</summary>
    public bool IsSpent => _left < 0;

    /// <summary>The least and the most of each field.</summary>
    public static (Effect Least, Effect Most) Range(List<Candidate> candidates) => (
        new(0, candidates.Min(each => each.Effect.Available), candidates.Min(each => each.Effect.SpeedLoss), candidates.Min(each => each.Effect.InControl)),
        new(0, candidates.Max(each => each.Effect.Available), candidates.Max(each => each.Effect.SpeedLoss), candidates.Max(each => each.Effect.InControl)));

    public void Spend(double comparisons) => _left -= comparisons;

    /// <param name="others">The range of each of the components that the candidates leave open.</param>
    /// <returns>The survivors, from the cheapest.</returns>
    public List<Candidate> Run(List<Candidate> candidates, IEnumerable<(Effect Least, Effect Most)> others)
    {
        var (least, most) = others.Aggregate((Least: Effect.None, Most: Effect.None), (all, each) => (all.Least.With(each.Least), all.Most.With(each.Most)));
        Effect[] corners =
        [
            .. Enumerable.Range(0, 8)
                .Select(bits => new Effect(0, ((bits & 1) == 0 ? most : least).Available, ((bits & 2) == 0 ? least : most).SpeedLoss, ((bits & 4) == 0 ? most : least).InControl))
                .Distinct(),
        ];

        // Whatever beats a candidate comes before it in this order, and makes at least as many good items at the first corner.
        var items = Screen(candidates, corners);
        double[] costs = [.. items.Select(each => problem.Outcome(each.Effect.With(corners[0])).Cost)];
        Array.Sort(costs, items);
        var (kept, mostGood) = (new List<Candidate>(), new List<double>());
        foreach (var candidate in items.TakeWhile(_ => !IsSpent))
        {
            var good = problem.Outcome(candidate.Effect.With(corners[0])).Good;
            var rival = kept.Count - 1;
            while (rival >= 0 && mostGood[rival] >= good && !Beats(kept[rival].Effect, candidate.Effect, corners))
            {
                rival--;
            }

            Spend(kept.Count - rival);
            if (rival < 0 || mostGood[rival] < good)
            {
                mostGood.Add(kept.Count == 0 ? good : Math.Max(good, mostGood[^1]));
                kept.Add(candidate);
            }
        }

        return kept;
    }

    /// <summary>The cheapest and the most productive beat most of the rest, which then need not be sorted.</summary>
    private Candidate[] Screen(List<Candidate> candidates, Effect[] corners)
    {
        var cheapest = candidates.MinBy(each => problem.Outcome(each.Effect.With(corners[0])).Cost);
        var richest = candidates.MaxBy(each => problem.Outcome(each.Effect.With(corners[0])).Good);
        return
        [
            .. candidates.Where(each => ReferenceEquals(each, cheapest)
                || (!Beats(cheapest!.Effect, each.Effect, corners) && (ReferenceEquals(each, richest) || !Beats(richest!.Effect, each.Effect, corners)))),
        ];
    }

    private bool Beats(in Effect one, in Effect other, Effect[] corners)
    {
        foreach (ref readonly var corner in corners.AsSpan())
        {
            var (ours, theirs) = (problem.Outcome(one.With(corner)), problem.Outcome(other.With(corner)));
            if (ours.Cost > theirs.Cost || ours.Good < theirs.Good)
            {
                return false;
            }
        }

        return true;
    }
}
