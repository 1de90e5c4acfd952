namespace DigitalTwin.Core.Calendars;

/// <summary>An unbroken stretch of working time.</summary>
internal readonly record struct Shift(DateTimeOffset Start, DateTimeOffset End)
{
    public double Hours => (End - Start).TotalHours;
}

/// <summary>When a machine runs or a crew works. Its hours are those of the plant's clocks, so a night shift is longer when they go back.</summary>
/// <param name="closed">Each day of these ranges is closed from midnight to midnight.</param>
internal sealed class WorkCalendar(TimeZoneInfo zone, WeeklyHours week, IReadOnlyList<(DateOnly First, DateOnly Last)> closed)
{
    /// <summary>A date further off than twenty years is no use to a planner, and the search for it must end.</summary>
    public static readonly TimeSpan Furthest = TimeSpan.FromDays(20 * 365.25);

    public static WorkCalendar Always { get; } = new(TimeZoneInfo.Utc, WeeklyHours.All, []);

    /// <summary>A hash of all that decides its hours, which tells whether an edit touched it.</summary>
    public long Revision { get; } = StableHash.Of($"{zone.Id} {week} {string.Join(' ', closed.Select(days => (days.First.DayNumber, days.Last.DayNumber)))}");

    /// <summary>The working time between two instants, in order and in UTC. Shifts that touch, as at midnight, are one.</summary>
    public IEnumerable<Shift> Shifts(DateTimeOffset from, DateTimeOffset to)
    {
        Shift? open = null;
        foreach (var piece in Pieces(from, to))
        {
            if (open is { } before && before.End < piece.Start)
            {
                yield return before;
                open = null;
            }

            open = piece with { Start = open?.Start ?? piece.Start };
        }

        if (open is { } last)
        {
            yield return last;
        }
    }

    /// <summary>In hours, in weeks with no closed day and no change of the clocks. It is infinite if the work never stops.</summary>
    public double LongestShift()
    {
        var (from, weeks) = (DateTimeOffset.UnixEpoch, TimeSpan.FromDays(2 * 7));
        var longest = new WorkCalendar(TimeZoneInfo.Utc, week, []).Shifts(from, from + weeks).Select(shift => shift.Hours).Append(0).Max();
        return longest < weeks.TotalHours ? longest : double.PositiveInfinity;
    }

    public double HoursBetween(DateTimeOffset from, DateTimeOffset to) => Pieces(from, to).Sum(piece => piece.Hours);

    /// <summary>When so many working hours will have passed. For none, that is the next moment of work. Null if it is out of sight.</summary>
    public DateTimeOffset? After(DateTimeOffset from, double hours)
    {
        foreach (var piece in hours <= Furthest.TotalHours ? Pieces(from, from + Furthest) : [])
        {
            if (hours <= piece.Hours)
            {
                return piece.Start.AddHours(hours);
            }

            hours -= piece.Hours;
        }

        return null;
    }

    /// <summary>The working time of each day in turn.</summary>
    private IEnumerable<Shift> Pieces(DateTimeOffset from, DateTimeOffset to)
    {
        (from, to) = (from.ToUniversalTime(), to.ToUniversalTime());
        for (var (day, last) = (DayOf(from), DayOf(to)); day <= last; day = day.AddDays(1))
        {
            foreach (var (opens, closes) in IsClosed(day) ? [] : week[day.DayOfWeek])
            {
                var (start, end) = (Instant(day, opens), Instant(day, closes));
                if (new Shift(start > from ? start : from, end < to ? end : to) is { Hours: > 0 } piece)
                {
                    yield return piece;
                }
            }
        }
    }

    private bool IsClosed(DateOnly day) => closed.Count > 0 && closed.Any(days => days.First <= day && day <= days.Last);

    private DateOnly DayOf(DateTimeOffset time) => DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(time, zone).DateTime);

    /// <summary>The first instant at which the plant's clocks show this time or a later one, which settles the hours that they skip and repeat.</summary>
    private DateTimeOffset Instant(DateOnly day, int minute)
    {
        var local = day.ToDateTime(TimeOnly.MinValue).AddMinutes(minute);
        while (zone.IsInvalidTime(local))
        {
            local = local.AddMinutes(1);
        }

        var offset = zone.IsAmbiguousTime(local) ? zone.GetAmbiguousTimeOffsets(local).Max() : zone.GetUtcOffset(local);
        return new DateTimeOffset(local, offset).ToUniversalTime();
    }
}
