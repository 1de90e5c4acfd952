using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories.Logs;

/// <summary>Reads a maintenance log, with any further files of replacements and PMs, into the history of each unit.</summary>
internal sealed class LogFiles
{
    private readonly List<LogFile> _files;
    private readonly bool _failuresRenew;
    private readonly LogClock _clock;
    private readonly Func<string, bool> _isWanted;

    /// <param name="failuresRenew">Whether the unit is a part, which is new after each event.</param>
    public LogFiles(Table table, IReadOnlyList<ColumnRole> roles, bool failuresRenew)
    {
        var (main, options) = (new LogFile(table, roles, kind: null), table.Options);
        var further = options.ReplacementFiles.Select(path => FurtherLog.Open(path, EventKind.Replacement, table, roles))
            .Concat(options.PmFiles.Select(path => FurtherLog.Open(path, EventKind.Pm, table, roles)))
            .ToList();
        (_files, _failuresRenew) = ([main, .. further.Select(log => log.File)], failuresRenew);
        _clock = new LogClock(_files.ConvertAll(file => file.Columns));

        static IEnumerable<string> UnitsOf(LogFile file) => file.Columns.Table.Rows.Select(file.Columns.Units.Of);
        var (isNamed, own) = (UnitRows.Wanted(_files.SelectMany(UnitsOf), options), further.Count == 0 ? [] : UnitsOf(main).Select(Labels.Key).ToHashSet());
        if (further.Find(log => !UnitsOf(log.File).Select(Labels.Key).Any(own.Contains)).File is { } stranger)
        {
            throw FileComplaint.About(stranger.Columns.Table.Notes.Path, $"None of its units is in {table.Notes.Path}. Name the units alike in both files.");
        }

        // Where --where cannot be tested on a further file, its units are those that pass in the main one.
        var areAllSelected = further.TrueForAll(log => log.IsSelected && log.File.Selection.By.Count == main.Selection.By.Count);
        _isWanted = unit => isNamed(unit) && (areAllSelected || own.Contains(Labels.Key(unit)));
        if (main.Columns.AreAllFailures && further.Count == 0)
        {
            table.Notes.Add("all-failed", $"No column gives the kind of event, so every row is taken as a failure. See {Roles.Event.Flag}.");
        }

        if (failuresRenew)
        {
            table.Notes.Tell("The rows are a log of events. A life runs from one event to the next, as each failure, PM and replacement brings a new part.");
            if (main.Columns.Component is { } column && !main.Columns.Table.Selecting.Contains(column) && main.Columns.Table.HoldsLabels(column))
            {
                throw LogFile.SeveralComponents(main.Columns.Table, column);
            }
        }
    }

    private IEnumerable<ReadingNotes> Notes => _files.Select(file => file.Columns.Table.Notes);

    /// <param name="collect">Given the units of a group, and a function that then completes their source with further warnings.</param>
    public Grouped<T> Read<T>(Func<List<UnitLog>, Func<IEnumerable<Warning>, HistorySource>, T?> collect)
    {
        var main = _files[0];
        var isGrouped = main.Selection.By.Count > 0;
        var source = main.Selection.Source(main.Columns.Chooser, main.Columns.Time).With(Notes);
        var names = _files.SelectMany(file => file.Names).Where(name => name.Length > 0 == isGrouped).DistinctBy(Labels.Key, StringComparer.OrdinalIgnoreCase);
        return Grouped<T>.Of(source, isGrouped, names.Select(name => (name, name)), (name, start) =>
        {
            var units = ReadGroup(name);
            var whole = start.With(Notes);
            return units.Count == 0 ? default : collect(units, more => whole with { Warnings = [.. whole.Warnings, .. more] });
        }, "holds an event");
    }

    private List<UnitLog> ReadGroup(string group)
    {
        var units = _files.SelectMany(file => file.UnitsIn(group).Select(unit => (File: file, unit.Unit, unit.Rows,
                Belongs: unit.Belongs && (file.Selection.By.Count > 0 || group.Length == 0))))
            .Where(part => _isWanted(part.Unit))
            .GroupBy(part => Labels.Key(part.Unit))
            .Where(parts => parts.Any(part => part.Belongs))
            .OrderBy(parts => parts.First().Unit, UnitNameOrder.Instance);
        var builder = new UnitLogBuilder(_files[0].Columns, _clock, _failuresRenew);
        List<UnitLog> logs =
        [
            .. units.Select(parts => builder.Build(parts.First().Unit, [.. parts.SelectMany(part => part.Rows.SelectMany(part.File.Columns.Read))]))
                .OfType<UnitLog>(),
        ];
        builder.Account(logs);
        if (group.Length > 0 && group != Selection.Blank
            && _files[0].UnitsOfAllGroups().Where(_isWanted).Except(logs.Select(log => log.Name)).ToList() is [_, ..] absent)
        {
            _files[0].Columns.Table.Notes.Add(
                "units-without-rows",
                $"There is no row for {Cell.Quote(group)} on {Listing.Of(absent.Select(Cell.Quote), most: 4)}. If it ran there without failing, "
                + "add a 'start' and an 'end' row for it, or failures look more frequent.");
        }

        return logs;
    }
}
