namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Words to look for in a heading or a cell, in lower case. A phrase is listed without its spaces, and must be the whole text.</summary>
internal sealed class WordSet(string words)
{
    private readonly HashSet<string> _words = [.. words.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

    public bool IsIn(Column column) => IsIn(column.Name);

    public bool IsIn(string text) => IsIn(ColumnRole.Words(text));

    public bool IsIn(string[] found) => _words.Overlaps(found) || _words.Contains(string.Concat(found));

    public bool IsAllOf(string text) => _words.Contains(string.Concat(ColumnRole.Words(text)));
}
