using DigitalTwin.Core.Scheduling.Valuing;

namespace DigitalTwin.Core.Scheduling.Placing;

/// <summary>
/// The candidates of one line. A stop is made at a chance if the best grouping that has it costs less than the best that has not. A candidate joins the
/// last stop before its own best time or the first after it, so the groups are consecutive, and a dynamic programme over the stops finds them.
/// </summary>
/// <remarks>
/// Wildeman, Dekker and Smit, "A dynamic policy for grouping maintenance activities" (1997). Their penalty functions are here the expected costs of
/// fixing a PM for a chance, and a candidate may also join no stop, and wait for its readings.
/// </remarks>
/// <param name="fixedStops">The stops that the line makes in any case, by their chance.</param>
internal sealed class LineParty(IReadOnlyList<Prospect> prospects, double stopCost, Dictionary<long, Period> fixedStops) : Party(prospects[0].Times)
{
    public override Bid? BidAt(int chance, IReadOnlyCollection<Candidate> barred)
    {
        var left = prospects.Where(each => each.Candidate.Slot is null).ToList();
        bool CanJoin(Prospect each) => each.IsOpen[chance] && !barred.Contains(each.Candidate);
        if (left.Where(CanJoin).Sum(each => Math.Max(0, each.Values[chance].Worth + Inertia(each.Candidate, chance))) <= StopCost(chance))
        {
            return null;
        }

        var penalties = left.ConvertAll(each => Penalties(each, chance, CanJoin(each)));
        var (without, with, next) = Group(penalties, chance);
        var joining = left.Zip(penalties, (each, costs) => (each.Candidate, Gain: Math.Min(0, next < costs.Length ? costs[next] : 0) - costs[0]))
            .Where(each => each.Gain > 0).OrderByDescending(each => each.Gain).Select(each => each.Candidate).ToList();
        return with < without && joining.Count > 0 ? new Bid(this, chance, joining, without - with) : null;
    }

    public override Period? FixedStop(int chance) => fixedStops.TryGetValue(Times[chance], out var stop) ? stop : null;

    private double StopCost(int chance) => fixedStops.ContainsKey(Times[chance]) ? 0 : stopCost;

    /// <summary>
    /// What fixing the PM for each chance from one on costs, against joining no stop. Later hours are paid for at their price; who gets those of this chance
    /// is decided by ranking the bids.
    /// </summary>
    private double[] Penalties(Prospect prospect, int from, bool canJoin)
    {
        var (values, costs) = (prospect.Values, new double[Times.Length - from]);
        for (var chance = from; chance < Times.Length; chance++)
        {
            var (value, reach) = (values[chance], values[chance].Survival / Math.Max(values[from].Survival, double.Epsilon));
            var waiting = (value.Regret - values[from].Regret) / Math.Max(values[from].Survival, double.Epsilon) + reach * value.Passing - values[from].Passing;
            var gain = value.Worth - (chance > from ? prospect.Prices[chance] : 0);
            costs[chance - from] = (chance > from ? prospect.IsOpen[chance] : canJoin)
                ? waiting - reach * gain - (chance == from ? Inertia(prospect.Candidate, chance) : 0)
                : double.PositiveInfinity;
        }

        return costs;
    }

    /// <returns>The least cost without and with a stop at the first chance, and in that case the next stop. Stops count from the first chance.</returns>
    private (double Without, double With, int Next) Group(List<double[]> penalties, int from)
    {
        var count = Times.Length - from;
        var byBest = penalties.Where(costs => costs.Min() < 0).ToLookup(costs => Array.IndexOf(costs, costs.Min()));

        // What those whose best time lies after one stop, and no later than the next, pay at the better of the two. -1 and count stand for no stop.
        var (onward, next, between) = (new double[count + 1], count, new List<double[]>());
        double After(int stop)
        {
            var least = double.PositiveInfinity;
            between.Clear();
            for (var later = Math.Max(stop, 0) + 1; later <= count; later++)
            {
                between.AddRange(later == 1 ? byBest[0].Concat(byBest[1]) : byBest[later]);
                var cost = onward[later] + (later < count ? StopCost(from + later) : 0);
                foreach (var costs in between)
                {
                    cost += Math.Min(0, Math.Min(stop < 0 ? 0 : costs[stop], later < count ? costs[later] : 0));
                }

                (least, next) = cost < least ? (cost, later) : (least, next);
            }

            return least;
        }

        for (var stop = count - 1; stop > 0; stop--)
        {
            onward[stop] = After(stop);
        }

        return (After(-1), After(0) + StopCost(from), next);
    }
}
