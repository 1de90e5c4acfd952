using System.ComponentModel;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Calendars;

internal sealed record CrewOptions
{
    [Bounds(1, 1000)]
    [Description("How many jobs the crew can do at one time.")]
    public int Size { get; init; } = 1;

    [Description("The entry of Calendars that says when the crew does planned work. Without it, at any hour.")]
    public string? Calendar { get; init; }
}

internal sealed record LineOptions
{
    [NonNegative]
    [Description("What it costs to stop the line. Jobs that share a stop pay it once.")]
    public required double StopCost { get; init; }
}

internal sealed record ScheduleOptions : ICheckedOptions
{
    private static readonly TimeSpan Shortest = TimeSpan.FromDays(1);
    private static readonly TimeSpan Longest = TimeSpan.FromDays(92);

    [Description("How far ahead jobs are scheduled.")]
    public TimeSpan Horizon { get; init; } = TimeSpan.FromDays(14);

    [Description("The longest time between two schedules. With 0s, there is a new one whenever the twins have caught up with new events.")]
    public string Every { get; init; } = "1min";

    public TimeSpan Pause => Durations.Parse(Every) ?? TimeSpan.Zero;

    public IEnumerable<SettingsError> Check() => SettingsError.Broken(
    [
        (Horizon < Shortest || Horizon > Longest, nameof(Horizon), $"must be from 1d to {Longest.Days}d, but is {Horizon.Show()}."),
        (Durations.Parse(Every) is null && !Durations.IsZero(Every), nameof(Every), $"must be 0s or {Durations.Expected}, but is {Spelling.Quote(Every)}."),
    ]);
}
