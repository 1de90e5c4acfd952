using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories.Lives;

/// <summary>Asks about each column of a table of lives that was not used and yet could change the fit.</summary>
internal sealed class UnusedColumns(Table table, ColumnChooser chooser, LifeColumns columns)
{
    /// <summary>So few units could show the pattern of a log by chance.</summary>
    private const int FewestUnits = 3;

    private static readonly WordSet OfStart = new("start from begin initial entry lower left von last previous");

    private static readonly WordSet OfNumber = new("number no nr num amount total risk tested sample population failures failed suspended weight weights wt");

    public void Check()
    {
        var unused = chooser.Unused.FindAll(column => table.Filled(column).Any());
        CheckOutcomes(unused);
        CheckCounts(unused);
        CheckStarts(unused);
        CheckRepeats(unused);
        if (unused.Find(column => Roles.Component.Score(column) > 0 && table.HoldsLabels(column)) is { } components)
        {
            table.Notes.Add(
                "mixed-components", $"Column {components} names several components, which were fitted as one. Fit each with --by {components.Index + 1}.");
        }
    }

    private void CheckOutcomes(List<Column> unused)
    {
        var isTold = columns.Outcome is not null || columns.SoundAge is not null || columns.SoundCount is not null || columns.Inspected is not null;
        if (!new EventCodes(table.Options).IsEmpty && columns.Outcome is null)
        {
            throw new InputException($"--event says what codes mean, but no column was found to hold them. Name it with {Roles.Failed.Flag}.");
        }

        if (isTold || chooser.IsChosenByUser(Roles.Failed) || chooser.IsChosenByUser(Roles.Event))
        {
            return;
        }

        if (table.Captions.FirstOrDefault(row => row.Cells.Any(cell => Roles.Censored.Score(cell.Text) > 0)) is { Store: not null } caption)
        {
            throw new InputException($"Line {caption.Line} seems to begin a list of suspensions. Mark each of its rows in a column headed 'censored'.");
        }

        var hasOwnSigns = table.Rows.Any(row => LifeRows.IsOpenEnded(row[columns.Age.Column]) || AgeMark.Split(row[columns.Age.Column].Text).Side > 0);
        if (columns.HasBounds || (hasOwnSigns && columns.Installed is null))
        {
            return;
        }

        // Under an unknown heading, a 1 could mean either.
        bool MayHoldOutcomes(Column column) => (table.Filled(column).Any(Outcomes.IsWord) && !(table.HoldsSides(column) && Headings.Trait.IsIn(column)))
            || (!table.IsBesideThePoint(column) && table.Rows.Tally(column) is [_, _, ..] codes
                && (table.HoldsAnswers(column) || (codes.Count == 2 && codes.Exists(code => code.Cell.IsBlank || Outcomes.Words.Find(code.Cell) is not null))))
            || (AgeChoice.EndsSpan(column) && table.HoldsDates(column) && table.HasBlanks(column))
            || (Roles.Censored.Score(column) > 0 && !table.IsSideFigure(column));
        if (unused.Find(MayHoldOutcomes) is { } marks)
        {
            throw new InputException(
                $"Column {marks} may say which parts failed: it holds {CodeColumn.Show(table.Rows.Tally(marks))}. Give it as {Roles.Failed.Flag}, "
                + $"{Roles.Censored.Flag} or {Roles.Mode.Flag}, or give {Roles.Failed.Flag} none if all failed.");
        }
    }

