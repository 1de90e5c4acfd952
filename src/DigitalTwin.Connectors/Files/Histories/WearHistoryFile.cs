using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Wear.Studies;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>Reads wear readings: a row for each reading, or a row for each time with a column for each unit.</summary>
internal static class WearHistoryFile
{
    public static IReadOnlyList<ColumnRole> Columns { get; } = [Roles.Unit, Roles.Time, Roles.Value, Roles.Condition];

    public static WearHistory Read(string path, HistoryFileOptions? options = null) => TableFile.Read(path, options ?? new(), Columns, Interpret);

    private static WearHistory Interpret(Table table)
    {
        var chooser = new ColumnChooser(table, Columns);
        var unit = UnitRows.FindUnit(table, chooser);
        var time = UnitRows.FindTime(table, chooser);
        var values = ValueColumns(table, chooser, unit);
        var conditions = chooser.Chosen(Roles.Condition).ConvertAll(column => new ConditionColumn(table, column));
        var series = (values is [var value] ? ByRow(table, unit, value) : ByColumn(table, unit, values))
            .Select(found => Collect(found, time, conditions))
            .Where(found => found.Times.Length > 0)
            .OrderBy(found => found.Name, UnitNameOrder.Instance)
            .ToList();
        if (series.Count == 0)
        {
            throw new InputException($"No row has both a time and a reading ({chooser.Summary}).");
        }

        if (unit is null && !chooser.IsChosenByUser(Roles.Unit))
        {
            RefuseHiddenUnits(table, chooser, time, series, chooser.IsChosenByUser(Roles.Value) ? [] : values);
            if (chooser.Free.Count > 0 && series.Exists(HasTies))
            {
                table.Notes.Add("tied-times", $"Some readings share a time. If a column names their units, give it with {Roles.Unit.Flag}.");
            }
        }

        return new WearHistory(series, new HistorySource(chooser.Summary, time.Unit, table.Notes.All));
    }

    private static List<Column> ValueColumns(Table table, ColumnChooser chooser, Column? unit)
    {
        var named = chooser.Candidates(Roles.Value);
        var numeric = chooser.Free.FindAll(column => table.HoldsNumbers(column) && (column.Name.Length > 0 || chooser.Free.Count == 1));
        var columns = named.Count > 0 ? named : numeric;
        if (columns.Count == 0)
        {
            throw chooser.Missing(Roles.Value);
        }

        if (columns.Count > 1 && !chooser.IsChosenByUser(Roles.Value))
        {
            if (unit is not null || numeric.Except(columns).Any())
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

    private static IEnumerable<UnitCells> ByRow(Table table, Column? unit, Column value)
    {
        var numbers = new NumberColumn(table, value);
        return UnitRows.Group(table, unit).Select(group => new UnitCells(group.Name, group.Rows, numbers, _ => true));
    }

    private static IEnumerable<UnitCells> ByColumn(Table table, Column? unit, List<Column> values)
    {
        var uses = values.CountBy(column => column.Name).ToDictionary();
        var groups = UnitRows.Group(table with { Options = table.Options with { Units = [] } }, unit);
        var units = new List<(string Name, (List<Row> Rows, Column Column, NumberColumn Numbers) Data)>();
        foreach (var column in values)
        {
            var name = column.Name.Length > 0 && uses[column.Name] == 1 ? column.Name : $"{column.Name} column {column.Index + 1}".Trim();
            var numbers = new NumberColumn(table, column);
            units.AddRange(groups.Select(group => (unit is null ? name : $"{group.Name} / {name}", (group.Rows, column, numbers))));
        }

        // In this layout a blank only says that the unit was not measured at that time.
        return UnitRows.Keep(units, table.Options)
            .Select(found => new UnitCells(found.Name, found.Data.Rows, found.Data.Numbers, row => !row[found.Data.Column].IsBlank));
    }

    private static WearSeries Collect(UnitCells unit, TimeColumn time, List<ConditionColumn> conditions)
    {
        var readings = new List<(double Time, double Value)>();
        var settings = new List<(double Time, Row Row)>();
        foreach (var row in unit.Rows)
        {
            // A row without a reading may still change a condition for the rows after it.
            var value = unit.IsMeasured(row) ? unit.Numbers.Read(row) : null;
            if ((value is null && !conditions.Exists(condition => condition.IsFilled(row))) || time.Read(row) is not { } point)
            {
                continue;
            }

            if (value is not null)
            {
                readings.Add((point, value.Value));
            }

            if (conditions.Count > 0)
            {
                settings.Add((point, row));
            }
        }

        // Ties are ordered by value, so that the order of the rows changes nothing.
        readings.Sort();
        var origin = time.IsDate && readings.Count > 0 ? readings[0].Time : 0;
        double[] times = [.. readings.Select(reading => time.Between(origin, reading.Time))];
        var held = conditions.Count == 0 || times.Length == 0
            ? []
            : ConditionsAt(times, unit.Name, [.. settings.Select(set => (Time: time.Between(origin, set.Time), set.Row)).OrderBy(set => set.Time)], conditions);
        return new WearSeries(unit.Name, times, [.. readings.Select(reading => reading.Value)], held);
    }

    /// <summary>Of several rows at one time the first counts, as it tells what held up to that time.</summary>
    private static List<TimedConditions> ConditionsAt(double[] times, string unit, List<(double Time, Row Row)> rows, List<ConditionColumn> conditions)
    {
        var values = conditions.ConvertAll(condition => condition.Along(unit, rows.ConvertAll(row => row.Row)));
        return
        [
            .. rows.Select((row, index) => new TimedConditions(row.Time, values.ConvertAll(column => column[index])))
                .IntersectBy(times, held => held.Time),
        ];
    }

    private static bool HasTies(WearSeries series) => series.Times.Distinct().Count() < series.Times.Length;

    /// <summary>Repeated or restarting times beside a column of repeated labels mean several units under an unknown heading.</summary>
    private static void RefuseHiddenUnits(Table table, ColumnChooser chooser, TimeColumn time, List<WearSeries> series, List<Column> guessedValues)
    {
        var suspect = chooser.Free.Concat(guessedValues.Count > 1 ? guessedValues : []).FirstOrDefault(column => UnitRows.LooksLikeLabels(table, column));
        if (suspect is null)
        {
            return;
        }

        var points = table.Rows.Select(time.Read).OfType<double>().ToList();
        var steps = points.Zip(points.Skip(1), (earlier, later) => Math.Sign(later - earlier)).Distinct().ToList();
        if (steps.Count > 1 && (chooser.Free.Contains(suspect) || series.Exists(HasTies)))
        {
            throw new InputException(
                $"The times repeat or go back, and column {suspect} may name the units. "
                + $"If so, give {Roles.Unit.Flag} {suspect.Index + 1}; if not, {Roles.Unit.Flag} none.");
        }
    }

    private sealed record UnitCells(string Name, List<Row> Rows, NumberColumn Numbers, Func<Row, bool> IsMeasured);
}
