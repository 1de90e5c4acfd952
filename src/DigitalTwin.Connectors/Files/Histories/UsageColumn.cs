using DigitalTwin.Connectors.Files.Tables;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>The hours that each unit runs in a day, which turn the time between dates into running time.</summary>
internal sealed class UsageColumn(Table table, Column column)
{
    private readonly NumberColumn _hours = new(table, column);

    /// <summary>Null where the times are no dates, or the user has given the hours for all.</summary>
    public static UsageColumn? Find(Table table, ColumnChooser chooser, TimeColumn time) =>
        time.IsDate && table.Options.HoursPerDay is null && chooser.Find(Roles.Usage, table.HoldsNumbers) is { } column ? new UsageColumn(table, column) : null;

    public bool IsFilled(Row row) => !row[column].IsMissing;

    /// <summary>The share of the calendar that is running time. Null where the row is left out, which is noted.</summary>
    public double? Share(Row row)
    {
        if (IsFilled(row) && _hours.Read(row) is > 0 and <= TimeSpan.HoursPerDay and var hours)
        {
            return hours / TimeSpan.HoursPerDay;
        }

        table.Notes.Reject(row, column, "is not a number of hours in a day");
        return null;
    }
}