    /// <summary>Rows that stand for several parts have ages that differ, and some stand for only one or two.</summary>
    private void CheckCounts(List<Column> unused)
    {
        if (columns.Count is not null || chooser.IsChosenByUser(Roles.Count))
        {
            return;
        }

        Column?[] told = [columns.Age.Column, columns.Lower?.Column, columns.Outcome?.Column, columns.Mode, columns.Entry?.Column, columns.Installed?.Column];
        var rows = table.Sample().ToList();
        var areGrouped = rows.DistinctBy(row => string.Join('\n', told.OfType<Column>().Concat(table.Selecting).Select(column => row[column].Text))).Count();
        bool MayCount(Column column) => table.HoldsCounts(column) && !table.IsSideFigure(column) && table.Numbers(column) is var numbers && numbers.Max() > 1
            && ((OfNumber.IsIn(column) && !table.IsBesideThePoint(column) && ColumnRole.Words(column.Name) is not ["number"] && numbers.Min() < numbers.Max())
                || (Roles.Count.Score(column) > 0 && columns.FailedCount is not null)
                || (!table.IsBesideThePoint(column) && areGrouped == rows.Count && numbers.Min() is 1 or 2 && numbers.Min() < numbers.Max()));
        if (unused.Find(MayCount) is not { } counts || columns.SoundCount is not null || columns.Inspected is not null)
        {
            return;
        }

        throw new InputException(columns.FailedCount is { } failed
            ? $"Column {failed.Column} counts failures, and column {counts} may count the other parts. Give it as {Roles.Censored.Flag} if it counts "
                + $"suspensions, or as {Roles.Inspected.Flag} if it counts parts that were each inspected once. If neither, give {Roles.Count.Flag} none."
            : $"Column {counts} may say how many parts each row stands for. "
                + $"If so, give {Roles.Count.Flag} {counts.Index + 1}; if not, {Roles.Count.Flag} none.");
    }

    private void CheckStarts(List<Column> unused)
    {
        ColumnRole[] roles = [Roles.Entry, Roles.Lower, Roles.Installed];
        bool MayStart(Column column) => OfStart.IsIn(column) && table.HoldsNumbers(column) && !table.HoldsDates(column) && !table.IsSideFigure(column)
            && !Headings.Trait.IsIn(column) && !Headings.Since(column).Any() && table.Numbers(column).Exists(number => number > 0)
            && !table.Sample().Any(row => ColumnValues.NumberIn(row[column]) > ColumnValues.NumberIn(row[columns.Age.Column]));
        if (!roles.Any(chooser.IsChosenByUser) && unused.Find(MayStart) is { } start)
        {
            throw new InputException(
                $"Column {start} may hold the age at which watching began ({Roles.Entry.Flag}), the last age at which the part was sound ({Roles.Lower.Flag}), "
                + $"or the meter reading when it was new ({Roles.Installed.Flag}). Give it with one of these, or give {Roles.Entry.Flag} none.");
        }
    }

    /// <summary>Times that go up through each machine's rows may be readings of its meter, and the lives are then the gaps between them.</summary>
    private void CheckRepeats(List<Column> unused)
    {
        var ages = columns.Age.Column;
        if (table.Options.Times is not null || columns.Installed is not null || columns.Lower is not null || columns.Count is not null)
        {
            return;
        }

        bool IsSound(Row row) => columns.Outcome?.Meaning(row[columns.Outcome.Column])?.IsFailure() == false;
        bool IsLog(Column unit)
        {
            var runs = UnitRows.Runs(table, [unit]).ConvertAll(rows => rows.OrderBy(row => ColumnValues.NumberIn(row[ages])).ThenBy(IsSound).ToList());
            var isDated = unused.Exists(date => table.HoldsDates(date) && TimeChoice.Steps(runs, date, ages) is { Steps: >= 2 * FewestUnits } steps
                && steps.Rising == steps.Steps);
            var endAlike = runs.Count >= FewestUnits && runs.Count(rows => rows.Count > 1) >= FewestUnits
                && runs.TrueForAll(rows => IsSound(rows[^1]) && rows.Count(IsSound) == 1);
            return runs.Exists(rows => rows.Count > 1) && (isDated || endAlike || Headings.Meter.IsIn(ages));
        }

        var units = chooser.Chosen(Roles.Unit).Concat(unused.Where(column => Roles.Asset.Score(column) > 0));
        if (!Headings.SaysGaps(ages) && !Headings.SaysSinceRenewal(ages) && units.FirstOrDefault(IsLog) is { } machines)
        {
            throw new InputException(
                $"Each unit in column {machines} has several rows, and column {ages} may be its running time since it was new. If so, give --times cumulative, "
                + "or use 'fit repairs' if a failure is only repaired. If each row is a life of its own, give --times gaps.");
        }
    }
}
