using System.Text.RegularExpressions;
using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>A column of codes for what each row records. The user's word counts first, then a key in the heading, then the usual meaning.</summary>
internal sealed partial class CodeColumn
{
    private const int ListedCodes = 12;

    private readonly Table _table;
    private readonly EventCodes _codes;
    private readonly Func<Cell, EventKind?> _usual;
    private readonly Dictionary<string, EventKind> _key = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<Cell, EventKind?> _meanings = [];
    private readonly bool _numbersAreUnusual;

    public CodeColumn(Table table, Column column, Func<Cell, EventKind?> usual)
    {
        (_table, Column, _usual, _codes) = (table, column, usual, new EventCodes(table.Options));

        // As in "Status (0 = failed, 1 = running)".
        foreach (var entry in KeyEntry().Matches(column.Name).Select(match => match.Groups))
        {
            if (usual(Cell.From(entry["word"].Value)) is { } kind)
            {
                _key[entry["code"].Value] = kind;
                _numbersAreUnusual |= usual(new Cell(entry["code"].Value))?.IsFailure() == !kind.IsFailure();
            }
        }
    }

    public Column Column { get; }

    /// <summary>Whether the user or the heading says what this code means.</summary>
    public bool IsExplained(Cell cell) => _codes.Find(cell) is not null || _key.ContainsKey(cell.Text);

    public static string Show(IEnumerable<(Cell Cell, int Rows)> codes) =>
        Listing.Of(codes.Select(code => $"{(code.Cell.IsBlank ? "blank" : code.Cell.Quoted)} ({Phrases.Count(code.Rows, "row")})"), ListedCodes);

    /// <summary>Asks about the codes in these rows that are not known, and tells what the others were taken for.</summary>
    /// <param name="expected">The main words, for the message about one that is not known.</param>
    public void Account(IEnumerable<Row> rows, string expected, string remedy, Func<EventKind, string> name)
    {
        var byKind = rows.Tally(Column).ToLookup(code => Meaning(code.Cell));
        if (byKind[null].ToList() is [var commonest, ..] unknown)
        {
            var row = rows.First(row => Meaning(row[Column]) is null);
            var example = commonest.Cell.IsBlank ? "blank" : commonest.Cell.Text;
            if (!_table.Options.SkipBadRows)
            {
                throw FileComplaint.About(
                    _table.Notes.Path,
                    $"Line {row.Line}, column {Column}: {row[Column].Quoted} should be {expected}. Not known: {Show(unknown)}. "
                    + $"Say what each means with --event CODE=KIND, as in --event \"{example}=failure\". {remedy}");
            }

            _table.Notes.Add("unknown-codes", $"These codes in column {Column} are not known: {Show(unknown)}. Say what each means with --event CODE=KIND.");
        }

        if (_codes.AbsentFrom(_table, Column) is [_, ..] absent)
        {
            _table.Notes.Add("unused-codes", $"--event names {Listing.Of(absent.Select(Cell.Quote))}, which column {Column} does not hold.");
        }

        var meanings = byKind.Where(codes => codes.Key is not null).OrderBy(codes => codes.Key).GroupBy(codes => name(codes.Key!.Value))
            .Select(kind => $"{Show(kind.SelectMany(codes => codes))} {kind.Key}");
        _table.Notes.Tell($"Column {Column}: {string.Join("; ", meanings)}.");
    }

    /// <summary>Null where the row is left out, which is noted.</summary>
    public EventKind? Read(Row row)
    {
        var kind = Meaning(row[Column]);
        if (kind is null)
        {
            _table.Notes.Reject(row, Column, "is a code that is not known (see --event)");
        }

        return kind is EventKind.Ignore ? null : kind;
    }

    public EventKind? Meaning(Cell cell) => _meanings.TryGetValue(cell, out var known) ? known
        : _meanings[cell] = _codes.Find(cell)
            ?? (_key.TryGetValue(cell.Text, out var keyed) ? keyed : _numbersAreUnusual && cell.IsValue ? null : _usual(cell))
            ?? _codes.ForOthers;

    [GeneratedRegex(@"(?<![\p{L}0-9])(?:(?<code>-?[0-9]|\p{L}) ?[=:] ?(?<word>\p{L}{2,}(?: \p{L}{2,})*)|(?<word>\p{L}{2,}) ?= ?(?<code>-?[0-9]))")]
    private static partial Regex KeyEntry();
}
