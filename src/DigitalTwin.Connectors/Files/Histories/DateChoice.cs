using DigitalTwin.Connectors.Files.Tables;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>How near the date under a heading is to when the thing happened.</summary>
internal enum DateRank
{
    Unrelated,
    Planned,
    Unknown,
    Actual,
    OfFailure,

    /// <summary>Headed just "date", or the like.</summary>
    Plain,
}

/// <summary>Chooses among the many dates of a work order the one on which the failure or the work happened.</summary>
internal static class DateChoice
{
    /// <summary>Two columns agree if they are usually within a week, or within this share of the time between a unit's events.</summary>
    private const double NegligibleShare = 0.1;

    /// <summary>A column that is blank in more than this share of the rows that another dates is not chosen without asking.</summary>
    private const double MostBlank = 0.2;

    private static readonly double Week = TimeSpan.FromDays(7).TotalSeconds;

    private static readonly WordSet Unrelated = new(
        "changed modified updated changedate statusdate status export exported printed next warranty purchase purchased installed install invoice posting");

    private static readonly WordSet Planned = new(
        "planned plan target targ scheduled sched basic bas bsc due required created entered targstartdate targcompdate schedstart schedfinish "
        + "gstrp gltrp erdat eckstarttermin eckendtermin angelegt erfassungsdatum");

    private static readonly WordSet OfFailure = new("failure failed faildate malfunction malfunct breakdown event occurred ausvn störungsbeginn ausfalldatum");

    private static readonly WordSet Done = new("actual act finish finished completed completion done closed actstart actfinish gstri getri iststart istende");

    private static readonly WordSet Reported = new("reported report reportdate notif notification qmdat meldungsdatum opened start end");

    public static DateRank Rank(Column column) =>
        Roles.Time.Score(column) > 1 ? DateRank.Plain
        : Unrelated.IsIn(column) ? DateRank.Unrelated
        : Planned.IsIn(column) ? DateRank.Planned
        : OfFailure.IsIn(column) && !ColumnRole.Words(column.Name).Contains("end") ? DateRank.OfFailure
        : Done.IsIn(column) || Reported.IsIn(column) || OfFailure.IsIn(column) ? DateRank.Actual
        : DateRank.Unknown;

    /// <summary>Whether an order has such a date before any work is done on it.</summary>
    public static bool PrecedesWork(Column column) => Planned.IsIn(column) || (Reported.IsIn(column) && !Done.IsIn(column));

    public static bool IsTimeOfDay(Table table, Column column) =>
        table.HoldsClockTimes(column) && !Headings.SideFigure.IsIn(column) && !ColumnRole.Words(column.Name).Any(word => word is "duration" or "dauer")
        && table.Filled(column).All(cell => !(DateText.ParseDuration(cell.Text)?.TotalHours > TimeSpan.HoursPerDay));

    /// <summary>The dates of a column, with the time of day from the column beside it, or from the table's only one.</summary>
    public static TimeColumn Open(Table table, ColumnChooser chooser, Column date)
    {
        var isOnlyDate = !chooser.Free.Exists(other => other != date && table.HoldsDates(other));
        var clocks = chooser.Free.FindAll(column => IsTimeOfDay(table, column) && table.Filled(column).Count() >= table.Filled(date).Count() / 2);
        var clock = isOnlyDate && clocks is [var only] ? only : clocks.Find(column => column.Index == date.Index + 1);
        return new TimeColumn(table, chooser.Take(date, Roles.Time), clock is null ? null : chooser.Take(clock, Roles.Time));
    }

    /// <param name="runs">Some rows, unit by unit.</param>
    public static Column Best(Table table, List<Column> dates, List<List<Row>> runs)
    {
        if (dates.FindAll(column => Rank(column) == DateRank.Plain) is [_, ..] plain)
        {
            return plain.GroupBy(Roles.Time.Score).MaxBy(alike => alike.Key)!.ToList() is [var only] ? only : throw ColumnChooser.Unclear(Roles.Time, plain);
        }

        var tier = dates.GroupBy(column => Rank(column) < DateRank.Unknown ? Rank(column) : DateRank.Unknown).MaxBy(alike => alike.Key)!.ToList();
        var best = tier.MaxBy(column => (table.Filled(column).Count(), Rank(column), Roles.Time.Score(column), -column.Index))!;
        var related = dates.FindAll(column => Rank(column) > DateRank.Unrelated);
        var missed = table.Rows.Count(row => row[best].IsMissing && related.Exists(other => !row[other].IsMissing));
        var rivals = missed > MostBlank * table.Rows.Count ? related
            : Rank(best) == DateRank.OfFailure ? tier.FindAll(other => Rank(other) == DateRank.OfFailure && !Agree(table, best, other, runs))
            : tier.FindAll(other => !Agree(table, best, other, runs));
        return rivals.Exists(other => other != best) ? throw ColumnChooser.Unclear(Roles.Time, rivals.Prepend(best).Distinct()) : best;
    }

    private static bool Agree(Table table, Column first, Column second, List<List<Row>> runs)
    {
        static double Median(IEnumerable<double?> values) => values.OfType<double>().Order().ToList() is [_, ..] sorted ? sorted[sorted.Count / 2] : 0;
        if (first == second)
        {
            return true;
        }

        var (one, other) = (new TimeColumn(table.Quietly(), first), new TimeColumn(table.Quietly(), second));
        var apart = Median(runs.SelectMany(rows => rows).Select(row => one.Read(row) - other.Read(row) is { } gap ? Math.Abs(gap) : (double?)null));
        var between = Median(runs.Select(rows => rows.Select(one.Read).Order().ToList()).SelectMany(days => days.Skip(1).Zip(days, (to, from) => to - from)));
        return apart <= Math.Max(Week, NegligibleShare * between);
    }
}
