using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories.Lives;

/// <summary>Finds the column that says which parts failed, whichever way round it is written.</summary>
internal static class OutcomeColumn
{
    /// <summary>The headings under which R's <c>Surv</c> is given its status, whose codes may then be R's.</summary>
    private static readonly WordSet OfR = new("status event");

    /// <summary>Some write 1 under these for a failure, and some for a suspension.</summary>
    private static readonly WordSet EitherWay = new("status state cens censor censoring");

    private static readonly EventKind[] IntervalCodesOfR = [EventKind.End, EventKind.Failure, EventKind.FoundFailed, EventKind.FailedBetween];

    private enum Values
    {
        Unrelated,

        /// <summary>Codes that must be asked about, unless another column is understood.</summary>
        Unknown,
        Understood,
    }

    /// <param name="hasDates">Whether the ages come from dates. If not, a date of failure only marks the part as failed.</param>
    public static CodeColumn? Find(Table table, ColumnChooser chooser, bool hasBounds, bool hasDates)
    {
        if ((Choose(table, chooser) ?? (hasDates ? null : DatesOfFailure(table, chooser))) is not var (column, role))
        {
            return null;
        }

        chooser.Take(column, role);
        var cells = table.AllRows.Tally(column).ConvertAll(code => code.Cell);
        var numbers = cells.Where(cell => !cell.IsMissing).Select(cell => NumberText.Parse(cell.Text)).Distinct().Order().ToList();
        if (role == Roles.Failed && OfR.IsIn(column) && numbers is [1, 2] or [2])
        {
            var codes = new CodeColumn(table, column, cell => NumberText.Parse(cell.Text) switch
            {
                1 => EventKind.End,
                2 => EventKind.Failure,
                _ => Outcomes.Words.Find(cell),
            });
            if (!cells.Exists(codes.IsExplained))
            {
                table.Notes.Add(
                    "codes-assumed",
                    $"Column {column} was read as R writes it: 2 for a failure and 1 for a suspension. If not, give --event 1=failure --event 2=suspension.");
            }

            // Once the user has made a 1 a failure, R's 2 is no guide.
            return codes.Meaning(new Cell("1")) == codes.Meaning(new Cell("2")) ? new CodeColumn(table, column, Outcomes.Words.Find) : codes;
        }

        if (hasBounds && HasIntervalCodesOfR(table, column))
        {
            return new CodeColumn(table, column, cell => NumberText.Parse(cell.Text) is { } code ? IntervalCodesOfR[(int)code] : null);
        }

        var yesFails = role != Roles.Censored;
        var (areDates, fMeansFalse) = (table.HoldsDates(column), cells.Exists(cell => cell.Text is "T" or "t"));
        EventKind? Spelt(Cell cell) => areDates && cell.IsValue ? Answer(true, yesFails)
            : fMeansFalse && cell.Text is "F" or "f" ? Answer(false, yesFails)
            : Outcomes.Answers.Find(cell) is { } isYes ? Answer(isYes, yesFails) : Outcomes.Words.Find(cell);

        // A column of marks and blanks: the blanks are whatever the marks are not.
        var marks = new CodeColumn(table, column, Spelt);
        var marked = cells.Where(cell => !cell.IsBlankOrDash).Select(cell => marks.Meaning(cell)?.IsFailure()).Distinct().ToList();
        EventKind? blank = marked is [{ } isFailure] ? Answer(!isFailure, yesFails: true) : null;
        return new CodeColumn(table, column, cell => cell.IsBlankOrDash ? blank : Spelt(cell));
    }

    /// <summary>R's codes for two times: 0 sound at the first, 1 failed at it, 2 failed before it, 3 failed between the two.</summary>
    public static bool HasIntervalCodesOfR(Table table, Column column)
    {
        var codes = table.AllRows.Tally(column).ConvertAll(code => NumberText.Parse(code.Cell.Text));
        return OfR.IsIn(column) && codes.Contains(3) && codes.TrueForAll(code => code is 0 or 1 or 2 or 3);
    }

    /// <summary>Many parts that all fail at the very end of a test are those that outlasted it.</summary>
    public static void CheckSense(Table table, ColumnChooser chooser, CodeColumn codes, Column ages)
    {
        const int FewestTied = 3;
        var column = codes.Column;
        if (!EitherWay.IsIn(column) || !table.HoldsNumbers(column) || table.Filled(column).Take(1).Any(codes.IsExplained)
            || chooser.IsChosenByUser(Roles.Failed) || chooser.IsChosenByUser(Roles.Censored))
        {
            return;
        }

        var counts = chooser.Chosen(Roles.Count);
        var byAge = table.Sample().GroupBy(row => ColumnValues.NumberIn(row[ages]), row => (
                Fails: codes.Meaning(row[column])?.IsFailure(), Parts: counts is [var count] ? ColumnValues.NumberIn(row[count]) ?? 1 : 1))
            .OrderBy(tie => tie.Key)
            .Select(tie => (AllFail: tie.All(row => row.Fails == true), Parts: tie.Sum(row => row.Parts)))
            .ToList();
        if (byAge is [.. var younger, { AllFail: true, Parts: >= FewestTied } oldest] && younger.Exists(tie => !tie.AllFail)
            && younger.TrueForAll(tie => 2 * tie.Parts < oldest.Parts))
        {
            throw new InputException(
                $"By the usual meaning of column {column}, the {oldest.Parts.Show()} oldest parts all failed at one age, which looks like the end of a test. "
                + "Say which code is a failure and which is not, as in --event 0=failure --event 1=suspension.");
        }

        if (chooser.Chosen(Roles.Censored).Contains(column))
        {
            table.Notes.Add("codes-assumed", $"A 1 in column {column} was read as a suspension. "
                + $"If it is a failure, give {Roles.Failed.Flag} {column.Index + 1}.");
        }
    }

