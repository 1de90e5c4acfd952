using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Collects what was assumed or left out while a file was read, so that nothing is dropped silently.</summary>
internal sealed class ReadingNotes(bool skipBadRows)
{
    private readonly List<Warning> _notes = [];
    private readonly OrderedDictionary<string, SortedSet<int>> _linesLeftOut = [];

    public IReadOnlyList<Warning> All =>
    [
        .. _notes,
        .. _linesLeftOut.Select(entry => new Warning(
            "rows-left-out",
            $"Left out, {entry.Key}: {(entry.Value.Count == 1 ? "line" : "lines")} {Listing.Of(entry.Value, most: 8)}.")),
    ];

    public void Add(string code, string message) => _notes.Add(new Warning(code, message));

    public void LeaveOut(Row row, string reason)
    {
        if (!_linesLeftOut.TryGetValue(reason, out var lines))
        {
            _linesLeftOut[reason] = lines = [];
        }

        lines.Add(row.Line);
    }

    /// <summary>Stops at a cell that cannot be used, unless the user has chosen to go on without such rows.</summary>
    public void Reject(Row row, Column column, string fault)
    {
        if (!skipBadRows)
        {
            throw new InputException(
                $"Line {row.Line}, column {column}: {row[column].Quoted} {fault}. Correct it, or leave such rows out with --skip-bad-rows.");
        }

        LeaveOut(row, $"as column {column} cannot be used");
    }
}
