using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;

namespace DigitalTwin.Core.Twins.Screening.Readings;

/// <summary>
/// Takes back readings that only repeated the one before while the machine must have worn visibly. The estimator names a sensor that
/// stays stuck, but a few repeats would pass for a pause in the wear, and bend its curve.
/// </summary>
internal sealed class RepeatWatch
{
    /// <summary>Readings with more decimals than this are as good as exact.</summary>
    private const int MostDecimals = 6;

    /// <summary>A sensor that repeats itself again within this many readings does so by habit, as a held or rounded value does.</summary>
    private const int Habit = 12;

    public double? Value { get; set; }

    /// <summary>The running hours at which the value first showed.</summary>
    public double Since { get; set; }

    /// <summary>Of the first repeat after the machine had run on.</summary>
    public long FirstEvent { get; set; }

    /// <summary>The readings from that one on.</summary>
    public long Count { get; set; }

    /// <summary>The running hours up to the last repeat.</summary>
    public double Hours { get; set; }

    /// <summary>The most decimals that a reading has had.</summary>
    public int Decimals { get; set; }

    /// <summary>How many more readings must differ before a repeat is a surprise again.</summary>
    public int Excused { get; set; }

    /// <param name="canIdle">Whether idle time counts as running, so that a repeat may be the truth.</param>
    public void Read(double reading, ReadingUse use, double hours, bool canIdle, ScreeningContext context, in WearGauge gauge)
    {
        if (use == ReadingUse.None || reading == Value)
        {
            var isRepeat = use != ReadingUse.None && hours > Since;
            FirstEvent = Count == 0 ? context.Number : FirstEvent;
            (Count, Hours) = (Count + (Count > 0 || isRepeat ? 1 : 0), isRepeat ? hours - Since : Hours);
            return;
        }

        while (Decimals < MostDecimals && Math.Round(reading, Decimals) != reading)
        {
            Decimals++;
        }

        End(reading, hours, canIdle, context, gauge);
    }

    /// <summary>A machine that has run since its renewal is not exactly new.</summary>
    public void Renew(double hours, bool canIdle, ScreeningContext context, in WearGauge gauge) =>
        End(gauge.Prior.Origin, hours, canIdle, context, gauge);

    private void End(double next, double hours, bool canIdle, ScreeningContext context, in WearGauge gauge)
    {
        if (Count > 0 && Excused == 0 && !canIdle && gauge.MustChangeBy(Math.Pow(10, -Decimals), gauge.Prior.ProgressAt(Value!.Value), Hours))
        {
            var hindsight = new Correction { Readings = new ReadingRun(Count, ReadingUse.None) };
            context.Revise(FirstEvent, hindsight, ReadingFindings.Repeated(Count, Value.Value, gauge));
        }

        (Value, Since, Excused) = (next, hours, Count > 0 ? Habit : Math.Max(0, Excused - 1));
        (Count, Hours) = (0, 0);
    }
}
