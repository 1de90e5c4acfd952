using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>Finds the column of times among the dates, meter readings, durations and years of a table.</summary>
internal static class TimeChoice
{
    /// <summary>A machine runs at least this many times as long as a job on it takes.</summary>
    private const double RunsPerJob = 5;

    /// <summary>The share of its steps in which a meter must go up with the date. The rest allows for typing errors and new meters.</summary>
    private const double MostlyRising = 0.85;

    /// <summary>Unrelated numbers rise this many times running in one file in 700.</summary>
    private const int ConvincingSteps = 5;

    /// <summary>The free columns of numbers or clock times that are headed like a time, without costs, years and the like.</summary>
    public static List<Column> Numbers(Table table, ColumnChooser chooser)
    {
        var columns = chooser.Free.FindAll(column => Roles.Time.Score(column) > 0 && !table.IsSideFigure(column) && Roles.Usage.Score(column) == 0
            && !table.HoldsDates(column) && (table.HoldsNumbers(column) || table.HoldsClockTimes(column)));

        bool IsMonth(Column column) => Headings.Calendar.IsAllOf(column.Name) && table.Numbers(column).TrueForAll(number => number <= 12);
        bool IsJob(Column column) => Headings.JobLength.IsIn(column) && columns.Exists(other => !Headings.JobLength.IsIn(other)
            && (table.Filled(column).Distinct().Take(2).Count() == 1 || table.HoldsClockTimes(column)
            || RunsPerJob * Size(table, column) < Size(table, other)));
        return columns.Preferring(column => !IsMonth(column) && !IsJob(column));
    }

    /// <summary>Of several, the one with the plainest heading. A duration that may be the life is not outranked, and so is asked about.</summary>
    public static Column? Best(Table table, ColumnChooser chooser, List<Column> columns)
    {
        var best = columns.GroupBy(Roles.Time.Score).MaxBy(alike => alike.Key)?.ToList() ?? [];
        var chosen = chooser.TakeOne(best.Exists(Headings.JobLength.IsIn) ? columns : best, Roles.Time);
        if (chosen is not null)
        {
            NoteRivals(table, chosen, columns);
        }

        return chosen;
    }

    /// <summary>The time of each reading or event. A date and a time of day in two columns count as one.</summary>
    /// <param name="isLog">In a log, numbers beside dates are more often the hours of a job than running time.</param>
    public static TimeColumn Find(Table table, ColumnChooser chooser, IReadOnlyList<Column> unit, bool isLog)
    {
        if (chooser.IsChosenByUser(Roles.Time))
        {
            var chosen = chooser.Chosen(Roles.Time);
            return (chosen.FindAll(table.HoldsDates), chosen.FindAll(table.HoldsClockTimes)) is ([var day], [var clock]) && chosen.Count == 2
                ? new TimeColumn(table, day, clock)
                : new TimeColumn(table, chooser.TakeOne(chosen, Roles.Time) ?? throw chooser.Missing(Roles.Time));
        }

        var numbers = Numbers(table, chooser);
        if (chooser.Free.FindAll(table.HoldsDates) is not [_, ..] dates)
        {
            // Gaps beside their running total say nothing more.
            numbers = isLog && numbers.Exists(Headings.Meter.IsIn) ? numbers.Preferring(column => !Headings.SaysGaps(column)) : numbers;

            if (isLog && numbers is [var lone] && ColumnRole.Words(lone.Name).Any(word => word is "duration" or "dauer"))
            {
                throw new InputException(
                    $"Column {lone} seems to say how long each job took, and no other says when it was done. "
                        + $"Name the dates or running times with {Roles.Time.Flag}.");
            }

            // A column with the right heading and the wrong values is still read, so that the complaint names a cell.
            var only = Best(table, chooser, numbers) ?? chooser.Find(Roles.Time, found => !isLog || !Headings.SideFigure.IsIn(found));
            return new TimeColumn(table, only ?? throw chooser.Missing(Roles.Time));
        }

        var runs = UnitRows.Runs(table, unit);
        var date = dates.MaxBy(DateChoice.Rank)!;
        var doubtful = new List<Column>();
        numbers.RemoveAll(column =>
        {
            var (steps, rising) = Steps(runs, date, column);
            var (rises, isJob) = (rising >= MostlyRising * steps, Headings.JobLength.IsIn(column));
            if (DateChoice.IsTimeOfDay(table, column) || (isJob && !(rises && steps >= ConvincingSteps)))
            {
                return true;
            }

            if (isLog && (Headings.RunningTime.IsIn(column) ? !rises : rises && steps < ConvincingSteps))
            {
                doubtful.Add(column);
            }

            return isLog && !rises && !Headings.RunningTime.IsIn(column);
        });

        var (numberScore, dateScore) = (numbers.Select(Roles.Time.Score).DefaultIfEmpty(-1).Max(), dates.Max(Roles.Time.Score));
        if (numberScore < dateScore)
        {
            var time = DateChoice.Open(table, chooser, DateChoice.Best(table, dates, runs));
            NoteRivals(table, time.Column, numbers.FindAll(Headings.RunningTime.IsIn));
            return time;
        }

        // A meter that is read at every event tells the running time better than the calendar does.
        var isClear = doubtful.Count == 0 && (numberScore > dateScore || (isLog && numberScore > 1))
            && (!isLog || numbers.TrueForAll(column => table.Filled(column).Count() >= table.Filled(date).Count()));
        return isClear ? new TimeColumn(table, Best(table, chooser, numbers)!) : throw ColumnChooser.Unclear(Roles.Time, numbers.Prepend(date));
    }

    /// <summary>In how many steps from one date of a unit to its next a column's numbers change, and in how many of those they rise.</summary>
    public static (int Steps, int Rising) Steps(List<List<Row>> runs, Column date, Column column) => new[] { DateOrder.Dmy, DateOrder.Mdy }
        .Select(order =>
        {
            double? Day(Cell cell) => DateText.Parse(cell.Text, order)?.Instant.UtcTicks ?? NumberText.Parse(cell.Text);
            static double? Number(Cell cell) => ColumnValues.NumberIn(cell) ?? DateText.ParseDuration(cell.Text)?.TotalHours;
            var changes = runs
                .Select(rows =>
                rows.Select(row => (Day: Day(row[date]), Number: Number(row[column]))).Where(at => at.Day + at.Number is not null).Order().ToList())
                .SelectMany(points => points.Zip(points.Skip(1)).Where(step => step.First.Day < step.Second.Day))
                .ToList();
            return (Steps: changes.Count, Rising: changes.Count(step => step.Second.Number > step.First.Number));
        })
        .MaxBy(found => (found.Steps, found.Rising));

    private static double Size(Table table, Column column) => table.Numbers(column).Order().ToList() is [_, ..] sorted ? sorted[sorted.Count / 2] : 0;

    private static void NoteRivals(Table table, Column chosen, List<Column> columns)
    {
        if (columns.FindAll(column => column != chosen) is [_, ..] rivals)
        {
            table.Notes.Add(
                "other-time-column", $"The times were taken from column {chosen}. "
                    + $"If {Listing.Of(rivals)} holds the running time, give it with {Roles.Time.Flag}.");
        }
    }
}
