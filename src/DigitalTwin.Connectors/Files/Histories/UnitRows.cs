using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>Sorts a table's rows into the units that they belong to.</summary>
/// <param name="columns">None where all rows are of one unit. Several name a unit together, as a machine and a tool's number do.</param>
internal sealed class UnitRows(Table table, IReadOnlyList<Column> columns)
{
    /// <summary>The name of the only unit of a file that names none.</summary>
    public const string Unnamed = "1";

    /// <summary>Headings that may as well be those of a row's own number or title.</summary>
    private static readonly WordSet Vague = new("id name item case sample serial system");

    private readonly Labels? _labels = columns.Count == 0 ? null : Name(table, columns);

    public IReadOnlyList<Column> Columns => columns;

    /// <summary>Empty for a row that names none.</summary>
    public string Of(Row row) => _labels?.Of(row) ?? Unnamed;

    /// <param name="mayNameNone">Whether rows without a unit are to be expected, as are work orders on buildings.</param>
    public List<(string Name, RowList Rows)> Group(RowList rows, bool mayNameNone = false)
    {
        if (_labels is null)
        {
            return rows.Count == 0 ? [] : [(Unnamed, rows)];
        }

        var units = _labels.Split(rows);
        foreach (var row in units.Remove("", out var nameless) ? nameless : Enumerable.Empty<Row>())
        {
            var column = columns.First(column => row[column].IsBlankOrDash);
            if (mayNameNone)
            {
                table.Notes.LeaveOut(row, $"with no unit in column {column}");
            }
            else
            {
                table.Notes.Reject(row, column, "names no unit (--unit-column none reads all rows as one unit)");
            }
        }

        return [.. units.Select(unit => (unit.Key, unit.Value))];
    }

    /// <summary>The test for the units that the user asked for, out of these.</summary>
    public static Func<string, bool> Wanted(IEnumerable<string> all, HistoryFileOptions options)
    {
        var names = options.Units.Count == 0 ? [] : all.Where(name => name.Length > 0).Distinct().ToList();
        static bool Matches(string pattern, string name) => ColumnChooser.Matches(Labels.Key(pattern), Labels.Key(name));
        bool IsPresent(string pattern) => names.Exists(name => Matches(pattern, name));
        var patterns = options.Units.SelectMany(choice => IsPresent(choice) ? [choice] : choice.Split(',', StringSplitOptions.TrimEntries)).ToList();
        return patterns.Find(pattern => !IsPresent(pattern)) is { } unknown
            ? throw new InputException($"--unit {Cell.Quote(unknown)} matches no unit. The units are {Listing.Of(names.Select(Cell.Quote))}.")
            : name => patterns.Count == 0 || patterns.Exists(pattern => Matches(pattern, name));
    }

    /// <summary>The columns that name the units. One headed "unit" may hold the unit of measure instead.</summary>
    public static List<Column> Find(Table table, ColumnChooser chooser, ColumnRole role, bool unitsRepeat = true)
    {
        if (chooser.IsChosenByUser(role))
        {
            return chooser.Chosen(role);
        }

        if (chooser.Candidates(role) is [var column] && table.Mostly(column, cell => cell.Text is "%" or "H" or "h" || Roles.Measure.Score(cell.Text) > 0))
        {
            chooser.Take(column, Roles.Measure);
            if (table.Filled(column).Select(cell => cell.Quoted).Distinct().ToList() is [_, _, ..] measures)
            {
                table.Notes.Add(
                    "mixed-measures", $"Column {column} holds several units of measure ({Listing.Of(measures, most: 4)}), and nothing is converted.");
            }
        }

        bool IsMeasurement(Column found) => table.Mostly(found, cell => NumberText.Parse(cell.Text) % 1 > 0) && !table.HoldsLabels(found);
        bool IsRowId(Column found) => unitsRepeat && Vague.IsAllOf(found.Name) && table.Rows.Count > 2 && !Repeats(table, found);
        var candidates = chooser.Candidates(role, found => table.Filled(found).Any() && !IsMeasurement(found) && !IsRowId(found));

        // A column that says the same as another, or the same in every row, adds nothing.
        var telling = candidates.Where((found, index) => !candidates.Take(index).Any(earlier => table.SortAlike(earlier, found))).ToList();
        telling = telling.FindAll(found => table.Filled(found).Distinct().Skip(1).Any()) is [_, ..] varied ? varied : [.. telling.Take(1)];
        if (role == Roles.Asset && telling.FindAll(found => !Vague.IsAllOf(found.Name)) is [_] plain)
        {
            telling = plain;
        }

        return chooser.TakeOne(telling, role) is { } only ? [only] : [];
    }

    /// <summary>Whether some unit has several rows, which may show as blanks below its name.</summary>
    public static bool Repeats(Table table, Column column) => table.Head().DistinctBy(row => row[column]).Count() < table.Head().Count();

    /// <summary>The first rows of the table, unit by unit and in the file's order, as evidence of what the other columns are.</summary>
    public static List<List<Row>> Runs(Table table, IReadOnlyList<Column> columns)
    {
        var name = "";
        string NameOf(Row row) => name = string.Join('\n', columns.Select(column => row[column].Text)) is var own && own.Trim().Length > 0 ? own : name;
        return [.. table.Head().GroupBy(NameOf).Select(unit => unit.ToList())];
    }

    private static Labels Name(Table table, IReadOnlyList<Column> columns)
    {
        var labels = new Labels(table, columns, mayBeInBlocks: true, StringComparer.Ordinal);
        static string Bare(string name) => string.Join(' ', ColumnRole.Words(name.Replace('(', ' ').ToUpperInvariant()).Select(word => word.TrimStart('0')));
        if (labels.Names.Where(name => name.Length > 0).GroupBy(Bare).FirstOrDefault(alike => alike.Count() > 1) is { } clash)
        {
            table.Notes.Add(
                "similar-units",
                $"{Listing.Of(clash.Select(Cell.Quote))} differ only in letter case, punctuation or leading zeros, and were read as separate units.");
        }

        return labels;
    }
}
