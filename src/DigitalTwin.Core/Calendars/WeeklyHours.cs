using System.Globalization;
using System.Text.RegularExpressions;

namespace DigitalTwin.Core.Calendars;

/// <summary>The working minutes of each day of the week, from lines such as <c>Mon-Fri 06:00-22:00</c>.</summary>
internal sealed partial class WeeklyHours
{
    public const string Expected = "days and times, such as 'Mon-Fri 06:00-22:00', 'Sat,Sun 08:00-12:00' or 'Sun-Thu 22:00-06:00'";

    private const int DayMinutes = 24 * 60;
    private const int WeekDays = 7;

    private readonly (int Opens, int Closes)[][] _days;

    /// <param name="lines">Each must be one that <see cref="CanRead"/> accepts.</param>
    public WeeklyHours(IEnumerable<string> lines)
    {
        var pieces = lines.SelectMany(line => Read(line)!).ToLookup(piece => piece.Day, piece => (piece.Opens, piece.Closes));
        _days = [.. Enumerable.Range(0, WeekDays).Select(day => Merged(pieces[day]))];
    }

    public static WeeklyHours All { get; } = new(["00:00-24:00"]);

    /// <summary>In minutes from midnight, in order and without overlaps.</summary>
    public (int Opens, int Closes)[] this[DayOfWeek day] => _days[(int)day];

    public static bool CanRead(string line) => Read(line) is not null;

    public override string ToString() => string.Join('/', _days.Select(day => string.Concat(day)));

    /// <summary>Days without times are whole days, and times without days are daily. A shift that ends before it starts runs into the next day.</summary>
    private static List<(int Day, int Opens, int Closes)>? Read(string line)
    {
        var parts = Comma().Split(Dash().Replace(line.Trim(), "-")).ToLookup(part => part is [>= '0' and <= '9', ..]);
        var days = parts[false].DefaultIfEmpty("Mon-Sun").Select(DaysOf).ToList();
        var times = parts[true].DefaultIfEmpty("00:00-24:00").Select(TimesOf).ToList();
        var isInOrder = !DayAfterTime().IsMatch(line);
        return days.Contains(null) || times.Contains(null) || !isInOrder ? null :
        [
            .. from day in days.SelectMany(range => range!)
               from time in times.Select(each => each!.Value)
               from piece in time.Opens < time.Closes
                   ? new[] { (day, time.Opens, time.Closes) }
                   : [(day, time.Opens, DayMinutes), ((day + 1) % WeekDays, 0, time.Closes)]
               select piece,
        ];
    }

    private static IEnumerable<int>? DaysOf(string range) => Array.ConvertAll(range.Split('-'), DayOf) switch
    {
        [{ } only] => [only],
        [{ } first, { } last] => Enumerable.Range(first, (last - first + WeekDays) % WeekDays + 1).Select(day => day % WeekDays),
        _ => null,
    };

    private static int? DayOf(string name) => name.Length < 2 ? null : Enum.GetValues<DayOfWeek>()
        .Where(day => day.ToString().StartsWith(name, StringComparison.OrdinalIgnoreCase)).Select(day => (int?)day).FirstOrDefault();

    private static (int Opens, int Closes)? TimesOf(string range) =>
        Array.ConvertAll(range.Split('-'), MinuteOf) is [< DayMinutes and int opens, <= DayMinutes and int closes] ? (opens, closes) : null;

    private static int? MinuteOf(string time) => Time().Match(time) is { Success: true, Groups: var groups }
        ? 60 * int.Parse(groups[1].ValueSpan, CultureInfo.InvariantCulture) + int.Parse(groups[2].ValueSpan, CultureInfo.InvariantCulture)
        : null;

    private static (int Opens, int Closes)[] Merged(IEnumerable<(int Opens, int Closes)> pieces)
    {
        var merged = new List<(int Opens, int Closes)>();
        foreach (var piece in pieces.Where(piece => piece.Opens < piece.Closes).Order())
        {
            if (merged is [.., var last] && piece.Opens <= last.Closes)
            {
                merged[^1] = (last.Opens, Math.Max(last.Closes, piece.Closes));
            }
            else
            {
                merged.Add(piece);
            }
        }

        return [.. merged];
    }

    [GeneratedRegex(@"\s*[-\u2013\u2014]\s*")]
    private static partial Regex Dash();

    [GeneratedRegex(@"[\s,]+")]
    private static partial Regex Comma();

    [GeneratedRegex("^([0-9]{1,2}):([0-5][0-9])$")]
    private static partial Regex Time();

    /// <summary>Two lines written as one, which would give each of their days the times of both.</summary>
    [GeneratedRegex("[0-9].*[A-Za-z]")]
    private static partial Regex DayAfterTime();
}
