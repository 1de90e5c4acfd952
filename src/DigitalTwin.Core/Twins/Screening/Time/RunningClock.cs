using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Twins.Screening.Time;

/// <summary>What the counts say of one event.</summary>
/// <param name="Hours">The running time that its items stand for; null if it counts none.</param>
/// <param name="Rate">Items in a running hour.</param>
internal readonly record struct CountedRun(double? Hours, Counter Counter, double Rate, bool EndsLot);

/// <summary>The running time that one event adds.</summary>
/// <param name="Source">Null while no source can tell it.</param>
internal readonly record struct RunningStep(double Hours, ClockSource? Source);

/// <summary>Running time: from the hour meter if one is sent, else from items made, else from timestamps. When one stalls, the next carries on.</summary>
internal sealed class RunningClock
{
    /// <summary>A meter and a clock that are read at slightly different moments disagree by about this factor.</summary>
    private const double MeterMargin = 1.1;

    public double Hours { get; set; }

    /// <summary>The best source that the machine has ever sent.</summary>
    public ClockSource Source { get; set; }

    public Counter Meter { get; set; } = new();

    public WallClock Wall { get; set; } = new();

    /// <summary>This and <see cref="IsStamped"/> are the wall clock's, and stand here since storage format 1.</summary>
    public DateTimeOffset? LastTime { get => Wall.LastTime; set => Wall.LastTime = value; }

    public bool IsStamped { get => Wall.IsStamped; set => Wall.IsStamped = value; }

    public StallWatch MeterStall { get; set; } = new();

    public StallWatch CounterStall { get; set; } = new();

    /// <summary>The hours that the counts have shown since the meter's last value.</summary>
    public double ItemsSinceMeter { get; set; }

    /// <summary>The wear at that value.</summary>
    public double? ProgressAtMeter { get; set; }

    public bool IsMeterFirstHandWritten { get; set; }

    /// <summary>The source that running time comes from now; null if none can tell it.</summary>
    public ClockSource? InUse => Source switch
    {
        ClockSource.HourMeter when !MeterStall.IsStalled => ClockSource.HourMeter,
        ClockSource.HourMeter when MeterStall.Now.StandIn!.Source != ClockSource.Items => MeterStall.Now.StandIn.Source,
        ClockSource.Timestamps => ClockSource.Timestamps,
        _ => CounterStall.IsStalled ? CounterStall.Now.StandIn!.Source : ClockSource.Items,
    };

    /// <param name="elapsed">The part of the clock's step in which the machine may have run, which is less where it has a calendar.</param>
    public RunningStep Advance(PlantEvent happened, ClockStep clock, double? elapsed, in CountedRun counted, ScreeningContext context)
    {
        var added = Added(happened, clock, elapsed, counted, context);
        Hours += added;
        return new RunningStep(added, InUse);
    }

    private double Added(PlantEvent happened, ClockStep clock, double? elapsed, in CountedRun counted, ScreeningContext context)
    {
        var isHandWritten = happened is MaintenanceDone;
        ItemsSinceMeter += counted.Hours ?? 0;
        double? metered = happened.OperatingHours is { } value ? ReadMeter(value, clock, isHandWritten, context) : null;
        if (metered is not null && Source != ClockSource.HourMeter)
        {
            // The meter's first value has nothing to be compared with, so the event's items stand in.
            (Source, IsMeterFirstHandWritten) = (ClockSource.HourMeter, isHandWritten);
            return counted.Hours ?? 0;
        }

        if (Source == ClockSource.Timestamps)
        {
            // The timestamps may already have covered the first count's run.
            Source = counted.Hours is null ? Source : ClockSource.Items;
            return counted.Hours is { } first ? Math.Max(0, first - Hours) : elapsed ?? 0;
        }

        var byItems = counted.Hours ?? 0;
        if (Source == ClockSource.Items || MeterStall.Now.StandIn is { Source: ClockSource.Items, Scale: > 0 })
        {
            var others = new Witnesses(elapsed ?? 0, 0, counted.EndsLot, IsHandWritten: false);
            byItems = CounterStall.Advance(counted.Hours, others, new WatchedSource(ClockSource.Items, counted.Counter, counted.Rate), context);
        }
        else
        {
            CounterStall.Forget(ClockSource.Items, context.Findings);
        }

        return Source == ClockSource.Items
            ? byItems
            : MeterStall.Advance(metered, new Witnesses(elapsed ?? 0, byItems, false, isHandWritten), new WatchedSource(Source, Meter, 1), context);
    }

    private double ReadMeter(double value, ClockStep clock, bool isHandWritten, ScreeningContext context)
    {
        // People round to whole hours, which a finer meter would take for a jump.
        value = isHandWritten && value % 1 == 0 && Meter is { Resolution: < 1, Level: { } level } && Math.Abs(value - level) < 1 ? level : value;
        var rise = context.Progress - ProgressAtMeter;
        var step = Meter.Advance(
            value,
            new CounterLimits
            {
                Event = context.Number,
                Clock = !clock.IsMeasured && Meter.Level is not null ? null : Wall.Hours,
                Margin = MeterMargin,
                Witnessed = ItemsSinceMeter > 0 ? ItemsSinceMeter * MeterStall.HoursPerItemHour : null,
                Worn = rise > -context.Gauge?.BeyondNoise ? context.Gauge!.Value.HoursFor(rise.Value + context.Gauge.Value.BeyondNoise) : null,
                Life = context.Gauge?.LifeHours,
                MayAssumeUsual = true,
                StandIn = MeterStall.Replacement,
                IsHandWritten = IsMeterFirstHandWritten,
                Hindsight = context.Correction.MeterValues,
            });
        (ItemsSinceMeter, ProgressAtMeter) = (0, context.Progress);

        // A meter that counts the hours of one tool restarts with each, so only the first restart is news.
        var isHabit = step.Verdict == CounterVerdict.Restarted && (Meter.Restarts > 1 || isHandWritten);
        TimeFindings.Report(ClockSource.HourMeter, isHabit ? default : step, context);
        return step.Amount;
    }
}
