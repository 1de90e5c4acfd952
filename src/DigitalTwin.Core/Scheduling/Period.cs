using DigitalTwin.Core.Calendars;

namespace DigitalTwin.Core.Scheduling;

/// <summary>A stretch of time in whole Unix seconds, in which jobs fit their shifts exactly. It does not hold its end.</summary>
internal readonly record struct Period(long Start, long End)
{
    public const long Hour = TimeSpan.SecondsPerHour;
    public const long Day = TimeSpan.SecondsPerDay;

    public long Length => End - Start;

    public double Hours => (double)Length / Hour;

    public static Period Of(Shift shift) => new(shift.Start.ToUnixTimeSeconds(), shift.End.ToUnixTimeSeconds());

    public static DateTimeOffset Date(long time) => DateTimeOffset.FromUnixTimeSeconds(time);

    /// <summary>Jobs start on whole minutes.</summary>
    public static long NextMinute(DateTimeOffset time) =>
        (time.UtcTicks - DateTimeOffset.UnixEpoch.Ticks + TimeSpan.TicksPerMinute - 1) / TimeSpan.TicksPerMinute * TimeSpan.SecondsPerMinute;

    public long Overlap(Period other) => Math.Max(0, Math.Min(End, other.End) - Math.Max(Start, other.Start));
}
