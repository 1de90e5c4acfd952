using System.ComponentModel;
using System.Globalization;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Calendars;

internal sealed record CalendarOptions : ICheckedOptions
{
    [Description("The weekly hours in the plant's time zone, such as Mon-Fri 06:00-22:00. Without them, every hour of every day that is not closed.")]
    public IReadOnlyList<string> Hours { get; init; } = [];

    [Description("Days without work, such as 2026-05-01 or 2026-12-24..2027-01-01.")]
    public IReadOnlyList<string> Closed { get; init; } = [];

    public IEnumerable<SettingsError> Check() =>
    [
        .. Hours.Index().Where(line => !WeeklyHours.CanRead(line.Item))
            .Select(line => new SettingsError($"{nameof(Hours)}:{line.Index}", $"must be {WeeklyHours.Expected}, but is {Spelling.Quote(line.Item)}.")),
        .. Closed.Index().Where(line => DaysOf(line.Item) is null).Select(line => new SettingsError(
            $"{nameof(Closed)}:{line.Index}",
            $"must be a day such as 2026-05-01, or a first and a last day such as 2026-12-24..2027-01-01, but is {Spelling.Quote(line.Item)}.")),
    ];

    public WorkCalendar In(TimeZoneInfo zone) =>
        new(zone, Hours.Count > 0 ? new WeeklyHours(Hours) : WeeklyHours.All, [.. Closed.Select(line => DaysOf(line)!.Value)]);

    private static (DateOnly First, DateOnly Last)? DaysOf(string line) => Array.ConvertAll(line.Split("..", StringSplitOptions.TrimEntries), DayOf) switch
    {
        [{ } only] => (only, only),
        [{ } first, { } last] when first <= last => (first, last),
        _ => null,
    };

    private static DateOnly? DayOf(string text) =>
        DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? day : null;
}
