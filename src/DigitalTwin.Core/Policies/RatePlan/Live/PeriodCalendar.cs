using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Policies.RatePlan.Live;

/// <summary>Tells from the time between demand reports how many periods have passed without one, so that silence does not shift the season.</summary>
internal sealed class PeriodCalendar
{
    private const double WeekHours = 7 * 24;

    /// <summary>Reports that come less often than this pass over no nights or weekends.</summary>
    private const double WeeklyHours = 6 * 24;

    /// <summary>Enough for the median to pass over a silence and the reports that make up for it.</summary>
    private const int KeptGaps = 9;

    /// <summary>Each report keeps this share of the lateness of the one before, so that months of unequal length add up to nothing.</summary>
    private const double KeptLateness = 0.5;

    /// <summary>In periods. However many reports come at once, the next is not expected a whole period later for it.</summary>
    private const double MostEarliness = 0.9;

    /// <summary>The very first gap is a silence only if it is this near a whole number of periods. Any other is the plant's rhythm.</summary>
    private const double Punctual = 0.15;

    public DateTimeOffset? LastEnd { get; set; }

    /// <summary>Whether <see cref="LastEnd"/> is by the sender's clock. Time is never measured from one clock to the other.</summary>
    public bool IsStamped { get; set; }

    /// <summary>The latest between reports, in periods.</summary>
    public List<double> Gaps { get; set; } = [];

    /// <summary>Of the last report, in periods. A report that is early is followed by a long gap, which is no silence.</summary>
    public double Lateness { get; set; }

    /// <summary>The hours of the week at which reports have come. A list of working days has no periods for the others.</summary>
    public HashSet<int> Hours { get; set; } = [];

    /// <summary>The periods of the last silence whose reports may still come.</summary>
    public int Owed { get; set; }

    /// <summary>The demand that each of those was booked with.</summary>
    public double PresumedDemand { get; set; }

    /// <param name="metered">The running time since the last report by the hour meter, in periods.</param>
    /// <returns>The periods that have ended since the last report. It is 0 for a report that makes up for a missed one.</returns>
    public int End(PlantEvent report, double metered, double periodHours)
    {
        var (last, isStamped) = (LastEnd, report.Stamp is not null);
        var elapsed = isStamped == IsStamped ? Math.Max(0, (report.Time - last)?.TotalHours ?? 0) / periodHours : 0;
        var periods = last is { } time ? Count(time, Math.Max(elapsed, metered), metered, periodHours) : 1;
        (LastEnd, IsStamped) = (report.Time, isStamped);
        Hours.Add((int)HourOfWeek(report.Time, 0));
        return periods;
    }

    private static double HourOfWeek(DateTimeOffset time, double later) => ((double)time.UtcTicks / TimeSpan.TicksPerHour + later) % WeekHours;

    private int Count(DateTimeOffset last, double gap, double metered, double periodHours)
    {
        // A period may be in working time, and take longer by the clock. In a replay it takes no time at all.
        var usual = Gaps.Count > 0 ? Gaps.Order().ElementAt((Gaps.Count - 1) / 2) : Math.Abs(gap - Math.Round(gap)) < Punctual ? 1 : gap;
        var (step, keepsTime) = (Math.Max(1, usual), usual >= 0.5);
        Gaps = [.. Gaps.TakeLast(KeptGaps - 1), gap];
        var position = Math.Min(RatePlanOptions.MostPeriods, gap / step + (keepsTime ? KeptLateness * Lateness : 0));
        var ends = Math.Max(keepsTime && Owed > 0 ? 0 : 1, (int)Math.Round(position));
        Lateness = Math.Max(-MostEarliness, position - ends);
        if (ends == 0)
        {
            Owed--;
            Gaps.RemoveAt(Gaps.Count - 1);
            return 0;
        }

        var missed = Enumerable.Range(1, ends - 1).Count(end => IsReportingTime(HourOfWeek(last, end * step * periodHours), step * periodHours));
        Owed = Math.Max(missed, (int)Math.Min(ends, Math.Round(metered / step)) - 1);
        return Owed + 1;
    }

    private bool IsReportingTime(double hour, double stepHours) => stepHours >= WeeklyHours
        || Hours.Any(seen => Math.Abs(Math.IEEERemainder(seen + 0.5 - hour, WeekHours)) < Math.Max(0.5, stepHours / 2));
}
