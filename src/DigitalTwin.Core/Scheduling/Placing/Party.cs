using DigitalTwin.Core.Scheduling.Valuing;

namespace DigitalTwin.Core.Scheduling.Placing;

/// <summary>What a party asks for at a chance.</summary>
/// <param name="Members">Those who would be done, the keenest first.</param>
/// <param name="Worth">Against passing the chance, before the price of the crew's time, and with what keeping to the last schedule is worth.</param>
internal sealed record Bid(Party Party, int Chance, IReadOnlyList<Candidate> Members, double Worth)
{
    public double Rank => Worth / Hours;

    /// <summary>What an hour of the crew is expected to save here.</summary>
    public double Saving => (Worth - Members.Sum(member => Party.Inertia(member, Chance))) * Members[0].Prospect!.Values[Chance].Survival / Hours;

    /// <summary>Jobs that take no time take nothing from anyone.</summary>
    private double Hours => Math.Max(Members.Sum(member => member.Need.Duration), Policies.Rounding.Slack);
}

/// <summary>Candidates that decide together: one on its own, or all of a line. They have the same chances.</summary>
internal abstract class Party(long[] times)
{
    /// <summary>
    /// A job stays where the last schedule had it unless moving gains this share of its cost. A forecast can be held far more firmly than a decision, as
    /// nothing is lost by it. Empirical choices.
    /// </summary>
    private const double DecisionInertia = 0.03;
    private const double ForecastInertia = 0.3;

    /// <summary>Readings come a little early or late, and a chance that moves with them is still the same one.</summary>
    public const long Jitter = Period.Hour / 2;

    public long[] Times => times;

    /// <summary>Null if nobody who is left wants this chance.</summary>
    /// <param name="barred">Members who have found no room at it.</param>
    public abstract Bid? BidAt(int chance, IReadOnlyCollection<Candidate> barred);

    /// <summary>Whether the last schedule had the job at this chance.</summary>
    public bool WasAt(Candidate member, int chance) => member.BeforeStart is { } start && times[chance] <= start + Jitter
        && (chance + 1 == times.Length || times[chance + 1] > start + Jitter);

    /// <summary>The earlier chances that would be better than to be turned away at this one, the best first.</summary>
    public virtual IEnumerable<int> Fallbacks(int chance) => [];

    /// <summary>The stop that its line makes at this chance in any case.</summary>
    public virtual Period? FixedStop(int chance) => null;

    /// <summary>What is added to a chance's worth for keeping to the last schedule.</summary>
    public double Inertia(Candidate member, int chance) =>
        member.Need.PmCost * (times[chance] < member.Settled ? DecisionInertia : ForecastInertia)
        * (WasAt(member, chance) ? 1 : times[chance] < member.BeforeStart ? -1 : 0);
}

/// <summary>A candidate that shares no stop. It takes a chance that is worth anything, and any once its own policy says that it is due.</summary>
internal sealed class LoneParty(Prospect prospect) : Party(prospect.Times)
{
    public override Bid? BidAt(int chance, IReadOnlyCollection<Candidate> barred)
    {
        var candidate = prospect.Candidate;
        var worth = prospect.Values[chance].Worth + Inertia(candidate, chance);
        var isDue = Times[chance] >= candidate.Due && (candidate.DueIn <= 0 || Times[chance] < candidate.Settled || Inertia(candidate, chance) >= 0);
        var isFree = candidate.Slot is null && prospect.IsOpen[chance] && barred.Count == 0;
        return isFree && (worth > 0 || isDue) ? new Bid(this, chance, [candidate], worth) : null;
    }

    /// <summary>A chance that is a decision has been weighed against all that may follow, and is not taken for a crowd that is only forecast.</summary>
    public override IEnumerable<int> Fallbacks(int chance)
    {
        double Passing(int each) => prospect.Values[each].Regret + prospect.Values[each].Survival * prospect.Values[each].Passing;
        double Taking(int each) => Passing(each) - prospect.Values[each].Survival * prospect.Values[each].Worth;
        return Enumerable.Range(0, chance)
            .Where(each => prospect.IsOpen[each] && Times[each] >= prospect.Candidate.Settled && Taking(each) < Passing(chance))
            .OrderBy(Taking);
    }
}
