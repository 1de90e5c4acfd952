using System.ComponentModel;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Connectors.Storage;

internal sealed record StorageOptions
{
    [Description("The folder of the store, on a local disk. A relative path starts at the configuration file.")]
    public string Directory { get; init; } = "data";

    [Description("How long raw events are kept after the twins have learned from them.")]
    public TimeSpan Retention { get; init; } = TimeSpan.FromDays(30);

    [Bounds(1, 4_000_000)]
    [Description("The largest that the store may grow. Near it, raw events go early; at it, intake waits.")]
    public int MaxMegabytes { get; init; } = 10_000;
}
