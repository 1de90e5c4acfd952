using System.Text.RegularExpressions;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>The name that some columns give each row, such as its unit or its group. Spellings that differ only in their spaces are one name.</summary>
internal sealed partial class Labels
{
    private readonly int[] _spellingOfRow;
    private readonly string[] _nameOfSpelling;

    /// <param name="mayBeInBlocks">Merged cells, and people, name a unit once at the top of its block of rows.</param>
    public Labels(Table table, IReadOnlyList<Column> columns, bool mayBeInBlocks, StringComparer sameness)
    {
        var isInBlocks = columns.Select(column => mayBeInBlocks && IsInBlocks(table, column)).ToArray();
        foreach (var column in columns.Where((_, index) => isInBlocks[index]))
        {
            table.Notes.Add("unit-carried-down", $"Rows that are blank in column {column} were given to the unit named above them.");
        }

        _spellingOfRow = new int[table.AllRows.Store.Count];
        var uses = new OrderedDictionary<string, int>();
        string[] parts = [.. columns.Select(_ => "")];
        foreach (var row in table.AllRows)
        {
            for (var index = 0; index < parts.Length; index++)
            {
                var cell = row[columns[index]];
                parts[index] = !cell.IsBlankOrDash ? cell.Text : isInBlocks[index] ? parts[index] : "";
            }

            var spelling = parts.Contains("") ? "" : string.Join(" / ", parts);
            uses.TryAdd(spelling, 0, out _spellingOfRow[row.Index]);
            uses[spelling]++;
        }

        _nameOfSpelling = new string[uses.Count];
        var joined = new List<string>();
        foreach (var alike in uses.GroupBy(use => Key(use.Key), sameness))
        {
            var name = alike.MaxBy(use => use.Value).Key;
            joined.AddRange(alike.Where(use => use.Key != name).Select(use => $"{Cell.Quote(use.Key)} as {Cell.Quote(name)}"));
            foreach (var use in alike)
            {
                _nameOfSpelling[uses.IndexOf(use.Key)] = name;
            }
        }

        if (joined.Count > 0)
        {
            table.Notes.Add("names-joined", $"Names that are spelt almost alike were joined, reading {Listing.Of(joined, most: 4)}.");
        }
    }

    public IEnumerable<string> Names => _nameOfSpelling.Distinct();

    /// <summary>A name without its spaces, except between digits: "Line 1 12" is not "Line 11 2".</summary>
    public static string Key(string name) => name.Contains(' ') ? Spaces().Replace(name, space => space.Groups[1].Success ? " " : "") : name;

    /// <summary>Empty for a row that has none.</summary>
    public string Of(Row row) => _nameOfSpelling[_spellingOfRow[row.Index]];

    public OrderedDictionary<string, RowList> Split(RowList rows)
    {
        var groups = new OrderedDictionary<string, RowList>();
        foreach (var (name, count) in rows.CountBy(Of))
        {
            groups[name] = new RowList(rows.Store, count);
        }

        foreach (var row in rows)
        {
            groups[Of(row)].Add(row);
        }

        return groups;
    }

    private static bool IsInBlocks(Table table, Column column)
    {
        var names = new HashSet<string>();
        return table.AllRows.Select(row => row[column]).Where(cell => !cell.IsBlankOrDash).All(cell => names.Add(cell.Text))
            && names.Count > 0 && 2 * names.Count <= table.AllRows.Count;
    }

    [GeneratedRegex("((?<=[0-9]) +(?=[0-9]))| +")]
    private static partial Regex Spaces();
}
