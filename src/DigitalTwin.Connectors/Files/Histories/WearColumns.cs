using System.Runtime.InteropServices;
using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories;

/// <param name="Value">NaN in a row that has no reading but changes a condition.</param>
/// <param name="Row">The index of its row in the table's store.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct WearCell(double Point, double Value, int Row)
{
    public bool HasReading => !double.IsNaN(Value);
}

/// <summary>Where a table has its wear readings: a row for each reading, a column for each unit, or a column for each time.</summary>
internal sealed class WearColumns
{
    private readonly UnitRows _units;
    private readonly List<(Column Column, NumberColumn Numbers)> _values;
    private readonly Func<string, bool> _isWanted;

    /// <summary>The time of each column of values, where the headings are times.</summary>
    private readonly List<double>? _headingTimes;

    public WearColumns(Table table, ColumnChooser chooser)
    {
        Conditions = chooser.Chosen(Roles.Condition).ConvertAll(column => new ConditionColumn(table, column));
        var timed = TimedColumns(table, chooser);
        timed.ForEach(column => chooser.Take(column, Roles.Value));
        var unit = UnitRows.Find(table, chooser, Roles.Unit, unitsRepeat: timed.Count == 0);
        List<Column> values;
        if (timed.Count > 0)
        {
            var names = unit.Count > 0 || chooser.IsChosenByUser(Roles.Unit) ? null : chooser.Free.Find(column => column.Index < timed[0].Index);
            (unit, values) = (names is null ? unit : [chooser.Take(names, Roles.Unit)], timed);
            (Time, _headingTimes) = ReadHeadings(table, timed);
        }
        else
        {
            Time = TimeChoice.Find(table, chooser, unit, isLog: false);
            values = ValueColumns(table, chooser, hasUnits: unit.Count > 0);
            if (unit.Count == 0 && !chooser.IsChosenByUser(Roles.Unit))
            {
                RefuseHiddenUnits(table, chooser, chooser.IsChosenByUser(Roles.Value) ? [] : values);
            }
        }

        MayHideUnits = !chooser.IsChosenByUser(Roles.Unit) && chooser.Unused.Exists(column => unit.Count == 0 || table.HoldsLabels(column));
        _units = new UnitRows(table, unit);
        _values = values.ConvertAll(column => (column, new NumberColumn(table, column)));
        _isWanted = UnitRows.Wanted(table.Rows.Select(_units.Of).Distinct().SelectMany(name => Series(name).Select(series => series.Name)), table.Options);
    }

    public TimeColumn Time { get; }

    public List<ConditionColumn> Conditions { get; }

    /// <summary>Whether a column that was not used could tell apart readings that share a time.</summary>
    public bool MayHideUnits { get; }

    /// <summary>Each unit with its cells, in the file's order.</summary>
    public IEnumerable<(string Name, List<WearCell> Cells)> UnitsIn(RowList rows) =>
        from unit in _units.Group(rows)
        from series in Series(unit.Name)
        where _isWanted(series.Name)
        select (series.Name, _headingTimes is null ? Down(unit.Rows, series.Index) : [.. Across(unit.Rows)]);

    private static List<Column> TimedColumns(Table table, ColumnChooser chooser)
    {
        var pool = chooser.IsChosenByUser(Roles.Value) ? chooser.Chosen(Roles.Value) : chooser.Free;
        var timed = TimeHeadings.Series(pool);

        // Beside a column of times, numbers in the headings are those of units.
        var hasTimes = chooser.IsChosenByUser(Roles.Time)
            ? chooser.Chosen(Roles.Time).Count > 0
            : TimeChoice.Numbers(table, chooser).Where(column => !Headings.JobLength.IsIn(column))
                .Concat(chooser.Free.Where(table.HoldsDates)).Except(timed).Any();
        var others = chooser.Free.Except(timed).Concat(chooser.Chosen(Roles.Unit)).ToList();
        var hasNames = chooser.IsChosenByUser(Roles.Unit) || others.Exists(column => Roles.Unit.Score(column) > 0 || !table.HoldsNumbers(column));
        if (timed.Count < 2 || hasTimes || !(hasNames || chooser.IsChosenByUser(Roles.Time)))
        {
            return [];
        }

        return pool.Except(timed).Where(column => TimeHeadings.Split(column.Name) is not null).ToList() is [_, ..] odd
            ? throw new InputException(
                $"The headings are times, but {Listing.Of(odd)} is not written like {timed[^1]}. Write all in one unit, or choose with {Roles.Value.Flag}.")
            : timed;
    }

    /// <summary>The headings are read as a column of their own, so that all that holds for a column of times holds for them.</summary>
    private static (TimeColumn, List<double>) ReadHeadings(Table table, List<Column> timed)
    {
        var store = new CellStore();
        timed.ForEach(column => store.Add(table.Rows[0].Line - 1, [new Cell(TimeHeadings.Split(column.Name)!.Value.Time)]));
        var heading = timed[0] with { Index = 0 };
        var time = new TimeColumn(new Table([heading], RowList.Of(store, store), table.Separator, table.Options, new(table.Notes.Path, false)), heading);
        table.Notes.Tell("The times were taken from the headings of the columns.");
        return (time, [.. store.Select(row => time.Read(row)!.Value)]);
    }

