using System.ComponentModel;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Policies.Wear;

internal sealed record InspectionOptions : ICheckedOptions
{
    [NonNegative]
    [Description("The cost of one inspection.")]
    public double Cost { get; init; }

    [Bounds(1, 1000)]
    [Description("The most lots that may run between two inspections.")]
    public int MaxLotsBetween { get; init; } = 1;

    [Description("When wear is judged: at each 'reading', at the end of each 'lot', or after a duration such as 15min.")]
    public string Trigger { get; init; } = "reading";

    [Description("How long without a reading makes the sensor silent. By default three times the longest recent gap, and at least 15 minutes.")]
    public TimeSpan? SilentAfter { get; init; }

    public bool IsAtEachReading => Trigger.Trim().Equals("reading", StringComparison.OrdinalIgnoreCase);

    public bool IsAtLotEnd => Trigger.Trim().Equals("lot", StringComparison.OrdinalIgnoreCase);

    public TimeSpan? Period => IsAtEachReading || IsAtLotEnd ? null : Durations.Parse(Trigger);

    public IEnumerable<SettingsError> Check()
    {
        if (!IsAtEachReading && !IsAtLotEnd && Period is null)
        {
            yield return new(nameof(Trigger), $"must be reading, lot or {Durations.Expected}, but is {Spelling.Quote(Trigger)}.");
        }
    }
}