    private static EventKind Answer(bool isYes, bool yesFails) => isYes == yesFails ? EventKind.Failure : EventKind.End;

    private static (Column, ColumnRole)? DatesOfFailure(Table table, ColumnChooser chooser) =>
        !chooser.IsChosenByUser(Roles.Failed)
        && chooser.Free.FindAll(column => Headings.Failure.IsIn(column) && table.HoldsDates(column) && table.HasBlanks(column)) is [var only]
        && (chooser.IsChosenByUser(Roles.Time) || TimeChoice.Numbers(table, chooser).Count > 0)
            ? (only, Roles.Failed)
            : null;

    private static (Column, ColumnRole)? Choose(Table table, ColumnChooser chooser)
    {
        foreach (var role in (ColumnRole[])[Roles.Failed, Roles.Censored, Roles.Event])
        {
            if (chooser.TakeOne(chooser.Chosen(role), role) is { } chosen)
            {
                return (chosen, role == Roles.Event ? Roles.Failed : role);
            }
        }

        var codes = new EventCodes(table.Options);
        var isRefused = chooser.IsChosenByUser(Roles.Failed) || chooser.IsChosenByUser(Roles.Event);
        var found = chooser.Free.Where(column => Roles.Count.Score(column) == 0 || !table.HoldsNumbers(column))
            .Select(column => (Column: column, Role: Roles.Censored.Score(column) > 0 ? Roles.Censored : Roles.Failed))
            .Where(each => each.Role == Roles.Censored ? !chooser.IsChosenByUser(Roles.Censored) : !isRefused)
            .Select(each => (each.Column, each.Role, Rank: Rank(table, each.Column, each.Role, codes)))
            .Where(each => each.Rank != default)
            .GroupBy(each => each.Rank)
            .MaxBy(alike => alike.Key)?.ToList() ?? [];
        return found switch
        {
            [] => null,
            [var first, .. var others] when others.TrueForAll(other => table.SortAlike(first.Column, other.Column)) => (first.Column, first.Role),
            _ => throw ColumnChooser.Unclear(Roles.Failed, found.Select(each => each.Column)),
        };
    }

    /// <summary>The user's codes count most, then the values, then the heading. All zeros rule a column out.</summary>
    private static (int Codes, Values Values, int Heading) Rank(Table table, Column column, ColumnRole role, EventCodes codes)
    {
        var heading = role.Score(column);
        if (codes.CountIn(table, column) is > 0 and var count && (heading > 0 || !table.HoldsNumbers(column) || table.HoldsAnswers(column)))
        {
            return (count, Values.Understood, heading);
        }

        var values = heading == 0 ? UnderUnknownHeading(table, column) : UnderHeading(table, column, role);
        return (0, values, values == Values.Unrelated ? 0 : heading);
    }

    /// <summary>Letters must show both outcomes, since "C" and "S" are also grades and sizes.</summary>
    private static Values UnderUnknownHeading(Table table, Column column)
    {
        var kinds = table.Filled(column).Select(cell => Outcomes.Words.Find(cell)?.IsFailure()).Distinct();
        return HoldsWords(table, column) && !table.HoldsSides(column) && (table.Mostly(column, Outcomes.IsWord) || kinds.Order().SequenceEqual([false, true]))
            ? Values.Understood
            : Values.Unrelated;
    }

    private static Values UnderHeading(Table table, Column column, ColumnRole role)
    {
        var (isPlain, isEmpty) = (role.Score(column) > 1, table.AllRows.All(row => row[column].IsMissing));

        // "Censoring status" is written both ways round, so its ones and zeros are asked about.
        var isTwoFaced = !isPlain && role == Roles.Censored && Roles.Failed.Score(column) > 0;
        var hasCodes = (OfR.IsIn(column) || EitherWay.IsIn(column)) && table.HoldsCounts(column) && table.Numbers(column).Max() < IntervalCodesOfR.Length;
        if (HoldsWords(table, column) || (!isTwoFaced && !isEmpty && (hasCodes || table.HoldsAnswers(column))))
        {
            return Values.Understood;
        }

        var areFigures = table.HoldsTimes(column) && !(isPlain && table.Mostly(column, cell => cell.Text is "0" or "1"));
        return isTwoFaced || areFigures || (isEmpty && !isPlain) || ModeColumn.IsHeadedAsOne(table, column) ? Values.Unrelated : Values.Unknown;
    }

    private static bool HoldsWords(Table table, Column column) => table.Mostly(column, cell => Outcomes.Words.Find(cell) is not null);
}