    private static List<Column> ValueColumns(Table table, ColumnChooser chooser, bool hasUnits)
    {
        var named = chooser.Candidates(Roles.Value);
        var numeric = chooser.Unused.FindAll(column => table.HoldsNumbers(column) && (column.Name.Length > 0 || chooser.Free.Count == 1));

        // Columns that are named alike, as "Line 1" and "Line 2" are, are units whatever their words.
        static string? Stem(Column column) => column.Name switch
        {
            [.., >= '0' and <= '9'] => string.Concat(column.Name.Where(letter => !char.IsAsciiDigit(letter))),
            [.. var stem, ' ', _] => stem,
            _ => null,
        };
        var alike = numeric.GroupBy(Stem).Where(family => family.Key is not null && family.Count() > 1).SelectMany(family => family).ToHashSet();
        bool IsAside(Column column) => alike.Count > 0
            ? !alike.Contains(column) && (table.IsBesideThePoint(column) || table.NumbersTheRows(column))
            : table.IsSideFigure(column) || Headings.JobLength.IsIn(column) || Headings.Remark.IsIn(column);
        numeric = numeric.Preferring(column => !IsAside(column));
        var columns = named.Count > 0 ? named : numeric;
        if (columns.Count == 0)
        {
            throw chooser.Missing(Roles.Value);
        }

        if (columns.Count > 1 && !chooser.IsChosenByUser(Roles.Value))
        {
            if (hasUnits || numeric.Except(columns).Any())
            {
                throw ColumnChooser.Unclear(Roles.Value, numeric.Union(columns));
            }

            table.Notes.Add(
                "column-per-unit",
                $"Each of the columns {Listing.Of(columns, most: 4)} was read as a unit. "
                + $"If they are different measurements, choose with {Roles.Value.Flag}.");
        }

        return columns.ConvertAll(column => chooser.Take(column, Roles.Value));
    }

    /// <summary>Repeated or restarting times beside a column of repeated labels mean several units under an unknown heading.</summary>
    private void RefuseHiddenUnits(Table table, ColumnChooser chooser, List<Column> guessedValues)
    {
        var unused = chooser.Unused.FindAll(column => !table.IsSideFigure(column));
        if (unused.Concat(guessedValues.Count > 1 ? guessedValues : []).FirstOrDefault(table.HoldsLabels) is not { } suspect)
        {
            return;
        }

        var groups = UnitRows.Runs(table, table.Selecting);
        foreach (var points in groups.Select(rows => rows.Select(Time.Read).OfType<double>().ToList()))
        {
            var steps = points.Zip(points.Skip(1), (earlier, later) => Math.Sign(later - earlier)).Distinct().Count();
            if (steps > 1 && (unused.Contains(suspect) || points.Distinct().Count() < points.Count))
            {
                throw new InputException(
                    $"The times repeat or go back, and column {suspect} may name the units. "
                    + $"If so, give {Roles.Unit.Flag} {suspect.Index + 1}; if not, {Roles.Unit.Flag} none.");
            }
        }
    }

    /// <summary>The units that the rows under one name hold: one for each column of values.</summary>
    private IEnumerable<(string Name, int Index)> Series(string unit)
    {
        if (_headingTimes is not null || _values.Count == 1)
        {
            return [(unit, 0)];
        }

        var uses = _values.CountBy(value => value.Column.Name).ToDictionary();
        string Own(Column column) => column.Name.Length > 0 && uses[column.Name] == 1 ? column.Name : $"{column.Name} column {column.Index + 1}".Trim();
        return _values.Select((value, index) => (_units.Columns.Count == 0 ? Own(value.Column) : $"{unit} / {Own(value.Column)}", index));
    }

    private List<WearCell> Down(RowList rows, int index)
    {
        var (column, numbers) = _values[index];
        var cells = new List<WearCell>(rows.Count);
        foreach (var row in rows)
        {
            // Where each unit has a column, a blank only says that the unit was not measured at that time.
            var value = _values.Count > 1 && row[column].IsBlank ? null : numbers.Read(row);
            if ((value is not null || Conditions.Any(condition => condition.IsFilled(row))) && Time.Read(row) is { } point)
            {
                cells.Add(new WearCell(point, value ?? double.NaN, row.Index));
            }
        }

        return cells;
    }

    private IEnumerable<WearCell> Across(RowList rows) =>
        from row in rows
        from timed in _values.Zip(_headingTimes!)
        let value = row[timed.First.Column].IsMissing ? null : timed.First.Numbers.Read(row)
        where value is not null
        select new WearCell(timed.Second, value.Value, row.Index);
}
