using DigitalTwin.Connectors.Files.Histories.Lives;
using DigitalTwin.Connectors.Files.Tables;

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

    /// <summary>A work order has a few rows at most. A column with more for each number holds something else.</summary>
    private const int MostRowsPerOrder = 3;

    /// <summary>In the heading of a date, these words do not make it that of an event of their kind.</summary>
    private static readonly WordSet NotOfEvent = new("repair repaired planned scheduled next due last");

    private readonly List<(TimeColumn Time, EventKind Kind)> _times;
    private readonly OrderStatus? _status;
    private readonly NumberColumn? _count;
    private readonly Column? _replaced;

    /// <param name="kind">That of every row, in a file that holds only one.</param>
    public LogColumns(Table table, IReadOnlyList<ColumnRole> roles, EventKind? kind)
    {
        (Table, Chooser) = (table, new ColumnChooser(table, roles));
        _status = OrderStatus.Find(table, Chooser);
        _count = Chooser.Find(Roles.Failures, CountsFailures) is { } counts ? new NumberColumn(table, counts) : null;
        _replaced = Chooser.Find(Roles.Replaced, column => table.HoldsAnswers(column) && table.Filled(column).Any());
        Order = Chooser.Candidates(Roles.Order, NumbersOrders) is [var order, ..] ? Chooser.Take(order, Roles.Order) : null;

        var units = new LogUnits(table, Chooser);
        var unit = units.ByHeading();
        Events = kind is null ? EventColumn.Find(table, Chooser) : null;
        unit = unit.Count > 0 ? unit : units.ByEnds(Events);
        Component = Chooser.Find(Roles.Component, NamesComponents);

        var dates = Chooser.Free.FindAll(table.HoldsDates);
        var installed = Chooser.Find(Roles.Installed, column => dates.Count > 1 && dates.Contains(column) && !AgeChoice.StartsSpan(column));
        _times = (kind is null ? DatesOfKinds() : null) ?? [(TimeChoice.Find(table, Chooser, unit, isLog: true), kind ?? EventKind.Failure)];
        Installed = installed is not null && table.HoldsDates(installed) == Time.IsDate ? new TimeColumn(table, installed) : null;
        Usage = UsageColumn.Find(table, Chooser, Time);
        Units = new UnitRows(table, unit);
        if (Events is not null)
        {
            EventColumn.CheckRepairs(table, Events, UnitRows.Runs(table, unit));
        }
        else if (kind is null && _times.Count == 1)
        {
            EventColumn.CheckAbsence(table, Chooser, unit);
        }

        units.Check(unit);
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
    public EventKind? KindOf(Row row) => WithReplacement(
        row, Events is not null
            ? Events.Meaning(row[Events.Column]) : (_times.Count == 1 ? _times : Dated(row)).Select(dated => dated.Kind).FirstOrDefault(EventKind.Ignore));

    /// <summary>None where the row is left out, which is noted.</summary>
    public IEnumerable<LogEntry> Read(Row row)
    {
        foreach (var (time, usual) in _times.Count == 1 ? _times : Dated(row))
        {
            if (WithReplacement(row, Events is null ? usual : Events.Read(row)) is { } kind && _status?.Happened(row, kind, time.Column) != false
                && time.Read(row) is { } point && (kind.IsFailure() ? Failures(row) : 1) is { } count)
            {
                yield return new LogEntry(this, row, time, point, kind, count);
            }
        }
    }

    private static EventKind? KindInHeading(Column column)
    {
        var kinds = ColumnRole.Words(column.Name).Where(word => word.Length > 1).Select(word => EventKinds.InLogs.Find(new Cell(word))).OfType<EventKind>();
        return !NotOfEvent.IsIn(column) && kinds.Distinct().ToList() is [EventKind.Failure or EventKind.Pm or EventKind.Replacement] only ? only[0] : null;
    }

    private List<(TimeColumn Time, EventKind Kind)> Dated(Row row) => _times.FindAll(dated => !row[dated.Time.Column].IsMissing);

    private EventKind? WithReplacement(Row row, EventKind? kind) => _replaced is null || Outcomes.Answers.Find(row[_replaced]) != true ? kind : kind switch
    {
        EventKind.Failure => EventKind.FailureAndReplacement,
        EventKind.Pm => EventKind.Replacement,
        _ => kind,
    };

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

    /// <summary>Under the same headings stand the failures' own numbers, which go up from row to row.</summary>
    private bool CountsFailures(Column column) => Table.HoldsCounts(column) && Table.Numbers(column) is var counts && counts.Min() <= 2
        && !(counts.Count > 2 && 2 * counts.Zip(counts.Skip(1)).Count(step => step.Second == step.First + 1) > counts.Count && counts.Max() > 2);

    /// <summary>A column headed just "failure" that holds names says what failed.</summary>
    private bool NamesComponents(Column column) => Table.Filled(column).Any()
        && (Roles.Component.Score(column) > 1 || (Headings.Failure.IsAllOf(column.Name) && !Table.HoldsTimes(column) && !Table.HoldsAnswers(column)));

    private bool NumbersOrders(Column column) => MostRowsPerOrder * Table.Head().DistinctBy(row => row[column]).Count() > Table.Head().Count();

    /// <summary>Sheets often have a column of dates for the failures, and another for the replacements or the PMs.</summary>
    private List<(TimeColumn, EventKind)>? DatesOfKinds()
    {
        var dated = Chooser.Free.FindAll(column => KindInHeading(column) is not null && Table.HoldsDates(column));
        if (Chooser.IsChosenByUser(Roles.Time) || dated.Count < 2 || dated.DistinctBy(KindInHeading).Count() < dated.Count
            || (Events is not null && Table.Rows.Any(row => dated.Count(column => !row[column].IsMissing) > 1)))
        {
            return null;
        }

        dated.ForEach(column => Table.Notes.Tell($"A date in column {column} is that of {EventColumn.Name(KindInHeading(column)!.Value)}."));
        return dated.ConvertAll(column => (new TimeColumn(Table, Chooser.Take(column, Roles.Time)), KindInHeading(column)!.Value));
    }
}
