using DigitalTwin.Connectors.Files.Histories.Lives;
using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories.Logs;

/// <param name="Point">A date in seconds, or a number.</param>
/// <param name="Count">How many failures the row stands for. With none, it only shows that the unit was still watched.</param>
internal readonly record struct LogEntry(LogColumns File, Row Row, TimeColumn Time, double Point, EventKind Kind, int Count)
{
    public void Reject(string fault) => File.Table.Notes.Reject(Row, Time.Column, fault);
}

/// <summary>The columns of one file of a maintenance log, and the events in its rows.</summary>
internal sealed class LogColumns
{
    /// <summary>More failures in one row are a slip, or some other figure.</summary>
    private const int MostFailures = 1000;

    private static readonly WordSet OfFailures = new(
        "count n failures breakdowns events repairs numberoffailures nooffailures failurecount numberofevents numberofrepairs anzahl");

    private static readonly WordSet OfFailedPart = new("failure failures ausfall");

    private readonly List<(TimeColumn Time, EventKind Kind)> _times;
    private readonly OrderStatus? _status;
    private readonly NumberColumn? _count;

    /// <param name="kind">That of every row, in a file that holds only one.</param>
    public LogColumns(Table table, IReadOnlyList<ColumnRole> roles, EventKind? kind)
    {
        (Table, Chooser) = (table, new ColumnChooser(table, roles));
        _status = OrderStatus.Find(table, Chooser);
        _count = Chooser.Find(Roles.Count, column => OfFailures.IsAllOf(column.Name) && table.HoldsCounts(column) && !table.NumbersTheRows(column)
            && table.Numbers(column).Min() <= 2) is { } counts ? new NumberColumn(table, counts) : null;
        Order = Chooser.Candidates(Roles.Order, column =>
            !table.HoldsLabels(column) || 3 * table.Head().DistinctBy(row => row[column]).Count() > table.Head().Count())
            is [var order, ..] ? Chooser.Take(order, Roles.Order) : null;

        var unit = UnitRows.Find(table, Chooser, Roles.Asset, unitsRepeat: Chooser.Free.Exists(table.HoldsDates) || Chooser.Candidates(Roles.Asset).Count > 1);
        unit = unit.Count > 0 || Chooser.IsChosenByUser(Roles.Unit) ? unit : UnitRows.Find(table, Chooser, Roles.Unit);
        Events = kind is null ? EventColumn.Find(table, Chooser) : null;
        if (unit.Count == 0 && !Chooser.IsChosenByUser(Roles.Unit) && Chooser.Unused.FindAll(EndsOncePerLabel) is [var ended])
        {
            unit = [Chooser.Take(ended, Roles.Asset)];
        }

        Component = Chooser.Find(Roles.Component, column => table.Filled(column).Any())
            ?? (Chooser.IsChosenByUser(Roles.Component) ? null : Chooser.TakeOne(Chooser.Free.FindAll(NamesFailedParts), Roles.Component));

        var dates = Chooser.Free.FindAll(table.HoldsDates);
        var installed = Chooser.Find(Roles.Installed, column => dates.Count > 1 && dates.Contains(column) && !LifeColumns.StartsSpan(column));
        _times = DatesOfKinds(kind) ?? [(TimeChoice.Find(table, Chooser, unit, isLog: true), kind ?? EventKind.Failure)];
        Installed = installed is null || !Time.IsDate && table.HoldsDates(installed) ? null : new TimeColumn(table, installed);
        Usage = UsageColumn.Find(table, Chooser, Time);
        Units = new UnitRows(table, unit);
        if (kind is null && Events is null && _times.Count == 1)
        {
            EventColumn.CheckAbsence(table, Chooser);
        }

        if (unit.Count == 0 && !Chooser.IsChosenByUser(Roles.Unit) && Chooser.Unused.Find(MayNameUnits) is { } labels)
        {
            throw new InputException($"Column {labels} may name the units. If so, give {Roles.Unit.Flag} {labels.Index + 1}; if not, {Roles.Unit.Flag} none.");
        }
    }

    public Table Table { get; }

    public ColumnChooser Chooser { get; }

