using DigitalTwin.Connectors.Files.Tables;

namespace DigitalTwin.Connectors.Files.Histories.Lives;

/// <summary>The column that says in which way each part failed. Where no other column does, it also says which parts did not.</summary>
internal static class ModeColumn
{
    private static readonly WordSet Failure = new("failure failures fault defect ausfall");

    private static readonly WordSet NoFailure = new("0 none nil kein keine");

    /// <summary>Words that show a reason for removal, or a state, which may be no failure at all.</summary>
    private static readonly WordSet Doubtful = new(
        "no not still planned scheduled preventive pm upgrade upgraded modification removed removal replaced replacement sold scrapped retired withdrawn "
        + "test ended censored suspended running service survived overhaul maintenance routine c s n");

    /// <summary>Under a plain "failure", only names tell modes from marks.</summary>
    public static bool IsHeadedAsOne(Table table, Column column) => Roles.Mode.Score(column) > 0
        || (Failure.IsAllOf(column.Name) && !table.HoldsTimes(column)
            && !table.Mostly(column, cell => Outcomes.Answers.Find(cell) is not null || Outcomes.Words.Find(cell)?.IsFailure() == true)
            && table.Filled(column).Any(cell => Outcomes.Answers.Find(cell) is null && Outcomes.Words.Find(cell) is null));

    /// <summary>For a column of <c>--where</c> or <c>--by</c>: whether it describes failures only, so that choosing by it would lose the suspensions.</summary>
    public static bool IsOne(Table table, Column column)
    {
        if (table.Options.Columns.TryGetValue(Roles.Mode.Name, out var chosen))
        {
            return chosen.Any(choice => ColumnChooser.Resolve(table.Columns, Roles.Mode.Flag, choice).Contains(column));
        }

        var cells = table.AllRows.Tally(column).ConvertAll(code => code.Cell);
        bool GoesWithBlanks(Column outcome) => table.AllRows.Select(row => (row[outcome], row[column].IsMissing)).Distinct().Take(3).ToList()
            is [var one, var other] && one.Item1 != other.Item1 && one.IsMissing != other.IsMissing;
        return IsHeadedAsOne(table, column)
            || (cells.Exists(cell => Outcomes.IsWord(cell) && Outcomes.Words.Find(cell) == EventKind.End)
                && cells.Exists(cell => !cell.IsMissing && Outcomes.Words.Find(cell) is null))
            || table.Columns.Any(other => other != column && Roles.Failed.Score(other) + Roles.Censored.Score(other) > 0 && GoesWithBlanks(other));
    }

    public static Column? Find(Table table, ColumnChooser chooser)
    {
        if (chooser.IsChosenByUser(Roles.Mode))
        {
            return chooser.Find(Roles.Mode);
        }

        var whole = table with { Rows = table.AllRows };
        var column = chooser.Free.Intersect(table.Selecting).FirstOrDefault(found => IsOne(whole, found))
            ?? chooser.Free.Where(found => IsHeadedAsOne(table, found) && table.Filled(found).Any())
                .MaxBy(found => ColumnRole.Words(found.Name).Contains("mode"));
        return column is null ? null : chooser.Take(column, Roles.Mode);
    }

    /// <summary>The column read for which parts failed. A blank is a suspension, unless suspensions are named or the heading is a mere "cause".</summary>
    public static CodeColumn AsOutcomes(Table table, Column column)
    {
        static bool IsSound(Cell cell) => NoFailure.IsAllOf(cell.Text) || (Outcomes.IsWord(cell) && Outcomes.Words.Find(cell) == EventKind.End);
        var blankIsSound = !table.AllRows.Tally(column).Exists(code => IsSound(code.Cell)) && !new WordSet("cause ursache").IsAllOf(column.Name);
        return new CodeColumn(table, column, cell =>
            IsSound(cell) ? EventKind.End
            : cell.IsMissing && cell.Text != "?" ? (blankIsSound ? EventKind.End : null)
            : Outcomes.IsWord(cell) ? Outcomes.Words.Find(cell)
            : Doubtful.IsIn(cell.Text) ? null : EventKind.Failure);
    }
}
