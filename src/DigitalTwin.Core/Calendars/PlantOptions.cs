using System.ComponentModel;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Calendars;

/// <summary>What the present is.</summary>
internal enum ClockKind
{
    Wall,

    /// <summary>The latest time that the plant has sent.</summary>
    Events,
}

internal sealed record PlantOptions : ICheckedOptions
{
    [Description("The zone of calendars and of the dates that people read, such as Europe/Berlin. By default Events:TimeZone, or else UTC.")]
    public string? TimeZone { get; init; }

    [Description("Shown with every cost, such as EUR.")]
    public string? Currency { get; init; }

    [Description("What the present is: wall, or events for replays and simulations, where it is the latest time that the plant has sent.")]
    public ClockKind Clock { get; init; }

    public IEnumerable<SettingsError> Check() => [.. TimeZones.Check(TimeZone), .. UnitLabels.Check(nameof(Currency), Currency)];
}
