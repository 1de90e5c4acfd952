using System.Text.Json;
using DigitalTwin.Core.Estimation.Shifts;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Policies.Wear.Learning;

/// <summary>Feeds a wear machine's events to its estimators, and tells when advice is due.</summary>
internal sealed class WearLearner(WearMachineOptions machine, ProcessControlOptions? control, WearState state)
{
    private readonly WearPrior _prior = machine.Prior;
    private readonly ReadingForecaster _selfCheck = new(machine.Prior, state);

    public ShiftPrior? ShiftPrior { get; } = control is null
        ? null
        : new(control.ShiftShape, control.ShiftScale, control.FalseAlarmProbability, control.MissProbability, machine.PriorStrength);

    public WearGauge Gauge
    {
        get
        {
            var (process, noise) = state.Estimator.PointEstimate(_prior);
            return new WearGauge(_prior, machine.Wear.ValidMin, machine.Wear.ValidMax, process, machine.TimeUnit.Hours(), noise)
            {
                Contrast = state.Estimator.Fitter.Effects?.Contrast() ?? 1,
                Unit = machine.WearUnit,
            };
        }
    }

    /// <summary>The longest running time between inspections that advice can ask for, as far as the configuration tells.</summary>
    private double PlannedRun => Math.Min(
        machine.Inspection.MaxLotsBetween * machine.Production.MaxLot / machine.Production.Rate,
        machine.Wear.Limit / _prior.MeanRate / 2 ?? double.PositiveInfinity);

    public string? Refuse(PlantEvent happened) => happened switch
    {
        DemandReport or ProductionReport when !machine.Production.MakesLots =>
            $"This machine has no Production section, so it takes no {happened.Kind()} messages. Send its operatingHours with the readings.",
        DemandReport => $"The policy {machine.Policy} takes no demand messages; its demand is Production:Demand.",
        ConditionsReport report => ConditionWatch.Refuse(report, machine.Wear.Conditions),
        QualityCheck when control is null => "This machine has no ProcessControl section, so it takes no quality messages.",
        _ => null,
    };

    public bool Learn(PlantEvent happened, Moment moment, ICollection<Notice> notices)
    {
        var faultBefore = state.Sensor.Fault(state.Sensor.Status, machine.WearUnit)?.Code;
        var noticesBefore = notices.Count;

        // Another product is news at once, unless it ends a lot whose reading is still to come.
        var isOtherProduct = happened is ProductionReport made && state.Work.Made(made, moment, state.Estimator, _prior)
            && (!made.LotEnd || (state.Sensor.LastRunningTime >= moment.RunningTime && state.Work.Untimed is null));
        RunOn(happened, moment, notices);
        var isUrgent = happened switch
        {
            WearReading reading => Read(reading, moment, notices),
            MaintenanceDone done => Maintain(done, notices),
            QualityCheck check => Chart(check),
            ProductionReport report => state.Work.Announce(report, moment, state.Estimator, _prior),
            ConditionsReport report => Change(report),
            _ => false,
        };
        isUrgent |= state.Work.Proceed(moment, state.LastLot is not null && moment.IsLotOpen, state.Estimator, _prior);
        if (happened is not WearReading)
        {
            state.Sensor.NotHeard(happened, moment.RunningTime, PlannedRun, machine);
        }

        state.StandingPm = happened is Reconfigured ? null : state.StandingPm;
        if (happened is Reconfigured && ShiftPrior is not null)
        {
            state.Shifts.Refit(ShiftPrior);
        }

        var fault = state.Sensor.Fault(state.Sensor.Status, machine.WearUnit);
        if (fault?.Code != faultBefore)
        {
            notices.Add(fault is null
                ? new("sensor-recovered", "The wear sensor reads normally again.")
                : new(fault.Code, $"Check the wear sensor: {fault.Message}."));
        }

        var isInspection = state.Inspections.IsInspection(happened, moment, machine);
        state.Run.IsInspected |= isInspection;
        return isInspection || isUrgent || isOtherProduct || notices.Count > noticesBefore;
    }

    /// <summary>The estimator with every reading in it. Those still waiting go into a copy, at a guess of their running time.</summary>
    public (WearEstimator Estimator, ReadingStatus Status) UpToDate()
    {
        if (state.Unplaced.Waiting.Count == 0)
        {
            return (state.Estimator, state.Sensor.Status);
        }

        var copy = JsonSerializer.Deserialize<WearEstimator>(JsonSerializer.SerializeToUtf8Bytes(state.Estimator, Json.State), Json.State)!;
        var (hours, readings) = state.Unplaced.Guess();
        var status = state.Sensor.Status;
        foreach (var (share, value) in readings)
        {
            status = copy.Observe(_prior, state.RunningTime + share * hours / machine.TimeUnit.Hours(), value).Status;
        }

        return (copy, status);
    }

    private void RunOn(PlantEvent happened, Moment moment, ICollection<Notice> notices)
    {
        if (moment.Ran > 0 && state.Run.IsInspected && !state.Unplaced.CountsTrail)
        {
            CloseRun();
        }

        if (moment.Ran > 0 && (moment.Clock != ClockSource.Timestamps || state.Unplaced.Waiting.Count > 0))
        {
            foreach (var (share, value) in state.Unplaced.Place(happened.Time, moment.Ran * machine.TimeUnit.Hours()))
            {
                Observe(Math.Min(moment.RunningTime, state.RunningTime + share * moment.Ran), value, notices);
            }
        }

        state.RunningTime = moment.RunningTime;
        state.Shifts.RunTo(moment.RunningTime);
        state.Rate.Observe(moment);
        state.Run.Add(moment);
        state.LastLot = moment.EndedLot is { Items: > 0 } lot ? lot.Items : state.LastLot;
    }

