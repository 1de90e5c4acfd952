namespace DigitalTwin.Core.Scheduling.Valuing;

/// <summary>The times at which a PM is considered: when a crew comes on duty, and when a reading comes while it is there.</summary>
internal static class Chances
{
    /// <summary>Readings far ahead are thinned out, to a step of this share of the time until them. The near ones decide; the far ones only price.</summary>
    private const double Thinning = 0.5;

    /// <summary>But no further than leaves this many in a life, and one in a day. Empirical choices.</summary>
    private const double PerLife = 12;
    private const double LongestStep = 24;

    /// <summary>However short lives are, this bounds the work. No planner could follow a finer schedule days ahead.</summary>
    private const int MostReadings = 150;
    private const int MostDues = 20;

    /// <summary>Nor one that is finer than this many hours.</summary>
    private const double ShortestStep = 0.25;

    /// <param name="members">One candidate, or all of a line, which must have their chances in common.</param>
    /// <param name="given">Further times, such as those of stops that are already fixed.</param>
    public static long[] Of(IReadOnlyList<Candidate> members, Period period, IEnumerable<long> given)
    {
        var rosters = members.Select(member => member.Roster).Distinct().ToList();
        var times = new SortedSet<long>(given);
        times.UnionWith(rosters.SelectMany(roster => roster.Shifts).Select(shift => Math.Max(shift.Start, period.Start)));
        times.UnionWith(Readings(members.MinBy(member => (member.Need.Wear is null, member.Interval))!, members.Min(member => member.Need.Cycle), period));

        // The time at which a PM by age falls due is known to the minute.
        var dues = members.Where(member => member.Need.Wear is null && member.Due < period.End).Select(member => member.Due).Order().Take(MostDues);
        times.UnionWith(dues.Select(due => Period.NextMinute(Period.Date(due))));

        // A shift that goes on for days has a chance on each of them, however rare the readings are.
        foreach (var shift in rosters.SelectMany(roster => roster.Shifts).Where(shift => shift.Length > Period.Day))
        {
            for (var day = (period.Start / Period.Day + 1) * Period.Day; day < Math.Min(shift.End, period.End); day += Period.Day)
            {
                times.UnionWith(day > shift.Start && times.GetViewBetween(day - Period.Day / 2, day + Period.Day / 2).Count == 0 ? [day] : []);
            }
        }

        return [.. times.Where(time => time >= period.Start && time < period.End && members.Any(each => each.Roster.ShiftOf(time, each.Length) is not null))];
    }

    private static IEnumerable<long> Readings(Candidate leader, double life, Period period)
    {
        var interval = leader.Interval * Math.Ceiling(ShortestStep / leader.Interval);
        var longest = Math.Max(Math.Min(life / PerLife, LongestStep), period.Hours / MostReadings);
        var (ahead, time) = (leader.LookIn, leader.DateAfter(leader.LookIn));
        while (time < period.End)
        {
            yield return Period.NextMinute(Period.Date(time));

            // Steps double, so that few of them differ. A crew with short shifts would be missed by long ones, but its shifts' starts are chances too.
            var step = interval * Math.Max(1, Math.Min(Math.Pow(2, Math.Floor(Math.Log2(Thinning * ahead / interval))), Math.Floor(longest / interval)));
            (ahead, time) = (ahead + step, Math.Max(time + 1, leader.DateAfter(step, Period.Date(time))));
        }
    }
}
