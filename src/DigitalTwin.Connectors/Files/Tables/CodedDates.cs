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

    private static readonly WordSet DateWords = new(
        "datetime timestamp zeitstempel fecha epoch unix installed removed reported created completed "
        + "actualstart actualfinish actstart actfinish malfunctstart malfunctionstart gstrp gltrp gstri getri erdat qmdat ausvn");

    private static readonly string[] DateEndings = ["date", "datum", "termin"];

    /// <summary>What the numbers are, and the function from one to seconds since 1970. Null for a column of plain numbers.</summary>
    public static (string Kind, Func<double, double> Decode)? Recognise(Table table, Column column)
    {
        var words = ColumnRole.Words(column.Name);
        if (!DateWords.IsIn(words) && !words.Any(word => DateEndings.Any(ending => word.EndsWith(ending, StringComparison.Ordinal))))
        {
            return null;
        }

        var codes = table.Filled(column).Select(cell => NumberText.Parse(cell.Text)).OfType<double>();
        bool AllBetween(double least, double most) => codes.Any() && codes.All(code => code >= least && code < most);
        if (table.HoldsWrittenDates(column))
        {
            return null;
        }

        if (AllBetween(SpreadsheetDayOfUnixEpoch, SpreadsheetDayOf2100))
        {
            return ("spreadsheet day numbers", days => Math.Round((days - SpreadsheetDayOfUnixEpoch) * TimeSpan.SecondsPerDay, 3));
        }

        if (AllBetween(19_000_101, 21_000_101) && codes.All(code => FromDigits(code) is not null))
        {
            return ("dates written yyyymmdd", code => FromDigits(code)!.Value);
        }

        double[] ticksPerSecond = [1, 1e3, 1e6, 1e9];
        var ticks = Array.Find(ticksPerSecond, rate => AllBetween(FirstUnixSecond * rate, LastUnixSecond * rate));
        return ticks > 0 ? ("Unix time", code => code / ticks) : null;
    }

    private static double? FromDigits(double code) =>
        DateOnly.TryParseExact(code.ToString(CultureInfo.InvariantCulture), "yyyyMMdd", out var date)
            ? (date.ToDateTime(default) - DateTime.UnixEpoch).TotalSeconds
            : null;
}
