using System.Collections;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Collects how a file was read and what was assumed or left out, so that nothing is dropped silently.</summary>
internal sealed class ReadingNotes(string path, bool skipBadRows)
{
    private const int ListedLines = 8;

    private readonly List<string> _account = [];
    private readonly List<Warning> _warnings = [];
    private readonly OrderedDictionary<(string Code, string What), (CellStore Store, BitArray Rows)> _lines = [];

    public string Path => path;

    /// <summary>A plain fact about how the file was read.</summary>
    public void Tell(string sentence) => _account.Add(sentence);

    public void Add(string code, string message) => _warnings.Add(new Warning(code, message));

    public void LeaveOut(Row row, string reason) => AddLine("rows-left-out", $"Left out, {reason}", row);

    /// <summary>One warning lists all the lines of which the same is said.</summary>
    public void AddLine(string code, string what, Row row)
    {
        if (!_lines.TryGetValue((code, what), out var lines))
        {
            _lines[(code, what)] = lines = (row.Store, new BitArray(row.Store.Count));
        }

        lines.Rows[row.Index] = true;
    }

    /// <summary>Stops at a cell that cannot be used, unless the user has chosen to go on without such rows.</summary>
    public void Reject(Row row, Column column, string fault)
    {
        if (!skipBadRows)
        {
            throw FileComplaint.About(
                path, $"Line {row.Line}, column {column}: {row[column].Quoted} {fault}. Correct it, or leave such rows out with --skip-bad-rows.");
        }

        LeaveOut(row, $"as column {column} cannot be used");
    }

    /// <summary>What has been noted since this was last called.</summary>
    public (List<string> Account, List<Warning> Warnings) Take()
    {
        var lines = _lines.Select(entry => new Warning(entry.Key.Code, $"{entry.Key.What}: {Show(entry.Value.Store, entry.Value.Rows)}."));
        (List<string>, List<Warning>) taken = ([.. _account.Distinct()], [.. _warnings.Distinct(), .. lines]);
        _account.Clear();
        _warnings.Clear();
        _lines.Clear();
        return taken;
    }

    private static string Show(CellStore store, BitArray rows)
    {
        var marked = Enumerable.Range(0, rows.Length).Where(index => rows[index]);
        var count = marked.Count();
        return $"{(count == 1 ? "line" : "lines")} {string.Join(", ", marked.Take(ListedLines).Select(store.LineOf))}"
            + (count > ListedLines ? $" and {count - ListedLines:N0} more" : "");
    }
}
