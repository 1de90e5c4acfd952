using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>The rows that <c>--where</c> keeps, and the groups into which <c>--by</c> sorts them.</summary>
internal sealed class Selection
{
    /// <summary>The name of the group whose rows are blank in the column.</summary>
    public const string Blank = "(blank)";

    /// <summary>More mean a column of ids or remarks.</summary>
    private const int MostGroups = 1000;

    private readonly List<(Column Column, Func<Row, bool> Accepts, Labels Labels)> _tests;

    /// <param name="keepsAll">The columns whose tests the caller applies in its own way, through <see cref="Accepts"/>.</param>
    public Selection(Table table, Func<Column, bool>? keepsAll = null)
    {
        By = [.. table.Options.By.SelectMany(choice => ColumnChooser.Resolve(table.Columns, "--by", choice)).Distinct()];
        _tests = [.. table.Options.Where.Select(text => Parse(table, text)).GroupBy(test => test.Column).Select(tests => Combine(table, [.. tests]))];
        var filters = _tests.FindAll(test => keepsAll?.Invoke(test.Column) != true);
        var rows = filters.Count == 0 ? table.Rows : table.Rows.Keep(row => filters.TrueForAll(test => test.Accepts(row)));
        if (rows.Count == 0)
        {
            throw new InputException($"No row passes all of --where {Listing.Of(table.Options.Where)}.");
        }

        if (filters.Count > 0)
        {
            table.Notes.Tell($"--where keeps {rows.Count:N0} of {table.Rows.Count:N0} rows, by column {Listing.Of(filters.Select(test => test.Column))}.");
        }

        Table = table with { Rows = rows, Selecting = [.. By.Union(_tests.Select(test => test.Column))] };
    }

    public Table Table { get; }

    public IReadOnlyList<Column> By { get; }

    /// <summary>How a file's columns were read, before any group is.</summary>
    public HistorySource Source(ColumnChooser chooser, TimeColumn time)
    {
        if (Table.Options.HoursPerDay is not null && !time.IsDate)
        {
            throw new InputException($"--hours-per-day turns dates into running time, but column {time.Column} holds no dates.");
        }

        if (By.Count > 0)
        {
            Table.Notes.Tell($"There is a fit for each value of column {Listing.Of(By)}.");
        }

        return new HistorySource(chooser.Summary, time.Unit, [], []);
    }

    public static Labels LabelsOf(Table table, IReadOnlyList<Column> columns) => new(
        table, columns, columns.All(column => Roles.Unit.Score(column) > 0 && !table.AllRows[0][column].IsBlank), StringComparer.OrdinalIgnoreCase);

    public bool Accepts(Row row, Column column) => _tests.TrueForAll(test => test.Column != column || test.Accepts(row));

    /// <summary>The rows that <c>--where</c> drops only because they are blank in such a column.</summary>
    public RowList BlankIn(Func<Column, bool> isSuch) => !_tests.Exists(test => isSuch(test.Column))
        ? new RowList(Table.Rows.Store)
        : Table.AllRows.Keep(row => !_tests.TrueForAll(test => test.Accepts(row))
            && _tests.TrueForAll(test => test.Accepts(row) || (isSuch(test.Column) && test.Labels.Of(row).Length == 0)));

    /// <summary>Without <c>--by</c>, all rows are one group with an empty name.</summary>
    public List<(string Name, RowList Rows)> Groups(Column? except = null)
    {
        List<Column> columns = [.. By.Where(column => column != except)];
        if (columns.Count == 0)
        {
            return [("", Table.Rows)];
        }

        var groups = LabelsOf(Table, columns).Split(Table.Rows);
        return groups.Count > MostGroups
            ? throw new InputException($"--by: column {Listing.Of(columns)} has {groups.Count:N0} values, and at most {MostGroups:N0} groups are fitted.")
            : [.. groups.Select(group => (group.Key.Length > 0 ? group.Key : Blank, group.Value))];
    }

    /// <summary>The column of a test, whether the value is wanted, and the value.</summary>
    public static (string Column, bool IsWanted, string Value) Split(string test) => test.Split('=', 2, StringSplitOptions.TrimEntries) switch
    {
        [[_, .., '!'] column, var value] => (column[..^1].TrimEnd(), false, value),
        [[_, ..] column, var value] => (column, true, value),
        _ => throw new InputException($"--where {Cell.Quote(test)} must be written COLUMN=VALUE or COLUMN!=VALUE."),
    };

    private static Test Parse(Table table, string text)
    {
        var (name, isWanted, value) = Split(text);
        return ColumnChooser.Resolve(table.Columns, "--where", name) is [var column]
            ? new Test(column, isWanted, Cell.From(value).Text)
            : throw new InputException($"--where {Cell.Quote(name)} must name one column. The columns are {Listing.Of(table.Columns)}.");
    }

    /// <summary>A row passes the tests of one column if it has any of the wanted values, and none of the others.</summary>
    private static (Column, Func<Row, bool>, Labels) Combine(Table table, List<Test> tests)
    {
        var (column, labels) = (tests[0].Column, LabelsOf(table, [tests[0].Column]));
        List<string> Named(string value) => [.. labels.Names.Where(name => Matches(value, name))];
        List<string> Found(Test test) => Named(test.Value) is [_, ..] whole ? whole
            : test.Value.Contains(',') ? [.. test.Value.Split(',', StringSplitOptions.TrimEntries).SelectMany(part => Found(test with { Value = part }))]
            : test.IsWanted ? throw new InputException(
                $"--where: no row has {Cell.Quote(test.Value)} in column {column}. It holds {CodeColumn.Show(table.AllRows.Tally(column))}.")
            : [];

        var passing = (tests.Exists(test => test.IsWanted) ? tests.Where(test => test.IsWanted).SelectMany(Found) : labels.Names)
            .Except(tests.Where(test => !test.IsWanted).SelectMany(Found))
            .ToHashSet();
        return (column, row => passing.Contains(labels.Of(row)), labels);
    }

    private static bool Matches(string value, string name) => name.Length == 0
        ? value is "" or Blank
        : ColumnChooser.Matches(Labels.Key(value), Labels.Key(name))
            || (NumberText.Parse(value, DecimalMark.Point) is { } number && number == NumberText.Parse(name));

    private sealed record Test(Column Column, bool IsWanted, string Value);
}
