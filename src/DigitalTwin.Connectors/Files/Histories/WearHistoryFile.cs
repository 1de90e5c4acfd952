using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>Reads wear readings: a row for each reading, or a row for each time with a column for each unit.</summary>
internal static class WearHistoryFile
{
    public static IReadOnlyList<ColumnRole> Columns { get; } = [Roles.Unit, Roles.Time, Roles.Value];

    public static WearHistory Read(string path, HistoryFileOptions? options = null) => TableFile.Read(path, options ?? new(), Columns, Interpret);

    private static WearHistory Interpret(Table table)
    {
        var chooser = new ColumnChooser(table, Columns);
        var unit = UnitRows.FindUnit(table, chooser);
        var time = UnitRows.FindTime(table, chooser);
        var values = ValueColumns(table, chooser, unit);
        var series = (values is [var value] ? ByRow(table, unit, time, value) : ByColumn(table, unit, time, values))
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

    private static IEnumerable<WearSeries> ByRow(Table table, Column? unit, TimeColumn time, Column value)
    {
        var numbers = new NumberColumn(table, value);
        return UnitRows.Group(table, unit).Select(group => Collect(group.Name, group.Rows, time, numbers));
    }

    private static IEnumerable<WearSeries> ByColumn(Table table, Column? unit, TimeColumn time, List<Column> values)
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
            .Select(found => Collect(found.Name, found.Data.Rows.Where(row => !row[found.Data.Column].IsBlank), time, found.Data.Numbers));
    }

    private static WearSeries Collect(string name, IEnumerable<Row> rows, TimeColumn time, NumberColumn numbers)
    {
        var readings = new List<(double Time, double Value)>();
        foreach (var row in rows)
        {
            if (numbers.Read(row) is { } value && time.Read(row) is { } point)
            {
                readings.Add((point, value));
            }
        }

        // Ties are ordered by value, so that the order of the rows changes nothing.
        readings.Sort();
        var origin = time.IsDate && readings.Count > 0 ? readings[0].Time : 0;
        var times = readings.Select(reading => time.Between(origin, reading.Time));
        return new WearSeries(name, [.. times], [.. readings.Select(reading => reading.Value)]);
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
}
