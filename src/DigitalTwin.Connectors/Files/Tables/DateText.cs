using System.Globalization;
using System.Text.RegularExpressions;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>A date as written. One with no zone is taken at face value, whatever the zone of this computer.</summary>
internal readonly record struct WrittenDate(DateTimeOffset Instant, bool HasZone);

/// <summary>Dates and clock times in their usual spellings.</summary>
internal static partial class DateText
{
    private const string Month = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*";
    private const string Nth = "(?:st|nd|rd|th)";
    private const string DayMonthYear = $"[0-9]{Nth}?[-/. ]*{Month}[-/., ]*[0-9]{{2}}(?![0-9]?:)";
    private const string MonthDayYear = $"{Month}[-/. ]+[0-9]{{1,2}}{Nth}?[-/., ]+[0-9]{{2,4}}(?![0-9:])";
    private const string MonthYear = $"{Month}[- ][0-9]{{4}}";
    private const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;

    /// <summary>The order counts only where the text leaves it open: not for a leading four-digit year or a named month.</summary>
    public static WrittenDate? Parse(string text, DateOrder order)
    {
        if (text.Length is < 6 or > 64)
        {
            return null;
        }

        text = Compact().Replace(text, "$1-$2-$3T$4:$5:$6");
        if (Numeric().Match(text) is { Success: true } match)
        {
            var (first, second, third) = (match.Groups[1].Value, match.Groups[2].Value, match.Groups[3].Value);
            var (year, month, day) = (first.Length == 4 ? DateOrder.Ymd : order) switch
            {
                DateOrder.Ymd => (first, second, third),
                DateOrder.Dmy => (third, second, first),
                _ => (third, first, second),
            };
            if (year.Length is not (2 or 4) || day.Length > 2)
            {
                return null;
            }

            var fullYear = CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(int.Parse(year, CultureInfo.InvariantCulture));
            text = $"{fullYear:0000}-{month.PadLeft(2, '0')}-{day.PadLeft(2, '0')} {match.Groups[4].Value}";
        }
        else
        {
            text = MonthNames.ToEnglish(text);
            if (!NamedMonth().IsMatch(text))
            {
                return null;
            }
        }

        text = Ordinal().Replace(text, "").Replace("UTC", "GMT", StringComparison.OrdinalIgnoreCase);
        return DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, Styles, out var instant)
            ? new WrittenDate(instant, Zone().IsMatch(text))
            : null;
    }

    /// <summary>A time of day or an hour meter, such as 5:45 PM or 1250:30:00.</summary>
    public static TimeSpan? ParseDuration(string text)
    {
        if (Clock().Match(text) is not { Success: true } match)
        {
            return null;
        }

        double Part(int group) => NumberText.Parse(match.Groups[group].Value.Replace(',', '.'), DecimalMark.Point) ?? 0;
        var hours = match.Groups[4].Value.ToUpperInvariant() switch
        {
            "A" => Part(1) % 12,
            "P" => (Part(1) % 12) + 12,
            _ => Part(1),
        };
        return TimeSpan.FromSeconds((hours * 3600) + (Part(2) * 60) + Part(3));
    }

    [GeneratedRegex(@"^([0-9]{1,4})[-/.年] ?([0-9]{1,2})[-/.月] ?([0-9]{1,4})[.日]?(?:[T ,_]+([0-9]{1,2}:.*))?$")]
    private static partial Regex Numeric();

    [GeneratedRegex("^([0-9]{4})([0-9]{2})([0-9]{2})[T_ ]([0-9]{2})([0-9]{2})([0-9]{2})")]
    private static partial Regex Compact();

    // The year must be there, or the parser would take this year's.
    [GeneratedRegex($"{DayMonthYear}|{MonthDayYear}|{MonthYear}", RegexOptions.IgnoreCase)]
    private static partial Regex NamedMonth();

    [GeneratedRegex($"(?<=[0-9]){Nth}")]
    private static partial Regex Ordinal();

    [GeneratedRegex(@":.*(?:Z|GMT|[+-][0-9]{1,2}(?::?[0-9]{2})?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Zone();

    [GeneratedRegex(@"^([0-9]{1,7}):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]+)?))?(?: ?([AP])M)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Clock();
}
