using System.Text.RegularExpressions;
using DigitalTwin.Connectors.Files.Histories.Lives;
using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories.Logs;

/// <summary>Finds the column that says what kind of event each row of a log is.</summary>
internal static partial class EventColumn
{
    /// <summary>Two words that are used alike pair up about half as often as this.</summary>
    private const double MostlyPaired = 0.9;

    /// <summary>A plant has a handful of kinds of work. A column with more texts holds causes or remarks.</summary>
    private const int MostKinds = 8;

    private static readonly WordSet OfCodes = new("code class job work jobcode workcode");

    private static readonly WordSet Repair = new("repair repaired reparatur instandsetzung réparation reparación riparazione corrective");

    private static readonly WordSet OfFailure = new("breakdown failure failed ausfall msaus");

    /// <summary>In a description, these show that not every row is a failure.</summary>
    private static readonly WordSet NoFailure = new("pm preventive preventative planned scheduled routine inspection overhaul wartung");

    public static CodeColumn? Find(Table table, ColumnChooser chooser)
    {
        var chosen = chooser.Chosen(Roles.Event).Concat(chooser.Chosen(Roles.Failed)).Concat(chooser.Chosen(Roles.Censored)).ToList();
        var isRefused = chooser.IsChosenByUser(Roles.Event) || chooser.IsChosenByUser(Roles.Failed);
        var isCensoring = chooser.Chosen(Roles.Censored).Count > 0;
        if (chooser.TakeOne(chosen.Count > 0 || isRefused ? chosen : Likeliest(table, chooser), Roles.Event) is not { } column)
        {
            return null;
        }

        isCensoring |= chosen.Count == 0 && Roles.Censored.Score(column) > 0;
        var isTicked = OfFailure.IsIn(column) && table.HoldsAnswers(column) && !table.HoldsNumbers(column);
        if (!isCensoring && !isTicked)
        {
            return new CodeColumn(table, column, Usual);
        }

        // SAP's breakdown indicator is a tick or nothing, and a notice without it is no event.
        var (yes, no) = isCensoring ? (EventKind.End, EventKind.Failure) : (EventKind.Failure, EventKind.Ignore);
        return new CodeColumn(table, column, cell => cell.IsBlankOrDash ? no : Outcomes.Answers.Find(cell) is { } isYes ? (isYes ? yes : no) : Usual(cell));
    }

    /// <summary>Before every row is taken as a failure, asks about any column that may say otherwise.</summary>
    public static void CheckAbsence(Table table, ColumnChooser chooser, List<Column> unit)
    {
        if (!new EventCodes(table.Options).IsEmpty)
        {
            throw new InputException($"--event says what codes mean, but no column was found to hold them. Name it with {Roles.Event.Flag}.");
        }

        // A few texts that change from one row of a unit to the next, under a heading that says nothing else of them.
        bool HasOwnCodes(Column column) => unit.Count > 0 && MayBeCodes(table, column) && table.Rows.Tally(column).Count <= MostKinds
            && UnitRows.Runs(table, unit).Exists(rows => rows.Exists(row => row[column] != rows[0][column]));
        bool MayHoldKinds(Column column) => table.Sample().Select(row => row[column]).Distinct().ToList() is [_, _, ..] cells
            && (cells.Exists(cell => NoFailure.IsIn(cell.Text) || OrderType().IsMatch(cell.Text))
                || (table.HoldsAnswers(column) && (NoFailure.IsIn(column) || !table.IsBesideThePoint(column)))
                || (Roles.Mode.Score(column) > 0 ? table.HasBlanks(column) : HasOwnCodes(column)));
        if (!chooser.IsChosenByUser(Roles.Event) && !chooser.IsChosenByUser(Roles.Failed) && chooser.Unused.Find(MayHoldKinds) is { } suspect)
        {
            throw new InputException(
                $"Column {suspect} may tell failures from other work: it holds {CodeColumn.Show(table.Rows.Tally(suspect))}. If so, give {Roles.Event.Flag} "
                + $"{suspect.Index + 1} and say what its texts mean, as in --event \"*service*=pm\" --event \"*=failure\". "
                + $"If every row is a failure, give {Roles.Event.Flag} none.");
        }
    }

