using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories.Logs;

/// <summary>One file of a log, with its rows sorted into the groups of <c>--by</c>.</summary>
internal sealed class LogFile
{
    private readonly Dictionary<string, RowList> _groups = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The rows that name no group. Unless they are failures they are about a whole machine, and so about each of its components.</summary>
    private readonly RowList _shared;

    /// <summary>Whether a machine is in several groups, so that one with no row of its own in a group belongs to it all the same.</summary>
    private readonly bool _groupsShareUnits;

    public LogFile(Table whole, IReadOnlyList<ColumnRole> roles, EventKind? kind)
    {
        Selection = new Selection(whole);
        var (table, groups) = (Selection.Table, Selection.Groups());
        Columns = new LogColumns(table, roles, kind);
        var unselected = Selection.BlankIn(column => column == Columns.Component || Roles.Mode.Score(column) > 0);
        var blank = groups.Count > 1 || kind is not null ? groups.Find(group => group.Name == Selection.Blank).Rows ?? new RowList(table.Rows.Store) : null;
        _groupsShareUnits = unselected.Count > 0 || Selection.By.Contains(Columns.Component)
            || groups.Where(group => group.Rows != blank).SelectMany(group => group.Rows.Select(Columns.Units.Of).Distinct()).CountBy(unit => unit)
                .Any(unit => unit.Key.Length > 0 && unit.Value > 1);

        bool IsShared(Row row) => Columns.KindOf(row)?.IsFailure() == false;
        _shared = RowList.Of(table.Rows.Store, (blank ?? Enumerable.Empty<Row>())
            .Concat(unselected).Where(row => IsShared(row) && Columns.KindOf(row) != EventKind.Ignore));
        foreach (var (name, rows) in groups.Select(group => (group.Name, group.Rows == blank ? blank.Keep(row => !IsShared(row)) : group.Rows)))
        {
            if (rows.Count > 0)
            {
                Names.Add(name);
                _groups[Labels.Key(name)] = rows;
            }
        }

        var remedy = $"KIND is {EventCodes.Kinds}. If every row is a failure, give {Roles.Event.Flag} none.";
        Columns.Events?.Account(table.Rows.Concat(unselected), "failure, pm, replacement, start or end", remedy, EventColumn.Name);
        if (_shared.Count > 0)
        {
            table.Notes.Tell(
                $"Rows that are blank in column {Listing.Of(table.Selecting)} and are no failure ({_shared.Count:N0}) count for every "
                    + $"component of their unit.");
        }

        CheckComponents();
    }

    public Selection Selection { get; }

    public LogColumns Columns { get; }

    public List<string> Names { get; } = [];

    public static InputException SeveralComponents(Table table, Column column) => new(
        $"Column {column} names several components, and work on one does not renew the others. Fit each with --by {column.Index + 1}, "
        + $"or one with --where \"{column.Index + 1}={table.Filled(column).First().Text}\". To fit whole machines, give {Roles.Component.Flag} none.");

    /// <summary>The rows of a group, unit by unit. A unit is sure to belong to the group if it has a row of the group's own.</summary>
    public IEnumerable<(string Unit, RowList Rows, bool Belongs)> UnitsIn(string group)
    {
        var own = _groups.GetValueOrDefault(Labels.Key(Selection.By.Count > 0 ? group : ""));
        var mayNameNone = Columns.Order is not null;
        var shared = Columns.Units.Group(_shared, mayNameNone).Select(unit => (unit.Name, unit.Rows, _groupsShareUnits));
        return own is null ? shared : Columns.Units.Group(own, mayNameNone).Select(unit => (unit.Name, unit.Rows, true)).Concat(shared);
    }

    /// <summary>The units that have rows in other groups only, though they may have this group's component too.</summary>
    public IEnumerable<string> UnitsOfAllGroups() =>
        _groupsShareUnits ? Columns.Table.Rows.Select(Columns.Units.Of).Distinct().Where(unit => unit.Length > 0) : [];

    /// <summary>In a fit of whole machines, a new belt would count as a new machine.</summary>
    private void CheckComponents()
    {
        var table = Columns.Table;
        if (Columns.Component is not { } column || table.Selecting.Contains(column) || table.Filled(column).Distinct().Take(2).Count() < 2)
        {
            return;
        }

        if (table.Rows.Any(row => !row[column].IsMissing && Columns.KindOf(row) is EventKind.Replacement or EventKind.FailureAndReplacement or EventKind.Pm))
        {
            throw SeveralComponents(table, column);
        }

        table.Notes.Add("mixed-components", $"Column {column} names several components, which were fitted as one. Fit each with --by {column.Index + 1}.");
    }
}