    public UnitRows Units { get; }

    public TimeColumn Time => _times[0].Time;

    public CodeColumn? Events { get; }

    public Column? Component { get; }

    public Column? Order { get; }

    public TimeColumn? Installed { get; }

    public UsageColumn? Usage { get; }

    /// <summary>Whether nothing says what kind of event a row is.</summary>
    public bool AreAllFailures => Events is null && _times.Count == 1 && _count is null && !Chooser.IsChosenByUser(Roles.Event);

    public bool HasCounts => _count is not null;

    /// <summary>What a row is, without reading it.</summary>
    public EventKind? KindOf(Row row) => Events is null ? _times[0].Kind : Events.Meaning(row[Events.Column]);

    /// <summary>None where the row is left out, which is noted.</summary>
    public IEnumerable<LogEntry> Read(Row row)
    {
        foreach (var (time, usual) in _times.Count == 1 ? _times : _times.FindAll(dated => !row[dated.Time.Column].IsMissing))
        {
            if ((Events is null ? usual : Events.Read(row)) is { } kind && _status?.Happened(row, kind, time.Column) != false && time.Read(row) is { } point
                && (kind.IsFailure() ? Failures(row) : 1) is { } count)
            {
                yield return new LogEntry(this, row, time, point, kind, count);
            }
        }
    }

    private int? Failures(Row row)
    {
        var count = _count is null || row[_count.Column].IsBlank ? 1 : _count.Read(row);
        if (count is < 0 or > MostFailures || count % 1 > 0)
        {
            Table.Notes.Reject(row, _count!.Column, "is not a number of failures");
            return null;
        }

        return (int?)count;
    }

    private bool NamesFailedParts(Column column) => OfFailedPart.IsAllOf(column.Name) && !Table.HoldsTimes(column) && Table.Filled(column).Any();

    /// <summary>A unit's record ends once, so a column with one such row for each of its labels names the units, whatever its heading.</summary>
    private bool EndsOncePerLabel(Column column) => Events is not null && MayNameUnits(column)
        && Table.Rows.AggregateBy(row => row[column], 0, (ends, row) => ends + (KindOf(row) == EventKind.End ? 1 : 0)).All(label => label.Value == 1);

    private bool MayNameUnits(Column column) => Table.HoldsLabels(column) && !Table.IsSideFigure(column) && !Headings.Remark.IsIn(column)
        && !Headings.JobLength.IsIn(column)
        && !Headings.Calendar.IsIn(column) && Roles.Time.Score(column) + Roles.Mode.Score(column) == 0 && !Table.HoldsDates(column);

    /// <summary>Sheets often have a column of dates for the failures, and another for the replacements or the PMs.</summary>
    private List<(TimeColumn, EventKind)>? DatesOfKinds(EventKind? given)
    {
        static EventKind? KindIn(Column column) => ColumnRole.Words(column.Name).Where(word => word is not ("repair" or "repaired" or "planned" or "scheduled"))
            .Select(word => word.Length > 1 ? EventKinds.InLogs.Find(new Cell(word)) : null).OfType<EventKind>().Distinct().ToList()
            is [EventKind.Failure or EventKind.Pm or EventKind.Replacement] kinds
                && !ColumnRole.Words(column.Name).Any(word => word is "next" or "due" or "last")
            ? kinds[0] : null;

        var dated = Chooser.Free.FindAll(column => KindIn(column) is not null && Table.HoldsDates(column));
        if (given is not null || Chooser.IsChosenByUser(Roles.Time) || dated.Count < 2 || dated.DistinctBy(KindIn).Count() < dated.Count
            || (Events is not null && Table.Rows.Any(row => dated.Count(column => !row[column].IsMissing) > 1)))
        {
            return null;
        }

        Table.Notes.Tell($"{string.Join("; ", dated.Select(column => $"a date in column {column} is {EventColumn.Name(KindIn(column)!.Value)}"))}."
            .Remove(0, 1).Insert(0, "A"));
        return dated.ConvertAll(column => (new TimeColumn(Table, Chooser.Take(column, Roles.Time)), KindIn(column)!.Value));
    }
}
