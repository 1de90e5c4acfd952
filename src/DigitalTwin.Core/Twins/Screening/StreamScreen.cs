using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins.Screening.Readings;
using DigitalTwin.Core.Twins.Screening.Time;

namespace DigitalTwin.Core.Twins.Screening;

/// <summary>One event as it is believed.</summary>
/// <param name="Event">With its true time, and without what it is wrong about. Of deferred maintenance, only the time is left.</param>
/// <param name="Revision">Set if it shows that an earlier event was wrong.</param>
internal readonly record struct Screened(PlantEvent Event, Moment Moment, Revision? Revision);

/// <summary>
/// The one place where a twin decides what to believe, ahead of all learning and for every policy. The clock, the hour meter, the
/// counts and the wear are each judged by the others and by the machine's own past. Nothing waits: a doubtful value is replaced by
/// an estimate or believed for now, and when later ones contradict it, the screen asks for a <see cref="Revision"/>.
/// </summary>
internal sealed class StreamScreen(TwinState state, IMachineModel model, TimeUnit unit, WorkCalendar? calendar)
{
    private ScreenState Screen => state.Screen;

    public Screened Take(PlantEvent happened, Correction correction)
    {
        var (before, gauge) = (Screen.Findings.Open, model.Gauge);
        var signal = gauge is null ? null : SignalFor(gauge.Value);
        if (happened is WakeUp or Reconfigured or LinkChanged)
        {
            return new Screened(happened, At(state.Production.Unchanged(), new RunningStep(0, state.Clock.InUse)), null);
        }

        var progress = happened is WearReading { Value: var value } && gauge?.IsValid(value) == true ? gauge.Value.Prior.ProgressAt(value) : default(double?);
        var context = new ScreeningContext(state.Events, correction, gauge, Screen.Findings)
        {
            Progress = progress is { } level && signal!.Wear.IsOrdinary(level, correction, gauge!.Value) ? level : null,
        };
        happened = Corrected(happened, correction);
        Screen.Discards.Use(happened, Screen.Findings);
        var clock = state.Clock.Wall.Advance(happened, context, isRunningTime: state.Clock.InUse == ClockSource.Timestamps);
        var moment = Run(happened, clock, context);
        if (signal is not null)
        {
            moment = Inspect(happened, moment, clock, signal, context, gauge!.Value);
        }

        if (correction.Finding is { } finding)
        {
            Screen.Findings.Raise(finding);
        }

        Screen.Findings.Age(Expiry.Running, moment.Ran > 0 ? before : []);
        Screen.Findings.Age(Expiry.Readings, happened is WearReading ? before : []);
        happened = correction.IsDeferred ? new MeterReading { Stamp = happened.Stamp, Received = happened.Received } : happened;
        return new Screened(AsBelieved(happened, clock), moment, context.Revision);
    }

    /// <summary>A signal that runs the wrong way soon looks like a dropout too, which is left unsaid.</summary>
    public IEnumerable<Warning> Warnings() => Screen.Findings.Open
        .Where(finding => finding.Code != ReadingFindings.DroppedOut || !Screen.Findings.Has(ReadingFindings.Reversed))
        .Select(finding => new Warning(finding.Code, finding.Message));

    /// <summary>Overrules advice to run on where the twin is blind, or the readings forbid it.</summary>
    public Decision Vet(Decision decision)
    {
        var blinding = Warnings().FirstOrDefault(warning => warning.Code == DiscardWatch.Code || Warning.IsOfSensor(warning.Code));
        if (blinding is not null && decision.Action == AdviceAction.Continue)
        {
            var seen = blinding.Message.Split(". ")[0];
            var reason = $"Check what the machine sends: {char.ToLowerInvariant(seen[0])}{seen[1..]}.";
            decision = decision with { Action = AdviceAction.CheckSensor, Reason = reason };
        }

        // The estimator holds the first reading of a dropout for the next to bear out, and is never given the next.
        if (Screen.Signal?.Wear.Excursion is { } open && open.Count > open.Passed)
        {
            decision = decision with { Warnings = [.. decision.Warnings.Where(warning => warning.Code != "reading-held")] };
        }

        return model.Gauge is { } gauge ? state.Guard.Apply(decision, gauge) : decision;
    }

    private static PlantEvent Corrected(PlantEvent happened, Correction correction) => ReferenceEquals(correction, Correction.None) ? happened : happened with
    {
        Stamp = correction.IsUndated ? null : correction.Time ?? happened.Stamp,
        OperatingHours = correction.IgnoresMeter ? null : happened.OperatingHours,
    };

    private PlantEvent AsBelieved(PlantEvent happened, ClockStep clock)
    {
        happened = happened.Stamp is { } stamp && stamp != clock.Time ? happened with { Stamp = clock.Time } : happened;
        return happened.OperatingHours is not null && state.Clock.MeterStall.IsStalled && state.Clock.MeterStall.Now.Repeats > 0
            ? happened with { OperatingHours = null }
            : happened;
    }

