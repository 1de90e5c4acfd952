using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>The column names of a table, below any title and above the data.</summary>
/// <param name="Main">The row with most of the names; null where the table has none.</param>
/// <param name="DataStart">The index of the first row of data.</param>
internal sealed record Header(Row? Main, IReadOnlyList<Column> Columns, int DataStart)
{
    private const int SearchedRows = 100;
    private const int MostExtraRows = 3;

    public static Header Find(CellStore rows, IReadOnlyList<ColumnRole> roles, HistoryFileOptions options)
    {
        var width = rows.Max(row => row.Width);
        FileLimits.CheckCells((long)width * rows.Count, width);
        var main = options.HeaderLine switch
        {
            null => Detect(rows, roles, options),
            0 => -1,
            var line => rows.FirstOrDefault(row => row.Line == line) is { Store: not null } named
                ? named.Index
                : throw new InputException($"--header-line {line}: that line is empty or not in the file."),
        };
        if (main < 0)
        {
            return new Header(null, [.. Enumerable.Range(0, width).Select(index => new Column(index, ""))], 0);
        }

        var below = rows.Skip(main + 1).Take(MostExtraRows).TakeWhile(row => IsUnitsRow(row, rows)).ToList();
        var above = rows.Take(main).Reverse().Take(MostExtraRows)
            .TakeWhile((row, step) => row.Line >= rows[main].Line - MostExtraRows - step && IsText(row))
            .ToList();
        var top = rows.Skip(main).Take(SearchedRows).ToList();
        var used = Enumerable.Range(0, rows[main].Width).Where(index => top.Exists(row => !row[index].IsBlank)).ToList();
        if (rows[main][0].IsBlank && rows[main].Cells.Count(cell => cell.IsValue) >= 2)
        {
            used.Remove(0); // The corner of a table with times across its top needs no name.
        }

        return new Header(rows[main], Name(rows[main], above, below, width, used), main + 1 + below.Count);
    }

    private static bool IsText(Row row) => !row.Cells.Any(cell => cell.IsValue);

    /// <summary>A row of data with a mistyped or missing number must not pass for one: it has digits, or labels that recur below.</summary>
    private static bool IsUnitsRow(Row row, CellStore rows) =>
        IsText(row)
        && !row.Cells.Any(cell => cell.Text.Split(' ').Any(word => word is [>= '0' and <= '9', ..] && !word.Contains('^')))
        && !rows.Skip(row.Index + 1).Take(SearchedRows)
            .Any(other => row.Cells.Where((cell, index) => !cell.IsMissing && cell == other[index]).Any());

    /// <summary>The row that names most roles; failing two of those, the fullest row of words.</summary>
    private static int Detect(CellStore rows, IReadOnlyList<ColumnRole> roles, HistoryFileOptions options)
    {
        bool Names(Cell cell, ColumnRole role) => role.Score(cell.Text) > 0
            || (options.Columns.TryGetValue(role.Name, out var chosen) && !cell.IsValue && chosen.Contains(cell.Text, StringComparer.OrdinalIgnoreCase));
        int RolesIn(Row row) => Math.Min(row.Filled, roles.Count(role => row.Cells.Any(cell => !cell.IsBlank && Names(cell, role))));

        var top = rows.Take(SearchedRows).ToList();
        var usualFill = top.Select(row => row.Filled).Order().ElementAt(top.Count / 2);
        var candidates = top
            .Select((row, index) => (Index: index, row.Filled, IsText: IsText(row), Roles: RolesIn(row)))
            .Where(row => row.IsText || (row.Filled >= usualFill && HeadsValues(rows, row.Index, row.Roles > 0)))
            .Where(row => row.Index < rows.Count - 1 || rows.Count == 1)
            .ToList();
        int Telling(int named, int filled) => named >= 2 && 2 * filled > usualFill ? named : 0;
        return candidates.Count == 0
            ? -1
            : candidates.MaxBy(row => (Telling(row.Roles, row.Filled), row.Filled, row.Roles, row.IsText, -row.Index)).Index;
    }

    /// <summary>
    /// A header may hold values: the numbers of units above a column of times, or times above a column of units. It then has
    /// headings that are not like the cells below them, or a blank corner.
    /// </summary>
    private static bool HeadsValues(CellStore rows, int index, bool namesRole)
    {
        var (row, others) = (rows[index], rows.Skip(index + 1).Take(SearchedRows).ToList());
        var first = row.Cells.First(cell => !cell.IsBlank);
        if (others.Count == 0 || (namesRole && !first.IsValue && others[0][0].IsValue))
        {
            return others.Count > 0;
        }

        var values = row.Cells.Where(cell => TimeHeadings.Split(cell.Text) is not null).ToList();
        var hasCorner = row[0].IsBlank && others.TrueForAll(other => !other[0].IsBlank);
        var hasHeadings = namesRole && values.Count > 2
            && row.Cells.Index().All(at => at.Item.IsValue || at.Item.IsBlank || others.TrueForAll(other => other[at.Index] != at.Item));
        return (hasCorner || hasHeadings) && values.Count > 1 && values.Distinct().Count() == values.Count
            && !rows.Take(index).Any(above => above.Width >= row.Width) && !row.Cells.Any(cell => !cell.IsValue && cell.Text is [.., >= '0' and <= '9']);
    }

    /// <summary>Adds the rows above and below the main one for as long as some name is blank or repeated.</summary>
    private static List<Column> Name(Row main, List<Row> above, List<Row> below, int width, List<int> used)
    {
        var names = Enumerable.Range(0, width).Select(index => main[index].Text).ToArray();
        bool IsUnclear() => used.Exists(index => names[index].Length == 0) || used.DistinctBy(index => names[index]).Count() < used.Count;
        static string Join(string first, string second) => first.Length > 0 && second.Length > 0 ? $"{first} / {second}" : first + second;

        foreach (var row in above.TakeWhile(_ => IsUnclear()))
        {
            // A merged cell is saved as its text followed by blanks.
            var group = "";
            for (int index = 0, end = main.Width; index < end; index++)
            {
                group = row[index].IsBlank ? group : row[index].Text;
                names[index] = used.BinarySearch(index) >= 0 ? Join(group, names[index]) : "";
            }
        }

        foreach (var row in below.TakeWhile(_ => IsUnclear()))
        {
            names = [.. names.Select((name, index) => Join(name, row[index].Text))];
        }

        return [.. names.Select((name, index) => new Column(index, name))];
    }
}
