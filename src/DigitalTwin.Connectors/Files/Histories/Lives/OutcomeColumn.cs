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

    public static CodeColumn? Find(Table table, ColumnChooser chooser, bool hasBounds)
    {
        if (Choose(table, chooser) is not var (column, role))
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
        EventKind? Spelt(Cell cell) => cell.Text is "F" or "f" && cells.Exists(other => other.Text is "T" or "t") ? Answer(false, yesFails)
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
            .Where(each => each.Rank.CompareTo((0, 0, 0)) > 0)
            .GroupBy(each => each.Rank)
            .MaxBy(alike => alike.Key)?.ToList() ?? [];
        return found switch
        {
            [] => null,
            [var first, .. var others] when others.TrueForAll(other => table.SortAlike(first.Column, other.Column)) => (first.Column, first.Role),
            _ => throw ColumnChooser.Unclear(Roles.Failed, found.Select(each => each.Column)),
        };
    }

    /// <summary>The user's codes count most, then values that are understood, then the heading. All zeros rule a column out.</summary>
    private static (int Codes, int Values, int Heading) Rank(Table table, Column column, ColumnRole role, EventCodes codes)
    {
        var heading = role.Score(column);
        var inWords = table.Mostly(column, cell => Outcomes.Words.Find(cell) is not null);
        if (codes.CountIn(table, column) is > 0 and var count && (heading > 0 || !table.HoldsNumbers(column) || table.HoldsAnswers(column)))
        {
            return (count, 0, heading);
        }

        if (heading == 0)
        {
            // Letters under an unknown heading must show both outcomes, since "C" and "S" are also grades and sizes.
            var kinds = table.AllRows.Tally(column).Where(code => !code.Cell.IsMissing).Select(code => Outcomes.Words.Find(code.Cell)?.IsFailure()).Distinct();
            return (0, inWords && (table.Mostly(column, Outcomes.IsWord) || kinds.Order().SequenceEqual([false, true])) ? 2 : 0, 0);
        }

        // "Censoring status" is written both ways round.
        var isTwoFaced = heading == 1 && role == Roles.Censored && Roles.Failed.Score(column) > 0;
        var hasCodes = table.Numbers(column).TrueForAll(number => number is 0 or 1 or 2 or 3) && (OfR.IsIn(column) || EitherWay.IsIn(column));
        var inAnswers = table.HoldsAnswers(column) && table.AllRows.Any(row => !row[column].IsMissing);
        return inWords || (inAnswers && !isTwoFaced) ? (0, 2, heading)
            : isTwoFaced || (table.HoldsTimes(column) && !hasCodes && (heading == 1 || !table.Mostly(column, cell => cell.Text is "0" or "1"))) ? (0, 0, 0)
            : ModeColumn.IsHeadedAsOne(table, column) || !table.Filled(column).Any() ? (0, 0, 0)
            : (0, 1, heading);
    }
}
