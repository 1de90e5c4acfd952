using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Scheduling.Placing;

/// <summary>The jobs that are not the scheduler's to move: those that are under way, and those whose date a person has agreed.</summary>
internal static class FixedJobs
{
    /// <summary>A job that has started stays for at least this long, so that a short one does not slide with the clock until it is reported.</summary>
    public const long Grace = Period.Hour;

    public static DateTimeOffset? AgreedFor(Candidate candidate) => candidate.Order is { Status: OrderStatus.Accepted or OrderStatus.Postponed } order
        ? new DateTimeOffset(DateTime.SpecifyKind(order.DueAt, DateTimeKind.Utc))
        : null;

    /// <summary>Those that can have their very time get it first. An agreed date that the crew cannot keep gives way to its first room after that.</summary>
    public static void Place(IReadOnlyList<Candidate> candidates, long now)
    {
        var wanted = candidates.Select(each => (Candidate: each, Start: Wanted(each, now))).Where(each => each.Start is not null)
            .OrderBy(each => each.Start).ThenByDescending(each => each.Start == each.Candidate.BeforeStart).ToList();
        foreach (var (candidate, start) in wanted.Where(each => IsAhead(each.Candidate, each.Start!.Value, now)))
        {
            Take(candidate, candidate.Roster.FindAt(start!.Value, candidate.Length, (candidate.Before?.Member ?? 1) - 1));
        }

        foreach (var (candidate, start) in wanted.Where(each => each.Candidate.Slot is null && AgreedFor(each.Candidate) is not null))
        {
            var from = Math.Max(now, start!.Value);
            var slots = candidate.Roster.Shifts.Where(shift => shift.End > from)
                .Select(shift => candidate.Roster.Find(shift with { Start = Math.Max(from, shift.Start) }, candidate.Length));
            Take(candidate, slots.FirstOrDefault(slot => slot is not null));
        }
    }

    private static long? Wanted(Candidate candidate, long now) => AgreedFor(candidate)?.ToUnixTimeSeconds()
        ?? (candidate is { Before.Firm: true, IsAdvised: true, BeforeStart: { } start } && start < now && IsAhead(candidate, start, now) ? start : null);

    private static bool IsAhead(Candidate candidate, long start, long now) => start + Math.Max(candidate.Length, Grace) > now;

    private static void Take(Candidate candidate, Slot? slot)
    {
        if (slot is not null)
        {
            candidate.Roster.Add(candidate.Slot = slot);
        }
    }
}
