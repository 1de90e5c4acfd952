using DigitalTwin.Connectors.Files.Tables;

namespace DigitalTwin.Connectors.Files.Histories.Logs;

/// <summary>The logs of at least one unit, in order of name.</summary>
internal sealed record RepairHistory(IReadOnlyList<UnitLog> Units, HistorySource Source);

/// <summary>Reads the log of machines that are repaired and run on: a row for each failure, PM, replacement and end of a unit's record.</summary>
internal static class RepairHistoryFile
{
    public static IReadOnlyList<ColumnRole> Columns { get; } =
        [Roles.Asset, Roles.Time, Roles.Event, Roles.Component, Roles.Failures, Roles.Replaced, Roles.Status, Roles.Order, Roles.Installed, Roles.Usage];

    public static Grouped<RepairHistory> Read(string path, HistoryFileOptions options) => TableFile.Read(
        path, options, Columns, table => new LogFiles(table, Columns, failuresRenew: false).Read((units, source) => new RepairHistory(units, source([]))));
}
