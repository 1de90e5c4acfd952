using DigitalTwin.Core.Calendars;

namespace DigitalTwin.Core.Scheduling.Placing;

/// <summary>The time of one job with one member of a crew.</summary>
internal sealed class Slot(int member, long start, long length)
{
    public int Member => member;

    public long Start { get; set; } = start;

    public long End => Start + length;

    /// <summary>How far it may be moved up to make room. It is its start if it must stay.</summary>
    public long Earliest { get; set; } = start;

    /// <summary>Whether it only marks where the last schedule had a job that has not had its turn yet.</summary>
    public bool IsHeld { get; init; }
}

/// <summary>A crew's shifts, and the jobs of each member. It never gives a slot that leaves a shift or overlaps another of that member.</summary>
internal sealed class Roster
{
    private readonly List<Slot>[] _members;

    /// <param name="crew">Null for machines without one, whose jobs may be at any hour, and any number at once.</param>
    public Roster(Crew? crew, Period period)
    {
        Crew = crew;
        Shifts = crew is null ? [period] : [.. crew.Calendar.Shifts(Period.Date(period.Start), Period.Date(period.End)).Select(Period.Of)];
        _members = [.. Enumerable.Range(0, crew?.Size ?? 0).Select(_ => new List<Slot>())];
    }

    public Crew? Crew { get; }

    public Period[] Shifts { get; }

    public IEnumerable<Slot> Slots => _members.SelectMany(slots => slots).Where(slot => !slot.IsHeld);

    /// <summary>The shift that a job would lie in, if there is one.</summary>
    public Period? ShiftOf(long start, long length)
    {
        var index = Shifts.AsSpan().BinarySearch(new FirstAfter(start));
        return ~index > 0 && Shifts[~index - 1] is var shift && start < shift.End && start + length <= shift.End ? shift : null;
    }

    /// <summary>The earliest slot that starts within a period and in the shift of its start. It keeps clear of held slots if it can.</summary>
    public Slot? Find(Period starts, long length) => Find(starts, length, heedsHeld: true) ?? Find(starts, length, heedsHeld: false);

    /// <summary>The slot at just this time, with this member if that one is free.</summary>
    public Slot? FindAt(long start, long length, int member) =>
        member < _members.Length && ShiftOf(start, length) is not null && FirstGap(_members[member], start, length, heedsHeld: false) == start
            ? new Slot(member, start, length)
            : Find(new Period(start, start + 1), length);

    /// <summary>Moves jobs up to close the gaps between them, for the first member who then has room.</summary>
    public Slot? Squeeze(Period starts, long length)
    {
        if (ShiftOf(starts.Start, length) is not { } shift)
        {
            return null;
        }

        foreach (var (member, all) in _members.Index())
        {
            var (free, moved) = (shift.Start, new List<(Slot Slot, long Start)>());
            for (var index = FirstEndingAfter(all, shift.Start); index < all.Count && all[index].Start < shift.End && free < starts.End; index++)
            {
                if (all[index] is { IsHeld: false } slot)
                {
                    moved.Add((slot, Math.Min(slot.Start, Math.Max(free, slot.Earliest))));
                    free = moved[^1].Start + slot.End - slot.Start;
                }
            }

            if (Math.Max(free, starts.Start) is var start && start < starts.End && start + length <= shift.End)
            {
                moved.ForEach(each => each.Slot.Start = each.Start);
                all.RemoveAll(slot => slot.IsHeld && slot.Start < shift.End && slot.End > shift.Start);
                return new Slot(member, start, length);
            }
        }

        return null;
    }

    /// <summary>A held slot that is in the way is given up.</summary>
    public void Add(Slot slot)
    {
        if (Crew is not null && slot.End > slot.Start)
        {
            var slots = _members[slot.Member];
            var index = FirstEndingAfter(slots, slot.Start);
            while (index < slots.Count && slots[index].Start < slot.End)
            {
                slots.RemoveAt(index);
            }

            slots.Insert(index, slot);
        }
    }

    public void Remove(Slot? slot)
    {
        if (slot is not null && Crew is not null)
        {
            _members[slot.Member].Remove(slot);
        }
    }

    private static int FirstEndingAfter(List<Slot> slots, long time)
    {
        var (lower, upper) = (0, slots.Count);
        while (lower < upper)
        {
            var middle = (lower + upper) / 2;
            (lower, upper) = slots[middle].End > time ? (lower, middle) : (middle + 1, upper);
        }

        return lower;
    }

    private static long FirstGap(List<Slot> slots, long from, long length, bool heedsHeld, long until = long.MaxValue)
    {
        for (var index = FirstEndingAfter(slots, from); length > 0 && from < until && index < slots.Count && slots[index].Start < from + length; index++)
        {
            from = heedsHeld || !slots[index].IsHeld ? slots[index].End : from;
        }

        return from;
    }

    private Slot? Find(Period starts, long length, bool heedsHeld)
    {
        if (ShiftOf(starts.Start, length) is not { } shift)
        {
            return null;
        }

        var (best, until) = (Crew is null ? new Slot(0, starts.Start, length) : null, Math.Min(starts.End, shift.End - length + 1));
        for (var member = 0; member < _members.Length && until > starts.Start; member++)
        {
            if (FirstGap(_members[member], starts.Start, length, heedsHeld, until) is var start && start < until)
            {
                (best, until) = (new Slot(member, start, length), start);
            }
        }

        return best;
    }

    private readonly struct FirstAfter(long time) : IComparable<Period>
    {
        public int CompareTo(Period other) => time < other.Start ? -1 : 1;
    }
}