    /// <returns>Whether this is the first sign of failure, which cannot wait for an inspection.</returns>
    private bool Read(WearReading reading, Moment moment, ICollection<Notice> notices)
    {
        state.Sensor.Heard(reading, moment.RunningTime);
        var isAccepted = moment.Reading switch
        {
            ReadingUse.None => false,
            ReadingUse.LevelOnly => Locate(reading.Value),
            _ => !moment.IsStanding && state.Unplaced.TryKeep(reading, moment) ? IsFailureConfirmed() : Observe(moment.RunningTime, reading.Value, notices),
        };
        var isFirstFailure = isAccepted && _prior.ProgressAt(reading.Value) >= machine.Wear.Limit && !state.Inspections.HasSeenFailure;
        state.Inspections.HasSeenFailure |= isFirstFailure;
        return isFirstFailure;
    }

    private bool IsFailureConfirmed() => state.Unplaced.Waiting is [.., var before, _] && _prior.ProgressAt(before.Value) >= machine.Wear.Limit;

    private bool Locate(double value)
    {
        state.Unplaced.Clear();
        (state.Sensor.Status, state.Forecast) = (state.Estimator.Locate(_prior, state.RunningTime, value).Status, null);
        state.Run.Progress = state.Sensor.Status == ReadingStatus.Accepted ? _prior.ProgressAt(value) : state.Run.Progress;
        return state.Sensor.Status == ReadingStatus.Accepted;
    }

    private bool Observe(double runningTime, double value, ICollection<Notice> notices)
    {
        var run = runningTime - state.Estimator.Now;
        var verdict = state.Estimator.Observe(_prior, runningTime, value);
        _selfCheck.Read(value, run, verdict);
        state.Sensor.Status = verdict.Status;
        if (verdict.RenewalInferred)
        {
            notices.Add(new Notice(
                "inferred-renewal",
                $"Wear fell to {value.ShowIn(machine.WearUnit)} and stayed there, so maintenance is taken to have been done, though none was reported."));
            StartLife(isInferred: true);
        }

        if (verdict.PaceChanged)
        {
            notices.Add(new Notice("pace-changed", "The pace of wear has changed for good, so older readings now count for less."));
        }

        state.Run.Progress = verdict.Status == ReadingStatus.Accepted ? _prior.ProgressAt(value) : state.Run.Progress;
        return verdict.Status == ReadingStatus.Accepted;
    }

    private bool Maintain(MaintenanceDone done, ICollection<Notice> notices)
    {
        state.Shifts.Present.FoundShifted = done.Confirmed ?? state.Shifts.Present.FoundShifted;
        if (done.Renews)
        {
            state.Unplaced.Waiting.ForEach(reading => Observe(state.RunningTime, reading.Value, notices));
            state.Unplaced.Clear();
            state.Estimator.Renew(_prior, state.RunningTime, done.Work == MaintenanceKind.Corrective);
            _selfCheck.Renew();
            state.Sensor.Status = state.Sensor.Status == ReadingStatus.Held ? ReadingStatus.Accepted : state.Sensor.Status;
            StartLife(isInferred: false);
            return true;
        }

        if (done.Work == MaintenanceKind.Adjustment && ShiftPrior is not null)
        {
            CloseRun();
            state.Shifts.Restart(ShiftPrior);
            return true;
        }

        return false;
    }

    private bool Change(ConditionsReport report)
    {
        var (isNews, isFresh) = state.Conditions.Change(report, machine.Wear.Conditions, state.RunningTime, state.Estimator, _prior);
        state.Work.Changes += isFresh ? 1 : 0;
        return isNews;
    }

    private bool Chart(QualityCheck check)
    {
        var wasOpen = state.Shifts.IsAlarmOpen;
        state.Shifts.Observe(check.Alarm);
        return check.Alarm != wasOpen || state.Run.IsInspected;
    }

    private void StartLife(bool isInferred)
    {
        CloseRun();
        (state.Run.StartProgress, state.Run.Progress) = (0, 0);
        (state.Inspections.HasSeenFailure, state.IsRenewalInferred) = (false, isInferred);
        if (ShiftPrior is not null)
        {
            state.Shifts.Restart(ShiftPrior);
        }
    }

    private void CloseRun()
    {
        var run = state.Run;
        if (run.DefectiveShare is { } share && state.RunningTime > run.StartTime)
        {
            var shifted = ShiftPrior is null ? 0 : state.Shifts.Shifted(ShiftPrior, run.StartTime).Time / (state.RunningTime - run.StartTime);
            state.Defects.Observe(share, run.WornShare(machine.Wear.Limit, machine.Wear.ShapeRate * (state.RunningTime - run.StartTime)), shifted);
        }

        state.Run = new RunQuality { StartTime = state.RunningTime, StartProgress = run.Progress, Progress = run.Progress };
    }
}
