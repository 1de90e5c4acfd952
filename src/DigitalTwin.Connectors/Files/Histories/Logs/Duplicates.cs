using DigitalTwin.Connectors.Files.Tables;

namespace DigitalTwin.Connectors.Files.Histories.Logs;

/// <summary>One breakdown often has several rows: an order for each trade, or a line for each step of an order.</summary>
internal static class Duplicates
{
    /// <summary>Where failures are usually this many days apart, two on one day are one. Where they are more frequent, only the same instant is.</summary>
    private const double RareDays = 7;

    /// <summary>Takes them out of a unit's entries, which are in order.</summary>
    public static void Remove(List<LogEntry> entries, bool areDates)
    {
        static double Day(LogEntry entry) => Math.Floor(entry.Point / TimeSpan.SecondsPerDay);
        var days = areDates ? entries.Where(entry => entry.Kind.IsFailure()).Select(Day).Distinct().ToList() : [];
        var areRare = days.Count < 2 || days[^1] - days[0] >= RareDays * (days.Count - 1);
        var (times, orders) = (new HashSet<(double, EventKind, Cell?)>(), new HashSet<(Cell, EventKind, Cell?)>());
        entries.RemoveAll(entry =>
        {
            var (file, row) = (entry.File, entry.Row);
            Cell? component = file.Component is { } column ? row[column] : null;
            var isSameOrder = file.Order is { } order && !row[order].IsMissing && !orders.Add((row[order], entry.Kind, component));
            var isSameDay = areDates && !file.HasCounts && !times.Add((areRare ? Day(entry) : entry.Point, entry.Kind, component));
            if (isSameOrder || isSameDay)
            {
                var sameness = isSameOrder ? "work order" : areRare ? "day" : "time";
                file.Table.Notes.AddLine("duplicates", $"Counted once, as the same unit, event and {sameness} as another row (see --keep-duplicates)", row);
            }

            return isSameOrder || isSameDay;
        });
    }
}
