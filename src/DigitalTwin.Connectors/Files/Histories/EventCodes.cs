using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>What the user has said, with <c>--event</c>, that the plant's codes mean.</summary>
internal sealed class EventCodes(HistoryFileOptions options)
{
    public const string Kinds = "failure, failure+replacement, pm, replacement, start, end, suspension or ignore";

    /// <summary>The code that stands for all those that nothing else explains.</summary>
    private const string Others = "*";

    private readonly List<(string Code, EventKind Kind)> _codes = [.. options.Events.Select(Parse)];

    public bool IsEmpty => _codes.Count == 0;

    public EventKind? ForOthers => _codes.FindLast(entry => entry.Code == Others) is { Code: not null } found ? found.Kind : null;

    /// <summary>A code that is spelt out comes before a pattern.</summary>
    public EventKind? Find(Cell cell) => _codes.Where(entry => entry.Code != Others && Matches(entry.Code, cell))
        .OrderBy(entry => entry.Code.Contains('*'))
        .Select(entry => (EventKind?)entry.Kind)
        .FirstOrDefault();

    /// <summary>How many of the user's codes stand in a column.</summary>
    public int CountIn(Table table, Column column) => IsEmpty ? 0 : _codes.Count(entry => entry.Code != Others) - AbsentFrom(table, column).Count;

    public List<string> AbsentFrom(Table table, Column column)
    {
        var cells = table.AllRows.Tally(column);
        return [.. _codes.Select(entry => entry.Code).Where(code => code != Others && !cells.Exists(found => Matches(code, found.Cell)))];
    }

    private static bool Matches(string code, Cell cell) => cell.IsBlank
        ? code is "" or "blank" or Selection.Blank
        : ColumnChooser.Matches(code, cell.Text) || code.Split(',', StringSplitOptions.TrimEntries).Any(part => ColumnChooser.Matches(part, cell.Text));

    private static (string, EventKind) Parse(string text) =>
        text.LastIndexOf('=') is >= 0 and var equals && EventKinds.Parse(text[(equals + 1)..]) is { } kind
            ? (Cell.From(text[..equals]).Text, kind)
            : throw new InputException($"--event {Cell.Quote(text)} must be written CODE=KIND, where KIND is {Kinds}.");
}
