using System.Globalization;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Dates written as numbers. Both the column's name and the size of every number must point to a date.</summary>
internal static class CodedDates
{
    private const double SpreadsheetDayOfUnixEpoch = 25_569;
    private const double SpreadsheetDayOf2100 = 73_051;

    // Unix times from 1979 to 2096: less than a factor of 1,000, so the size shows the unit.
    private const double FirstUnixSecond = 3e8;
    private const double LastUnixSecond = 4e9;

    private static readonly string[] DateWords =
        ["date", "datetime", "timestamp", "datum", "zeitstempel", "fecha", "epoch", "unix", "installed", "removed"];

    /// <summary>The function from such a number to seconds since 1970, or null for a column of plain numbers.</summary>
    public static Func<double, double>? Recognise(Table table, Column column)
    {
        if (!ColumnRole.Words(column.Name).Intersect(DateWords).Any())
        {
            return null;
        }

        var codes = table.Filled(column).Select(cell => NumberText.Parse(cell.Text)).OfType<double>().ToList();
        bool AllBetween(double least, double most) => codes.Count > 0 && codes.TrueForAll(code => code >= least && code < most);
        Func<double, double> Noted(string kind, Func<double, double> decode)
        {
            table.Notes.Add("dates-as-numbers", $"Column {column} was read as {kind}.");
            return decode;
        }

        if (AllBetween(SpreadsheetDayOfUnixEpoch, SpreadsheetDayOf2100))
        {
            return Noted("spreadsheet day numbers", days => Math.Round((days - SpreadsheetDayOfUnixEpoch) * TimeSpan.SecondsPerDay, 3));
        }

        if (AllBetween(19_000_101, 21_000_101) && codes.TrueForAll(code => FromDigits(code) is not null))
        {
            return Noted("dates written yyyymmdd", code => FromDigits(code)!.Value);
        }

        double[] ticksPerSecond = [1, 1e3, 1e6, 1e9];
        var ticks = Array.Find(ticksPerSecond, rate => AllBetween(FirstUnixSecond * rate, LastUnixSecond * rate));
        return ticks > 0 ? Noted("Unix time", code => code / ticks) : null;
    }

    private static double? FromDigits(double code) =>
        DateOnly.TryParseExact(code.ToString(CultureInfo.InvariantCulture), "yyyyMMdd", out var date)
            ? (date.ToDateTime(default) - DateTime.UnixEpoch).TotalSeconds
            : null;
}
