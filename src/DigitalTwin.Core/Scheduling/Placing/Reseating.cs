namespace DigitalTwin.Core.Scheduling.Placing;

/// <summary>
/// A newcomer takes the first slot that it finds, whose job takes the next, and so on through a shift. This gives jobs their former slots back, by
/// swapping with one of the same length that has no claim to it. Every job stays within its chance, so no cost changes.
/// </summary>
internal static class Reseating
{
    public static void Run(IEnumerable<Candidate> candidates)
    {
        var movable = candidates.Where(each => each is { Slot: not null, Chance: not null, Line: null, Roster.Crew: not null }).ToList();
        var seated = movable.Where(each => each.Length > 0).ToDictionary(each => (each.Roster, each.Slot!.Member, each.Slot.Start));
        foreach (var candidate in movable.Where(each => each is { Length: > 0, Before.Member: not null }))
        {
            var former = (candidate.Roster, candidate.Before!.Member!.Value - 1, candidate.BeforeStart!.Value);
            if (candidate.Slot!.Start != candidate.BeforeStart && seated.GetValueOrDefault(former) is { } other && other.Length == candidate.Length
                && other.Slot!.Start != other.BeforeStart && Allows(candidate, other.Slot) && Allows(other, candidate.Slot))
            {
                (candidate.Slot, other.Slot) = (other.Slot, candidate.Slot);
                (seated[former], seated[(other.Roster, other.Slot.Member, other.Slot.Start)]) = (candidate, other);
            }
        }
    }

    private static bool Allows(Candidate candidate, Slot slot) =>
        candidate.Prospect!.Starts(candidate.Chance!.Value) is var starts && slot.Start >= starts.Start && slot.Start < starts.End;
}
