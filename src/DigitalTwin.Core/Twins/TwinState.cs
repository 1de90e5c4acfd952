using System.Text.Json.Serialization;
using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Twins.Bookings;
using DigitalTwin.Core.Twins.Screening;
using DigitalTwin.Core.Twins.Screening.Readings;
using DigitalTwin.Core.Twins.Screening.Time;

namespace DigitalTwin.Core.Twins;

/// <summary>All that a twin remembers.</summary>
internal sealed class TwinState
{
    /// <summary>How many times advice was given.</summary>
    public long Epoch { get; set; }

    /// <summary>The <see cref="Machine.Revision"/> that the last advice came from.</summary>
    public long AdvisedRevision { get; set; }

    /// <summary>The time of the latest event from the plant, which advice that no such event caused is dated with.</summary>
    public DateTimeOffset? LastTime { get; set; }

    public DateTimeOffset? LastHeard { get; set; }

    /// <summary>Whether the machine's gateway has reported itself dead.</summary>
    public bool IsOffline { get; set; }

    /// <summary>How many events have been learned. Hindsight names an earlier event by what this was then.</summary>
    public long Events { get; set; }

    public ScreenState Screen { get; set; } = new();

    public FailureGuard Guard { get; set; } = new();

    public RunningClock Clock { get; set; } = new();

    public RunningShare Share { get; set; } = new();

    /// <summary>Null for a machine with neither a crew nor a line. Like the count of advice, no replay takes it back.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public BookingState? Booked { get; set; }

    public ProductionTally Production { get; set; } = new();

    public Dictionary<string, double> SignalLevels { get; set; } = [];

    /// <summary>What was learned, by policy and time unit. An entry outlives a change of either, in case it is changed back.</summary>
    [JsonConverter(typeof(LearnedStateConverter))]
    public Dictionary<string, object> Models { get; set; } = [];
}
