using DigitalTwin.Connectors.Files.Tables;

namespace DigitalTwin.Connectors.Files.Histories.Lives;

/// <summary>Tells a log of events from a table of lives. A log has dates and no ages, and several rows for a machine.</summary>
internal static class LogEvidence
{
    /// <summary>Jobs take up less of a machine's calendar than this, and the lives of its parts far more.</summary>
    private const double BusyShare = 0.1;

    /// <summary>Bare "hours" in a list of work orders are those of the job, if they are mostly fewer than this.</summary>
    private const double LongestJob = 48;

    private static readonly WordSet OfWork = new("work worktype order ordertype job activity maintenance auftragsart");

    public static bool IsLog(Table whole, IReadOnlyList<ColumnRole> roles)
    {
        var (table, options) = (whole.Quietly(), whole.Options);
        if (options.Times is not null || options.ReplacementFiles.Count + options.PmFiles.Count > 0)
        {
            return options.Times is null or TimeCount.Cumulative;
        }

        var chooser = new ColumnChooser(table, roles);
        var isChosen = chooser.IsChosenByUser(Roles.Time);
        var dates = (isChosen ? chooser.Chosen(Roles.Time) : chooser.Free).FindAll(table.HoldsDates);
        var units = chooser.Candidates(Roles.Asset) is [_, ..] assets ? assets : chooser.Candidates(Roles.Unit);
        units = chooser.IsChosenByUser(Roles.Unit) ? units : [.. units.Where(unit => UnitRows.Repeats(table, unit)).Take(1)];
        if (dates.Count == 0 || (units.Count == 0 && !chooser.IsChosenByUser(Roles.Unit)))
        {
            return false;
        }

        var areOrders = chooser.Candidates(Roles.Order).Count > 0 || chooser.Free.Exists(column => Roles.Event.Score(column) > 0
            && (OfWork.IsIn(column) || table.Sample().Any(row => row[column].Text == "CM")));
        bool HoldsLives(Column column) => !Headings.JobLength.IsIn(column) && !(areOrders && (Headings.Meter.IsIn(column)
            || (!Headings.RunningTime.IsIn(column) && table.Mostly(column, cell => !(ColumnValues.NumberIn(cell) >= LongestJob)))));
        if (!isChosen && TimeChoice.Numbers(table, chooser).Exists(HoldsLives))
        {
            return false;
        }

        // Each part has its own date of installation, while a machine's is the same in all its work orders.
        var runs = UnitRows.Runs(table, units);
        bool StartsLives(Column start) => chooser.IsChosenByUser(Roles.Installed) || !AgeChoice.StartsSpan(start)
            ? !(areOrders && runs.TrueForAll(rows => rows.TrueForAll(row => row[start] == rows[0][start])))
            : dates.Find(other => other != start && AgeChoice.EndsSpan(other)) is { } end ? !AreJobs(table, runs, start, end) : !areOrders && dates.Count > 1;
        return !chooser.Candidates(Roles.Installed, table.HoldsDates).Union(dates.Where(AgeChoice.StartsSpan)).Any(StartsLives);
    }

    private static bool AreJobs(Table table, List<List<Row>> runs, Column start, Column end)
    {
        var (starts, ends) = (new TimeColumn(table, start), new TimeColumn(table, end));
        var busy = runs.SelectMany(rows => rows).Sum(row => ends.Read(row) - starts.Read(row));
        return busy < BusyShare * runs.Sum(rows => rows.Max(starts.Read) - rows.Min(starts.Read));
    }
}
