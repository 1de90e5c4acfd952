using System.Globalization;
using DigitalTwin.Core;
using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Connectors.Gateways;

/// <summary>A time that can only come from a wrong clock, so that the sender's next message will be refused too.</summary>
internal sealed class WrongClockException(string message) : InputException(message);

/// <summary>Reads the times of one source, and refuses those that can only come from a wrong clock.</summary>
internal sealed class Timestamps(string zoneName, TimeSpan maxAhead)
{
    private const int MostTopics = 50_000;

    /// <summary>Clocks that were never set start in 1970, 1980 or 1990.</summary>
    private static readonly DateTimeOffset Earliest = new(1991, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly TimeZoneInfo _zone = TimeZoneInfo.FindSystemTimeZoneById(zoneName);
    private readonly Dictionary<string, DateTimeOffset> _lastInRepeatedHour = [];

    public DateTimeOffset? Read(FieldValue value, string topic, DateTimeOffset received)
    {
        if (value.IsNull)
        {
            return null;
        }

        var time = Parse(value, topic, received);
        return time < Earliest ? throw new WrongClockException($"The time {value} is in {time.Year}: the sender's clock is not set.")
            : time > received + maxAhead ? throw new WrongClockException(
                $"The time {value} is {(time - received).Show()} in the future: the sender's clock or time zone is wrong (the limit is Events:MaxClockAhead).")
            : time.ToUniversalTime();
    }

    /// <summary>A date that somebody plans for.</summary>
    public DateTimeOffset ReadAhead(FieldValue value, string field, DateTimeOffset received)
    {
        try
        {
            var time = Parse(value, field, received).ToUniversalTime();
            return time >= Earliest && time <= received + maxAhead + WorkCalendar.Furthest ? time : throw new InputException($"{value} is in {time.Year}.");
        }
        catch (InputException bad)
        {
            throw new InputException($"'{field}' cannot be used. {bad.Message}");
        }
    }

    /// <summary>The unit is told by size: any date from 1973 to 5138 has a different number of digits in each.</summary>
    private static DateTimeOffset FromEpoch(FieldValue value)
    {
        if (!decimal.TryParse(value.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) || number is < 0 or >= 1e20m)
        {
            throw NotATime(value);
        }

        var ticksPerUnit = number < 1e11m ? 1e7m : number < 1e14m ? 1e4m : number < 1e17m ? 10m : 0.01m;
        return DateTimeOffset.UnixEpoch.AddTicks((long)(number * ticksPerUnit));
    }

    /// <summary>No other date is read: 01/02/2026 means two things.</summary>
    private static bool StartsWithYear(FieldValue value) =>
        value.Raw is string text && text.AsSpan().Trim() is [>= '0' and <= '9', _, _, >= '0' and <= '9', '-', ..];

    private static InputException NotATime(FieldValue value) =>
        new($"The time must be ISO 8601, such as 2026-03-01T06:00:00Z, or an epoch number in s, ms, µs or ns, but is {value}.");

    private DateTimeOffset Parse(FieldValue value, string topic, DateTimeOffset received) =>
        StartsWithYear(value) || value.Number is null ? FromText(value, topic, received) : FromEpoch(value);

    private DateTimeOffset FromText(FieldValue value, string topic, DateTimeOffset received)
    {
        if (!StartsWithYear(value)
            || !DateTime.TryParse(value.Text.AsSpan().Trim(), CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var time))
        {
            throw NotATime(value);
        }

        if (time.Kind == DateTimeKind.Utc || time.Year is < 1900 or > 9000)
        {
            return new DateTimeOffset(time, TimeSpan.Zero);
        }

        // A time in the hour that spring skips gets the winter offset: that clock has not been put forward yet.
        return _zone.IsAmbiguousTime(time) ? InRepeatedHour(time, topic, received) : new DateTimeOffset(time, _zone.GetUtcOffset(time));
    }

    /// <summary>A live message is near its arrival. In a backlog, the hour's second round starts where the topic's times step back.</summary>
    private DateTimeOffset InRepeatedHour(DateTime local, string topic, DateTimeOffset received)
    {
        var rounds = _zone.GetAmbiguousTimeOffsets(local).Select(offset => new DateTimeOffset(local, offset)).Order().ToList();
        var (first, second, margin) = (rounds[0], rounds[^1], (rounds[^1] - rounds[0]) / 4);
        var isLive = (received - second).Duration() < margin;
        var hasSteppedBack = _lastInRepeatedHour.TryGetValue(topic, out var last) && first < last - margin && second > last - margin;
        if (_lastInRepeatedHour.Count >= MostTopics)
        {
            _lastInRepeatedHour.Clear();
        }

        return _lastInRepeatedHour[topic] = isLive || hasSteppedBack ? second : first;
    }
}
