namespace DigitalTwin.Core.Scheduling.Placing;

/// <summary>Goes through the chances in order of time, and gives the crews' hours to the bids that are worth most by the hour.</summary>
/// <param name="until">No job starts at or after it.</param>
internal sealed class Dispatcher(long until)
{
    private readonly PriorityQueue<Bid, (long Time, double Rank, int Turn)> _bids = new();
    private readonly Dictionary<Candidate, Slot> _held = [];
    private int _turns;

    /// <summary>The most that an hour was worth to a bid that was turned away, by crew and by the time of the chance.</summary>
    public Dictionary<(Roster Roster, long Time), double> Unmet { get; } = [];

    public void Run(IEnumerable<Party> parties, IEnumerable<Candidate> candidates)
    {
        foreach (var candidate in candidates)
        {
            if (Kept(candidate, new Period(candidate.Now.ToUnixTimeSeconds(), until)) is { } slot)
            {
                candidate.Roster.Add(_held[candidate] = new Slot(slot.Member, slot.Start, candidate.Length) { IsHeld = true });
            }
        }

        foreach (var party in parties)
        {
            Queue(party, 0);
        }

        while (_bids.TryDequeue(out var bid, out _))
        {
            Serve(bid);
            Queue(bid.Party, bid.Chance + 1);
        }
    }

    /// <summary>The slot that the last schedule gave it, if that starts within a period and is still free.</summary>
    private static Slot? Kept(Candidate candidate, Period starts) =>
        candidate is { Before: { } job, BeforeStart: { } start } && start >= starts.Start && start < starts.End
            ? candidate.Roster.FindAt(start, candidate.Length, (job.Member ?? 1) - 1)
            : null;

    private void Queue(Party party, int from)
    {
        for (var chance = from; chance < party.Times.Length && party.Times[chance] < until; chance++)
        {
            if (party.BidAt(chance, []) is { } bid)
            {
                _bids.Enqueue(bid, (party.Times[chance], -bid.Rank, _turns++));
                return;
            }
        }
    }

    /// <summary>If some members find no room, the rest are asked whether the stop still pays without them.</summary>
    private void Serve(Bid bid)
    {
        var (stop, barred) = (bid.Party.FixedStop(bid.Chance), new HashSet<Candidate>());
        foreach (var member in bid.Members)
        {
            member.Roster.Remove(_held.GetValueOrDefault(member));
            if (Place(member, bid, stop) is { } slot)
            {
                member.Roster.Add(member.Slot = slot);
                stop = new Period(Math.Min(slot.Start, stop?.Start ?? slot.Start), Math.Max(slot.End, stop?.End ?? slot.End));
                continue;
            }

            if (FallBack(member, bid))
            {
                return;
            }

            barred.Add(member);
            member.Refusals.Add(bid.Chance);
            var key = (member.Roster, bid.Party.Times[bid.Chance]);
            Unmet[key] = Math.Max(Unmet.GetValueOrDefault(key), bid.Saving);
        }

        var placed = bid.Members.Where(member => member.Slot is not null).Select(member => (Member: member, Slot: member.Slot!)).ToList();
        placed.ForEach(each => each.Member.Slot = null);
        var stands = barred.Count == 0 || (placed.Count > 0 && bid.Party.BidAt(bid.Chance, barred) is not null);
        foreach (var (member, slot) in placed)
        {
            (member.Slot, member.Chance) = (stands ? slot : null, stands ? bid.Chance : null);
            member.Roster.Remove(stands ? null : slot);
            member.Refusals.AddRange(stands ? [] : [bid.Chance]);
        }
    }

    /// <summary>Prices only expect a crowd. Where there is one, a job that it turns away may take the room that earlier days have left.</summary>
    private static bool FallBack(Candidate member, Bid bid)
    {
        foreach (var chance in bid.Party.Fallbacks(bid.Chance).Except(member.Refusals))
        {
            if (member.Roster.Find(member.Prospect!.Starts(chance), member.Length) is { } slot)
            {
                (member.Slot, member.Chance) = (slot, chance);
                member.Roster.Add(slot);
                return true;
            }
        }

        return false;
    }

    /// <param name="stop">Of its line so far. The job must overlap it or follow straight on.</param>
    private Slot? Place(Candidate member, Bid bid, Period? stop)
    {
        var starts = member.Prospect!.Starts(bid.Chance);
        starts = stop is { } shared ? new(Math.Max(starts.Start, shared.Start - member.Length), Math.Min(until, shared.End + 1))
            : starts with { End = Math.Min(until, starts.End) };
        var keeps = stop is null ? starts with { Start = Math.Max(Period.NextMinute(member.Now), starts.Start - Party.Jitter) } : starts;
        var slot = (bid.Party.WasAt(member, bid.Chance) ? Kept(member, keeps) : null)
            ?? member.Roster.Find(starts, member.Length)
            ?? member.Roster.Squeeze(starts, member.Length);
        slot?.Earliest = member.Line is null ? Math.Min(slot.Start, starts.Start) : slot.Start;
        return slot;
    }
}
