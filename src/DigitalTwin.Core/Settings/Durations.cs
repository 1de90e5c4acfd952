using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;

namespace DigitalTwin.Core.Settings;

/// <summary>Lengths of clock time as people write them: 90s, 15 min, 8h, 30 days, 00:15:00 or PT15M.</summary>
internal static partial class Durations
{
    public const string Expected = "a duration such as 30s, 15min, 8h, 30d or 00:15:00";

    private const double Minute = 60;
    private const double Hour = 60 * Minute;
    private const double Day = 24 * Hour;
    private const double LongestSeconds = 100 * 365.25 * Day;

    /// <summary>Null unless the text is a positive duration with a unit.</summary>
    public static TimeSpan? Parse(string text) =>
        Seconds(text.Trim()) is double seconds and >= 0.001 and <= LongestSeconds ? TimeSpan.FromSeconds(seconds) : null;

    /// <summary>Whether the text is no time at all, which needs no unit.</summary>
    public static bool IsZero(string text) => text.Trim() == "0" || Seconds(text.Trim()) == 0;

    public static string Show(this TimeSpan span) => span.TotalSeconds switch
    {
        < 2 * Minute => $"{span.TotalSeconds.Show(2)} s",
        < 2 * Hour => $"{span.TotalMinutes.Show(2)} min",
        < 2 * Day => $"{span.TotalHours.Show(2)} h",
        _ => $"{span.TotalDays.Show(2)} days",
    };

    private static double? Seconds(string text)
    {
        if (Clock().Match(text) is { Success: true } clock)
        {
            // TimeSpan.Parse would read 24:00:00 as 24 days.
            return Number(clock, 1) * Day + Number(clock, 2) * Hour + Number(clock, 3) * Minute + Number(clock, 4);
        }

        if (WithUnit().Match(text) is { Success: true } match)
        {
            return Number(match, 1) * match.Groups[2].Value.ToLowerInvariant() switch
            {
                "ms" => 0.001,
                "s" or "sec" or "second" or "seconds" => 1,
                "m" or "min" or "minute" or "minutes" => Minute,
                "h" or "hour" or "hours" => Hour,
                "d" or "day" or "days" => Day,
                "w" or "week" or "weeks" => 7 * Day,
                _ => double.NaN,
            };
        }

        try
        {
            return XmlConvert.ToTimeSpan(text).TotalSeconds;
        }
        catch (Exception bad) when (bad is FormatException or OverflowException)
        {
            return null;
        }
    }

    private static double Number(Match match, int group) =>
        match.Groups[group].Success ? double.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(@"^(?:([0-9]+)\.)?([0-9]+):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))?$")]
    private static partial Regex Clock();

    [GeneratedRegex(@"^([0-9]+(?:\.[0-9]+)?) ?([A-Za-z]+)$")]
    private static partial Regex WithUnit();
}
