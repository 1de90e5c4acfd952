using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Repairs;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>The records of at least one unit, in order of name.</summary>
internal sealed record RepairHistory(IReadOnlyList<RepairRecord> Units, HistorySource Source);

/// <summary>Reads a maintenance log: a row for each failure, PM, replacement and end of a unit's record.</summary>
internal static class RepairHistoryFile
{
    private static readonly Vocabulary<RepairKind> Kinds = new(
        "failure, pm, replacement, start or end",
        (RepairKind.Failure, "failure failed fail f repair breakdown fault corrective correctivemaintenance cm ausfall störung reparatur 1"),
        (RepairKind.Pm, "pm preventive preventative preventivemaintenance service overhaul wartung"),
        (RepairKind.Replacement, "replacement replaced renewal austausch"),
        (RepairKind.Start, "start new installed commissioned"),
        (RepairKind.End, "end censored suspended retired endofobservation running ende 0"));

    public static IReadOnlyList<ColumnRole> Columns { get; } = [Roles.Unit, Roles.Time, Roles.Event];

    public static RepairHistory Read(string path, HistoryFileOptions? options = null) =>
        TableFile.Read(path, options ?? new(), Columns, Interpret);

    private static RepairHistory Interpret(Table table)
    {
        var chooser = new ColumnChooser(table, Columns);
        var unit = UnitRows.FindUnit(table, chooser);
        var time = UnitRows.FindTime(table, chooser);
        var kind = Kinds.FindColumn(table, chooser, Roles.Event);
        if (kind is null && !chooser.IsChosenByUser(Roles.Event))
        {
            table.Notes.Add("all-failed", $"No column gives the kind of event, so every row is taken as a failure. See {Roles.Event.Flag}.");
        }

        if (unit is null && !chooser.IsChosenByUser(Roles.Unit) && chooser.Free.Find(column => UnitRows.LooksLikeLabels(table, column)) is { } labels)
        {
            throw new InputException(
                $"Column {labels} may name the units. If so, give {Roles.Unit.Flag} {labels.Index + 1}; if not, {Roles.Unit.Flag} none.");
        }

        var logs = UnitRows.Group(table, unit)
            .Select(group => (group.Name, Entries: ReadEntries(table, group.Rows, time, kind)))
            .Where(log => log.Entries.Count > 0)
            .OrderBy(log => log.Name, UnitNameOrder.Instance)
            .ToList();
        if (logs.Count == 0)
        {
            throw new InputException($"No row holds an event ({chooser.Summary}).");
        }

        void Note(string code, Func<List<Entry>, bool> applies, string lacks, string consequence)
        {
            if (logs.FindAll(log => applies(log.Entries)) is [_, ..] affected)
            {
                var names = Listing.Of(affected.Select(log => Cell.Quote(log.Name)), most: 4);
                table.Notes.Add(code, $"No '{lacks}' row for {names}. {consequence}");
            }
        }

        Note("no-start", entries => time.IsDate && entries[0].Kind is RepairKind.Failure or RepairKind.End, "start",
            "The unit is taken as new at its first row, which is not counted as a failure.");
        Note("no-end", entries => entries[^1].Kind != RepairKind.End, "end",
            "The record is taken to stop at its last event; running time after that is missed, so failures look more frequent.");
        List<RepairRecord> records = [.. logs.Select(log => ToRecord(table, log.Name, log.Entries, time))];
        return new RepairHistory(records, new HistorySource(chooser.Summary, time.Unit, table.Notes.All));
    }

    private static List<Entry> ReadEntries(Table table, List<Row> rows, TimeColumn time, Column? kinds)
    {
        var entries = new List<Entry>();
        foreach (var row in rows)
        {
            if (time.Read(row) is { } point && (kinds is null ? RepairKind.Failure : Kinds.Read(table, row, kinds)) is { } kind)
            {
                entries.Add(new Entry(row, point, kind));
            }
        }

        return [.. entries.OrderBy(entry => (entry.Point, entry.Kind))];
    }

    private static RepairRecord ToRecord(Table table, string name, List<Entry> entries, TimeColumn time)
    {
        var origin = time.IsDate || entries[0].Kind == RepairKind.Start ? entries[0].Point : 0;
        var events = new List<RepairEvent>();
        foreach (var entry in entries.Skip(time.IsDate && entries[0].Kind == RepairKind.Failure ? 1 : 0))
        {
            var happening = new RepairEvent(time.Between(origin, entry.Point), entry.Kind);
            var fault = happening switch
            {
                { Time: < 0 or > 1e100 } => "is not a running time",
                { Kind: RepairKind.Start, Time: > 0 } =>
                    $"starts {Cell.Quote(name)} after its record has begun (a new unit in its place is a 'replacement')",
                { Time: 0, Kind: RepairKind.Failure } => "is a failure at age 0, which a power-law process cannot have",
                _ when events is [.., { Kind: RepairKind.End } end] && happening != end => $"comes after the end of the record of {Cell.Quote(name)}",
                _ => null,
            };
            if (fault is null)
            {
                events.Add(happening);
            }
            else
            {
                table.Notes.Reject(entry.Row, time.Column, fault);
            }
        }

        return new RepairRecord(name, events);
    }

    private sealed record Entry(Row Row, double Point, RepairKind Kind);
}
