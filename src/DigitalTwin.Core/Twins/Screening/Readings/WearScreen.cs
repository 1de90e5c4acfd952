using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;

namespace DigitalTwin.Core.Twins.Screening.Readings;

/// <summary>What the machine was doing at a reading, by its meter or counter.</summary>
/// <param name="Hours">The running time.</param>
/// <param name="IsStanding">The source of running time has said that it has not run since the reading before.</param>
internal readonly record struct Running(double Hours, bool IsStanding);

/// <summary>
/// Tells wear from what else a sensor sends: the reading of a machine that is off, a fault value, a dropout. Single spikes and noise
/// are left to the estimator, which has the statistics for them. This looks at runs of readings, and at how they end.
/// </summary>
internal sealed class WearScreen
{
    /// <summary>The smallest step, as a share of the way to failure, that is worth watching.</summary>
    public const double LeastStep = 0.03;

    /// <summary>The same for a fall to exactly 0.</summary>
    public const double LeastZeroStep = 0.01;

    /// <summary>A step of this share is watched whatever the model allows, and a reading this far below new is not a new machine's.</summary>
    public const double LargeStep = 0.25;

    /// <summary>No machine runs on at this many times its failure level without its reading moving.</summary>
    private const double OffScale = 2;

    /// <summary>A sensor that has changed this many times in a row does not repeat itself by rounding.</summary>
    private const int Lively = 3;

    /// <summary>The weight of the past in <see cref="Roughness"/> and <see cref="HoursPerReading"/>: some ten readings count.</summary>
    private const double Memory = 0.9;

    /// <summary>The last progress that was taken for wear; null before the first.</summary>
    public double? Level { get; set; }

    public double LevelHours { get; set; }

    /// <summary>Whether <see cref="Level"/> comes from a report of maintenance, and no reading yet.</summary>
    public bool IsRenewed { get; set; }

    /// <summary>The lowest that wear has really been, and at most 0.</summary>
    public double Lowest { get; set; }

    public double LastHours { get; set; }

    /// <summary>The longest recent run between two readings. A reading may come before the count that tells of its run.</summary>
    public double HoursPerReading { get; set; }

    /// <summary>The mean size of a change from one reading to the next; null before the first.</summary>
    public double? Roughness { get; set; }

    /// <summary>How many readings in a row have differed from the one before.</summary>
    public int Changes { get; set; }

    public Excursion? Excursion { get; set; }

    /// <summary>The highest progress of the last dropout. It is known when it comes again.</summary>
    public double? DropoutLevel { get; set; }

    /// <summary>Of readings far below new, which are wear after all if they climb as wear does.</summary>
    public SteadyRise LowClimb { get; set; } = new();

    /// <summary>What is left of the hindsight that is being applied.</summary>
    public ReadingRun? Ruled { get; set; }

    public RenewalWatch Renewals { get; set; } = new();

    private bool IsLively => Changes >= Lively;

    private UsualStep UsualStep => new(HoursPerReading, Roughness);

    /// <summary>Whether the reading can witness that the machine has run.</summary>
    public bool IsOrdinary(double progress, Correction correction, in WearGauge gauge) =>
        (correction.Readings ?? Ruled) is not { Use: ReadingUse.None } && !IsFarBelowNew(progress, gauge)
        && !(progress - Level > LargeStep * gauge.Limit && progress >= gauge.Limit)
        && !(Excursion is { } open && open.Holds(progress, LastHours, gauge));

    public ReadingUse Judge(double reading, Running running, ScreeningContext context, in WearGauge gauge)
    {
        var progress = gauge.Prior.ProgressAt(reading);
        var (ran, ruling) = (running.Hours - LastHours, TakeRuling(context));
        HoursPerReading = Level is null || ran <= 0 ? HoursPerReading : Math.Max(ran, Memory * HoursPerReading);
        LastHours = running.Hours;
        if (!gauge.IsValid(reading) || ruling == ReadingUse.None)
        {
            return SetAside(reading, progress, running, context, gauge);
        }

        if (Excursion is { } open && open.Holds(progress, running.Hours, gauge))
        {
            (open.Count, open.Last, open.Spread) = (open.Count + 1, progress, Math.Max(open.Spread, Math.Abs(progress - open.First)));
            if (open.IsFall && Objection(open, reading, progress, running, gauge) is { } objection)
            {
                open.WasOff |= running.IsStanding;
                context.Findings.Raise(objection);
                return ReadingUse.None;
            }

            open.Passed++;
            return ruling;
        }

        Close(progress, context, gauge);
        if (IsFarBelowNew(progress, gauge) && Level is not null && LowClimb.Last is not null && !ClimbsAsWear(progress, running, gauge))
        {
            context.Findings.Raise(running.IsStanding ? ReadingFindings.MachineOff(reading, gauge) : ReadingFindings.Dropout(reading, gauge));
            return ReadingUse.None;
        }

        Follow(progress, running, context, gauge);
        return ruling;
    }

    /// <summary>Maintenance was reported.</summary>
    public void Renew(double hours, ScreeningContext context, in WearGauge gauge)
    {
        // No later reading can show now that these return to the path. But a sensor that never repeats itself has done so.
        if (Excursion is { IsConstant: true } open && (open.IsOffScale || (open.IsLeap && IsLively)))
        {
            TakeBack(open, context, gauge);
        }

        Renewals.Reported(Level, isDropOpen: Excursion is { IsFall: true }, hours, context, gauge);
        (Level, LevelHours, IsRenewed, Excursion) = (0, hours, true, null);
        LowClimb.Clear();
    }

