using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;

namespace DigitalTwin.Core.Settings;

/// <summary>Lengths of clock time as people write them: 90s, 15 min, 8h, 30 days, 00:15:00 or PT15M.</summary>
internal static partial class Durations
{
    public const string Expected = "a duration such as 30s, 15min, 8h, 30d or 00:15:00";

    private const double LongestSeconds = 100 * 365.25 * 86400;

    /// <summary>Null unless the text is a positive duration with a unit.</summary>
    public static TimeSpan? Parse(string text) =>
        Seconds(text.Trim()) is double seconds and >= 0.001 and <= LongestSeconds ? TimeSpan.FromSeconds(seconds) : null;

    public static string Show(this TimeSpan span) => span.TotalSeconds switch
    {
        < 120 => $"{span.TotalSeconds.Show(2)} s",
        < 7200 => $"{span.TotalMinutes.Show(2)} min",
        < 172800 => $"{span.TotalHours.Show(2)} h",
        _ => $"{span.TotalDays.Show(2)} days",
    };

    private static double? Seconds(string text)
    {
        if (Clock().Match(text) is { Success: true } clock)
        {
            // TimeSpan.Parse would read 24:00:00 as 24 days.
            return Number(clock, 1) * 86400 + Number(clock, 2) * 3600 + Number(clock, 3) * 60 + Number(clock, 4);
        }

        if (WithUnit().Match(text) is { Success: true } match)
        {
            return Number(match, 1) * match.Groups[2].Value.ToLowerInvariant() switch
            {
                "ms" => 0.001,
                "s" or "sec" or "second" or "seconds" => 1,
                "m" or "min" or "minute" or "minutes" => 60,
                "h" or "hour" or "hours" => 3600,
                "d" or "day" or "days" => 86400,
                "w" or "week" or "weeks" => 7 * 86400,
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
