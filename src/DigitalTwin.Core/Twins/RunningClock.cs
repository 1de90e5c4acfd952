using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Twins;

/// <summary>Running time: from the hour meter if one is sent, else from items made, else from timestamps.</summary>
internal sealed class RunningClock
{
    public double Hours { get; set; }

    public ClockSource Source { get; set; }

    public Counter Meter { get; set; } = new();

    public DateTimeOffset? LastTime { get; set; }

    /// <summary>Whether <see cref="LastTime"/> is by the sender's clock. Time is never measured from one clock to the other.</summary>
    public bool IsStamped { get; set; }

    /// <param name="hoursOfItems">The running time that the event's items stand for; null if it counts none.</param>
    /// <returns>The hours added.</returns>
    public double Advance(PlantEvent happened, double? hoursOfItems)
    {
        var added = Added(happened, hoursOfItems);
        Hours += added;
        return added;
    }

    private double Added(PlantEvent happened, double? hoursOfItems)
    {
        if (happened.OperatingHours is { } meter)
        {
            // The meter's first value has nothing to be compared with, so the event's items stand in.
            var first = Source == ClockSource.HourMeter ? 0 : hoursOfItems ?? 0;
            Source = ClockSource.HourMeter;
            return first + Meter.Advance(meter);
        }

        if (hoursOfItems is { } hours && Source != ClockSource.HourMeter)
        {
            // The timestamps may already have covered the first count's run.
            var covered = Source == ClockSource.Timestamps ? Hours : 0;
            Source = ClockSource.Items;
            return Math.Max(0, hours - covered);
        }

        return Source == ClockSource.Timestamps && happened is not (WakeUp or Reconfigured or LinkChanged) ? Elapsed(happened) : 0;
    }

    private double Elapsed(PlantEvent happened)
    {
        var stamped = happened.Stamp is not null;
        if (IsStamped && !stamped && happened is not WearReading)
        {
            return 0;
        }

        var elapsed = stamped == IsStamped ? (happened.Time - LastTime)?.TotalHours ?? 0 : 0;
        (LastTime, IsStamped) = (happened.Time, stamped);
        return Math.Max(0, elapsed);
    }
}
