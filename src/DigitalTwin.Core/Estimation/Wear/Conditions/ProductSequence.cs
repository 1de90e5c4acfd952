namespace DigitalTwin.Core.Estimation.Wear.Conditions;

/// <summary>The conditions ahead of a life.</summary>
/// <param name="Usual">In the long run: the present conditions, and the usual mix of products.</param>
/// <param name="Next">What may be made next, each equally likely. Empty where that is the same.</param>
/// <param name="NextLasts">The running time until the usual mix takes over.</param>
internal sealed record Outlook(Stint Usual, IReadOnlyList<Stint> Next, double NextLasts);

/// <summary>An order that the plant says is next.</summary>
/// <param name="From">The machine's running time now.</param>
/// <param name="Term">Of its product, as in <see cref="ProductRun"/>.</param>
/// <param name="Time">Its running time, if the quantity is known.</param>
internal sealed record NextRun(double From, bool HasProduct, int? Term, double? Time);

/// <param name="Term">Of the product; null if there was no room for it.</param>
internal sealed record ProductRun(int? Term, double Time);

/// <summary>The products of a machine's recent lots, from which those of the coming lots are guessed where the plant does not say.</summary>
internal sealed class ProductSequence
{
    /// <summary>Enough to show a rotation of a dozen products several times, and few enough to follow a changing mix. Empirical.</summary>
    private const int MostLots = 60;

    /// <summary>Oldest first.</summary>
    public List<ProductRun> Lots { get; set; } = [];

    public bool IsLotOpen { get; set; }

    public void Add(int? term, double time, bool endsLot)
    {
        if (time > 0 && IsLotOpen && Lots[^1].Term == term)
        {
            Lots[^1] = new ProductRun(term, Lots[^1].Time + time);
        }
        else if (time > 0)
        {
            Lots.Add(new ProductRun(term, time));
            Lots.RemoveRange(0, Math.Max(0, Lots.Count - MostLots));
        }

        IsLotOpen = !endsLot && (time > 0 || IsLotOpen);
    }

    public Outlook Ahead(ConditionLog log, NextRun? announced)
    {
        var now = new Stint(0, log.Present);
        var (total, changes) = (Lots.Sum(lot => lot.Time), Lots.Zip(Lots.Skip(1)).Count(pair => pair.First.Term != pair.Second.Term));
        var (usual, stay) = Lots.Count == 0 ? (now, 0) : (log.WithProducts(Lots.Select(lot => (lot.Term, lot.Time / total))), total / (changes + 1));
        usual = log.Planned() ?? usual;
        if (announced is { HasProduct: true })
        {
            return new Outlook(usual, [log.WithProducts([(announced.Term, 1)])], announced.Time ?? (stay > 0 ? stay : double.PositiveInfinity));
        }

        // A Markov chain: what followed the last lot's product before is likely to follow it again.
        var followers = IsLotOpen || Lots.Count == 0 || Lots[^1].Term is not { } last || log.Present[last] == 0
            ? []
            : Lots.Zip(Lots.Skip(1)).Where(pair => pair.First.Term == last).Select(pair => pair.Second.Term).Order().ToList();
        var stints = followers.Distinct().ToDictionary(follower => follower ?? -1, follower => log.WithProducts([(follower, 1)]));
        return followers.Count > 0 ? new Outlook(usual, followers.ConvertAll(follower => stints[follower ?? -1]), stay)
            : new Outlook(usual, usual.Means.AsSpan().SequenceEqual(now.Means) ? [] : [now], stay);
    }
}
