using System.ComponentModel;
using DigitalTwin.Core.Settings;
using DigitalTwin.Core.Twins.Ordering;

namespace DigitalTwin.Connectors.Gateways;

internal sealed record EventOptions : OrderingOptions, ICheckedOptions
{
    [Description("The zone of times that name none, such as Europe/Berlin. By default Plant:TimeZone, if that is set.")]
    public string TimeZone { get; init; } = "UTC";

    [Description("How far a sender's clock may be ahead of the worker's.")]
    public TimeSpan MaxClockAhead { get; init; } = TimeSpan.FromDays(1);

    [Bounds(1, 16_384)]
    [Description("The largest message, also after decompression.")]
    public int MaxPayloadKilobytes { get; init; } = 1024;

    public IEnumerable<SettingsError> Check() => TimeZones.Check(TimeZone);
}
