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

    [Positive]
    [Description("For a machine that makes no lots, in place of Production: the running time between two inspections.")]
    public double? Interval { get; init; }

    [Positive]
    [Description("With Interval and Cost: lets the cheapest interval be chosen, up to this one.")]
    public double? MaxInterval { get; init; }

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

        (bool IsBroken, string Key, string Message)[] rules =
        [
            (MaxInterval is not null && Interval is null, nameof(Interval), "is required with MaxInterval. It is used until the wear is known."),
            (MaxInterval < Interval, nameof(MaxInterval), $"must be at least Interval ({Interval?.Show()})."),
            (MaxInterval is not null && Cost == 0, nameof(Cost), "is required with MaxInterval, or the shortest interval is always the best."),
            (Interval is not null && MaxLotsBetween > 1, nameof(MaxLotsBetween), "cannot be used with Interval."),
            (Interval is not null && IsAtLotEnd, nameof(Trigger), "must be reading or a duration where there is an Interval."),
        ];
        foreach (var error in SettingsError.Broken(rules))
        {
            yield return error;
        }
    }
}