    private ReadingUse TakeRuling(ScreeningContext context)
    {
        var run = context.Correction.Readings ?? Ruled;
        Ruled = run is { Count: > 1 } ? run with { Count = run.Count - 1 } : null;
        return run?.Use ?? ReadingUse.Wear;
    }

    private ReadingUse SetAside(double reading, double progress, Running running, ScreeningContext context, in WearGauge gauge)
    {
        Excursion?.Count += 1;
        if (!gauge.IsValid(reading))
        {
            context.Findings.Raise(
                running.IsStanding && progress < 0 ? ReadingFindings.MachineOff(reading, gauge) : ReadingFindings.OutOfRange(reading, gauge));
        }
        else if (progress < Level)
        {
            DropoutLevel = context.Correction.Readings is null ? Math.Max(progress, DropoutLevel ?? progress) : progress;
        }

        return ReadingUse.None;
    }

    private bool IsFarBelowNew(double progress, in WearGauge gauge) => progress < Lowest - LargeStep * gauge.Limit - gauge.BeyondNoise;

    /// <summary>A new part may read lower than any before it.</summary>
    private bool ClimbsAsWear(double progress, Running running, in WearGauge gauge)
    {
        if (!running.IsStanding)
        {
            LowClimb.Add(progress, renewal: LeastStep * gauge.Limit + gauge.BeyondNoise);
        }

        var isWear = LowClimb.Exceeds(LeastStep * gauge.Limit);
        Lowest = isWear ? progress - LowClimb.Amount : Lowest;
        return isWear;
    }

    /// <summary>Why a further low reading does not bear out a renewal; null if it does.</summary>
    private Finding? Objection(Excursion fall, double reading, double progress, Running running, in WearGauge gauge)
    {
        if (running.IsStanding)
        {
            return ReadingFindings.MachineOff(reading, gauge);
        }

        // The estimator has its own word for a value that no machine could show.
        var isDropout = progress >= -OffScale * gauge.Limit && ((fall.IsConstant && IsLively) || progress <= DropoutLevel + gauge.Noise
            || (fall.Origin != ExcursionOrigin.None && IsFarBelowNew(progress, gauge) && !ClimbsAsWear(progress, running, gauge)));
        return isDropout ? ReadingFindings.Dropout(reading, gauge) : null;
    }

    /// <summary>The reading has left the excursion, which is now either taken back or taken for wear.</summary>
    private void Close(double progress, ScreeningContext context, in WearGauge gauge)
    {
        if (Excursion is not { } ended)
        {
            return;
        }

        Excursion = null;
        var end = ended.End(progress, new SensorBehaviour(UsualStep, IsLively, LastHours), gauge);
        if (end == ExcursionEnd.Fault)
        {
            TakeBack(ended, context, gauge);
        }
        else if (end == ExcursionEnd.Wear && !(ended.Origin != ExcursionOrigin.None && IsFarBelowNew(ended.First, gauge)))
        {
            Renewals.Dropped(ended.FirstEvent, ended.From, ended.First, gauge);
            (Level, LevelHours, Lowest, IsRenewed) = (ended.First, LastHours, Math.Min(Lowest, ended.First), false);
        }
    }

    private static void TakeBack(Excursion fault, ScreeningContext context, in WearGauge gauge)
    {
        // The readings of a machine that was off have had their own warning.
        var finding = fault is { WasOff: true, Passed: 1, Count: > 1 }
            ? null
            : ReadingFindings.TakenBack(fault.Count, gauge.Prior.ReadingAt(fault.First), gauge);
        context.Revise(fault.FirstEvent, new Correction { Readings = new ReadingRun(fault.Count, ReadingUse.None) }, finding);
    }

    private void Follow(double progress, Running running, ScreeningContext context, in WearGauge gauge)
    {
        var (from, hours) = (Level ?? 0, Math.Max(HoursPerReading, running.Hours - LevelHours));
        var isFarBelow = IsFarBelowNew(progress, gauge);
        LowClimb.Clear();
        if (isFarBelow)
        {
            LowClimb.Add(progress);
        }
        else
        {
            Renewals.Read(progress, from, running.Hours, UsualStep, context, gauge);
        }

        var (step, least) = (progress - from, LeastStep * gauge.Limit + gauge.BeyondNoise);
        var isLeap = Level is not null && step > Math.Max(least, gauge.MostGain(from, hours));

        // Exactly 0 is what a gateway sends when it has no value, so even a small fall to it is watched.
        var isZero = gauge.Prior.ReadingAt(progress) == 0;
        var isZeroOut = isZero && step < -Math.Max(gauge.Noise, LeastZeroStep * gauge.Limit);
        var isOffScale = isFarBelow || progress > OffScale * gauge.Limit;
        if (Level is null ? isOffScale || isZero : isLeap || step < -least || step > LargeStep * gauge.Limit || isZeroOut)
        {
            Excursion = new Excursion
            {
                FirstEvent = context.Number,
                From = from,
                FromHours = LevelHours,
                First = progress,
                IsLeap = isLeap,
                IsOffScale = isOffScale,
                Origin = Level is null ? ExcursionOrigin.None : IsRenewed ? ExcursionOrigin.Renewal : ExcursionOrigin.Readings,
                WasOff = running.IsStanding && step < 0 && progress < least && progress < LargeStep * from,
            };
            return;
        }

        if (Level is not null)
        {
            Roughness = Memory * (Roughness ?? Math.Abs(step)) + (1 - Memory) * Math.Abs(step);
            Changes = step == 0 && !running.IsStanding && hours > 0 && running.Hours > LevelHours ? 0 : Math.Min(Changes + (step == 0 ? 0 : 1), Lively);
        }

        (Level, LevelHours, Lowest, IsRenewed) = (progress, running.Hours, Level is null ? Math.Min(0, progress) : Lowest, false);
    }
}
