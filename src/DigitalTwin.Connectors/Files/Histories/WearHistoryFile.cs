using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Wear.Studies;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>Reads wear readings into the lives of units.</summary>
internal sealed class WearHistoryFile(WearColumns columns, Table table)
{
    /// <summary>Where most units have this many readings, one with a single reading may be a slip in a name.</summary>
    private const int UsualReadings = 4;

    public static IReadOnlyList<ColumnRole> Columns { get; } = [Roles.Unit, Roles.Time, Roles.Value, Roles.Condition];

    public static WearHistory Read(string path, HistoryFileOptions? options = null) => ReadGroups(path, (options ?? new()) with { By = [] }).Groups[0].History;

    public static Grouped<WearHistory> ReadGroups(string path, HistoryFileOptions options) => TableFile.Read(path, options, Columns, whole =>
    {
        var selection = new Selection(whole);
        var (table, groups) = (selection.Table, selection.Groups());
        var chooser = new ColumnChooser(table, Columns);
        var columns = new WearColumns(table, chooser);
        var source = selection.Source(chooser, columns.Time).With(table.Notes);
        return Grouped<WearHistory>.Of(source, selection.By.Count > 0, groups, new WearHistoryFile(columns, table).Read, "has both a time and a reading");
    });

    private WearHistory? Read(RowList rows, HistorySource source)
    {
        var lives = new List<WearSeries>();
        var restarted = new List<string>();
        foreach (var (name, readings) in columns.UnitsIn(rows))
        {
            var runs = columns.Time.IsDate || table.Options.OneLifePerUnit ? [readings] : WearRestarts.Split(readings);
            lives.AddRange(runs.Select((run, index) => Collect(runs.Count > 1 ? $"{name} #{index + 1}" : name, run)).OfType<WearSeries>());
            restarted.AddRange(runs.Count > 1 ? [$"{Cell.Quote(name)} as {runs.Count} lives"] : []);
        }

        if (lives.Count == 0)
        {
            return null;
        }

        if (restarted.Count > 0)
        {
            table.Notes.Add(
                "times-restart",
                $"Where the times start again a new life begins, which reads {Listing.Of(restarted, most: 4)}. "
                + "If one life was read several times over, give --one-life-per-unit.");
        }

        Remark(lives);
        lives.Sort((first, second) => UnitNameOrder.Instance.Compare(first.Name, second.Name));
        return new WearHistory(lives, source.With(table.Notes));
    }

    private void Remark(List<WearSeries> lives)
    {
        var (first, last) = (lives.Min(life => life.Times[0]), lives.Max(life => life.Times[^1]));
        table.Notes.Tell($"The times run from {first.Show(6)} to {last.Show(6)}.");
        if (columns.MayHideUnits && lives.Exists(life => life.Times.Zip(life.Times.Skip(1)).Any(pair => pair.First == pair.Second)))
        {
            table.Notes.Add("tied-times", $"Some readings share a time. If a column names their units, give it with {Roles.Unit.Flag}.");
        }

        if (lives.FindAll(life => life.Times.Length == 1) is [_, ..] single && 2 * lives.Count(life => life.Times.Length >= UsualReadings) > lives.Count)
        {
            table.Notes.Add(
                "single-reading",
                $"There is only one reading of {Listing.Of(single.Select(life => Cell.Quote(life.Name)), most: 4)}. Check that no name is misspelt.");
        }
    }

    private WearSeries? Collect(string name, List<WearCell> cells)
    {
        var inOrder = columns.Conditions.Count == 0 ? [] : cells.OrderBy(cell => cell.Point).ToList();

        // Ties are ordered by value, so that the order of the rows changes nothing.
        cells.RemoveAll(cell => !cell.HasReading);
        cells.Sort((first, second) => (first.Point, first.Value).CompareTo((second.Point, second.Value)));
        if (cells.Count == 0)
        {
            return null;
        }

        var origin = columns.Time.IsDate ? cells[0].Point : 0;
        var times = cells.Select(cell => columns.Time.Between(origin, cell.Point)).ToArray();
        return new WearSeries(name, times, cells.Select(cell => cell.Value).ToArray(), inOrder.Count == 0 ? [] : ConditionsAt(times, name, origin, inOrder));
    }

    /// <summary>Of several rows at one time the first counts, as it tells what held up to that time.</summary>
    private List<TimedConditions> ConditionsAt(double[] times, string unit, double origin, List<WearCell> cells)
    {
        var rows = cells.ConvertAll(cell => new Row(table.Rows.Store, cell.Row));
        var values = columns.Conditions.ConvertAll(condition => condition.Along(unit, rows));
        return
        [
            .. cells.Select((cell, index) => new TimedConditions(columns.Time.Between(origin, cell.Point), values.ConvertAll(column => column[index])))
                .IntersectBy(times, held => held.Time),
        ];
    }
}
