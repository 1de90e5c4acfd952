using System.ComponentModel;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Twins.Ordering;

/// <summary>How far out of order events may arrive and still be put in their place.</summary>
internal record OrderingOptions
{
    [Description("How far behind a machine's latest event another may be and still count.")]
    public TimeSpan LateWindow { get; init; } = TimeSpan.FromDays(1);

    [Bounds(1, 10_000)]
    [Description("How many of a machine's events a late one may have been overtaken by. Duplicates are recognised as far back.")]
    public int LateCount { get; init; } = 200;
}