    private SignalState SignalFor(in WearGauge gauge)
    {
        var (origin, failure) = (gauge.Prior.Origin, gauge.Prior.FailureLevel!.Value);
        if (Screen.Signal is { } known && known.NewLevel == origin && known.FailureLevel == failure)
        {
            return known;
        }

        Array.ForEach([ReadingFindings.Reversed, ReadingFindings.Unconfirmed, ReadingFindings.DroppedOut], Screen.Findings.End);
        return Screen.Signal = new SignalState(origin, failure);
    }

    private Moment Run(PlantEvent happened, ClockStep clock, ScreeningContext context)
    {
        var (tally, running) = (state.Production, state.Clock);
        var (moment, counted) = (tally.Unchanged(), new CountedRun(null, tally.Source, RatePerHour(tally.Product), EndsLot: false));
        if (happened is ProductionReport report)
        {
            // The items of a report that names a new product may still be of the old one.
            var rate = Math.Max(counted.Rate, RatePerHour(report.Product ?? tally.Product));
            var limits = new CounterLimits
            {
                Event = context.Number,
                Clock = !clock.IsMeasured && tally.Source.Level is not null ? null : running.Wall.Hours,
                Pace = rate,
                Life = context.Gauge?.LifeHours * rate,
                WrapAt = report.WrapAt,
                StandIn = running.CounterStall.Replacement,
            };
            var metered = happened.OperatingHours is { } meter ? running.Meter.OrdinaryMoveTo(meter) : 0;
            moment = tally.Add(report, limits, running.InUse == ClockSource.HourMeter ? running.Hours + metered : null, context);
            var hours = report is { Total: null, Count: null } ? default(double?) : moment.Made / RatePerHour(moment.Product);
            counted = new CountedRun(hours, tally.Source, RatePerHour(moment.Product), report.LotEnd);
        }

        var open = clock.Elapsed is > 0 and var passed ? calendar?.HoursBetween(clock.Time.AddHours(-passed), clock.Time) ?? passed : clock.Elapsed;
        var step = running.Advance(happened, clock, open, counted, context);

        // The first message has no clock time to go with the run that it reports.
        if (running.Wall.Hours > 0)
        {
            state.Share.Add(step.Hours, clock.Elapsed ?? 0, open ?? 0);
        }

        return At(moment, step);
    }

    private double RatePerHour(string? product) => model.NominalRate(product) / unit.Hours();

    private Moment At(Moment moment, RunningStep step) =>
        moment with { RunningTime = state.Clock.Hours / unit.Hours(), Ran = step.Hours / unit.Hours(), Clock = step.Source ?? ClockSource.Timestamps };

    private Moment Inspect(PlantEvent happened, Moment moment, ClockStep clock, SignalState signal, ScreeningContext context, in WearGauge gauge)
    {
        var (running, hours) = (state.Clock, state.Clock.Hours);
        var canIdle = running.InUse is null or ClockSource.Timestamps;
        var isRepeat = running.InUse == ClockSource.HourMeter ? happened.OperatingHours is not null
            : running.InUse == ClockSource.Items && happened is ProductionReport { Total: not null } or ProductionReport { Count: not null };
        signal.HasStood = moment.Ran == 0 && (signal.HasStood || isRepeat);
        if (happened is MaintenanceDone { Renews: true })
        {
            if (context.Correction.IsDeferred)
            {
                signal.Wear.Renewals.Defer(signal.Wear.Level, hours, context);
            }
            else
            {
                signal.Wear.Renew(hours, context, gauge);
                signal.Repeats.Renew(hours, canIdle, context, gauge);
                state.Guard.IsAnswered = true;
            }
        }

        if (happened is not WearReading reading)
        {
            return moment;
        }

        // Where each reading has always come with a count or a meter value of its own, one without any is of a machine that stands.
        var watch = running.InUse switch { ClockSource.HourMeter => running.MeterStall, ClockSource.Items => running.CounterStall, _ => null };
        var isAlone = hours == signal.Wear.LastHours && watch is { IsRegular: true, LongestWearWait: 0 };
        var isStanding = isAlone || (hours == signal.Wear.LastHours && signal.HasStood);
        var hasRisen = gauge.Prior.ProgressAt(reading.Value) > signal.Wear.Level + gauge.BeyondNoise + WearScreen.LeastZeroStep * gauge.Limit;
        var use = signal.Wear.Judge(reading.Value, new Running(hours, isStanding), context, gauge);
        signal.Repeats.Read(reading.Value, use, hours, canIdle, context, gauge);
        if (!isStanding && gauge.IsValid(reading.Value))
        {
            signal.Reversal.Read(gauge.Prior.ProgressAt(reading.Value), context, gauge);
        }

        state.Guard.Read(reading.Value, use, gauge);
        var isQueued = running.Source == ClockSource.Timestamps && use != ReadingUse.None
            && signal.Backlog.IsUntimed(gauge.Prior.ProgressAt(reading.Value), running.Wall.Hours, happened.Stamp is not null, context, gauge);
        var isUntimed = isQueued || running.InUse is null || signal.WasBlind || (clock.IsGuess && running.InUse == ClockSource.Timestamps);
        signal.WasBlind = running.InUse is null;
        return moment with { Reading = use == ReadingUse.Wear && isUntimed ? ReadingUse.LevelOnly : use, IsStanding = isAlone && !hasRisen };
    }
}