    /// <summary>Some logs have a row for each failure and another for its repair, which would count it twice.</summary>
    public static void CheckRepairs(Table table, CodeColumn events, List<List<Row>> runs)
    {
        bool IsRepair(Row row) => Repair.IsAllOf(row[events.Column].Text) && !events.IsExplained(row[events.Column]);
        bool IsFailure(Row row) => events.Meaning(row[events.Column]) == EventKind.Failure && !IsRepair(row);
        var repairs = runs.SelectMany(rows => rows).Where(IsRepair).ToList();
        var pairs = runs.Sum(rows => rows.Zip(rows.Skip(1)).Count(step => IsFailure(step.First) && IsRepair(step.Second)));
        if (pairs > 1 && pairs >= MostlyPaired * Math.Max(repairs.Count, runs.Sum(rows => rows.Count(IsFailure))))
        {
            var code = repairs[0][events.Column].Text;
            throw FileComplaint.About(
                table.Notes.Path,
                $"Each {Cell.Quote(code)} in column {events.Column} follows a failure. If it only mends that failure, give --event \"{code}=ignore\", "
                + $"or --event \"{code}=replacement\" if it brings a new part. If it is a failure of its own, give --event \"{code}=failure\".");
        }
    }

    public static string Name(EventKind kind) => kind switch
    {
        EventKind.FailureAndReplacement => "a failure and a replacement",
        EventKind.Pm => "a PM",
        EventKind.Replacement => "a replacement",
        EventKind.Start => "the start",
        EventKind.End => "the end of the record",
        EventKind.Ignore => "left out",
        _ => "a failure",
    };

    private static bool MayBeCodes(Table table, Column column) => table.HoldsLabels(column) && !table.HoldsDates(column)
        && (!table.IsBesideThePoint(column) || OfCodes.IsAllOf(column.Name));

    private static EventKind? Usual(Cell cell) => EventKinds.InLogs.Find(cell);

    /// <summary>The user's codes count most, then words that are understood, then the heading.</summary>
    private static List<Column> Likeliest(Table table, ColumnChooser chooser)
    {
        var codes = new EventCodes(table.Options);
        (int Codes, int Values, int Heading) Rank(Column column)
        {
            var heading = Math.Max(Roles.Event.Score(column), Math.Min(Roles.Censored.Score(column), 1));
            var isNumeric = table.HoldsTimes(column);
            var areCodes = table.HoldsAnswers(column) || (heading > 0 ? table.HoldsLabels(column) : MayBeCodes(table, column));
            if (!table.Filled(column).Any() || (isNumeric && heading < 2 && !areCodes))
            {
                return default;
            }

            // Ones and zeros under an unknown heading count only if each 0 is the last of a unit's rows, which the reading then checks.
            var isKnown = table.Mostly(column, cell => Usual(cell) is not null)
                && (heading > 0 || !isNumeric || (!table.IsBesideThePoint(column) && table.Filled(column).Any(cell => cell.Text == "0")));
            var namesParts = heading == 1 && OfFailure.IsAllOf(column.Name) && !table.HoldsAnswers(column);
            return (codes.CountIn(table, column), isKnown ? 1 : 0, namesParts && !isKnown ? 0 : heading);
        }

        var best = chooser.Free.GroupBy(Rank).Where(alike => alike.Key != default).MaxBy(alike => alike.Key)?.ToList() ?? [];
        bool IsSame(Column column) =>
            table.Sample().All(row => (codes.Find(row[column]) ?? Usual(row[column])) == (codes.Find(row[best[0]]) ?? Usual(row[best[0]])));
        return best.Count > 1 && best.TrueForAll(column => table.SortAlike(best[0], column) && IsSame(column)) ? [best[0]] : best;
    }

    // SAP's order types, such as PM01 and ZM02.
    [GeneratedRegex("^(?:PM|[YZ][A-Z])[0-9]{2}$")]
    private static partial Regex OrderType();
}
