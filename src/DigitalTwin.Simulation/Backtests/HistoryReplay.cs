using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Studies;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Simulation.Backtests;

/// <summary>One life of a unit, and the advice given during it.</summary>
internal sealed record ReplayedLife(string Unit, double Born, List<(double Time, double Progress)> Readings, List<Inspection> Inspections);

/// <summary>Sends the units of a history to a new twin one after another, as the lives of one machine, and asks for its advice on the way.</summary>
/// <param name="stride">Every reading is learned from, and advice is asked for at one in this many.</param>
internal sealed class HistoryReplay(Machine machine, int stride)
{
    private readonly WearMachineOptions _options = (WearMachineOptions)machine.Options;
    private readonly Twin _twin = new(machine);
    private double _runningTime;

    public WearEstimator Estimator => _twin.LearnedAs<WearState>().Estimator;

    /// <summary>More than one life where the twin finds that the unit was renewed.</summary>
    /// <param name="born">The unit's time at which it was new.</param>
    /// <param name="onReading">Called after each reading.</param>
    public List<ReplayedLife> Play(WearUnit unit, double born, Action onReading)
    {
        var start = _runningTime - born;
        Send(new MaintenanceDone(MaintenanceKind.Replacement));
        var conditions = new Queue<TimedConditions>(unit.Conditions);
        void SetUpFor(double time)
        {
            while (conditions.TryPeek(out var next) && next.Time <= time)
            {
                Send(new ConditionsReport(conditions.Dequeue().Values));
            }
        }

        SetUpFor(unit.Readings[0].Time);
        List<ReplayedLife> lives = [new(unit.Name, born, [], [Advise(born, null, null)])];
        var held = 0;
        foreach (var (index, (time, value)) in unit.Readings.Index())
        {
            SetUpFor(time);
            var isInspection = index % stride == 0 || index == unit.Readings.Count - 1;
            var forecast = isInspection && start + time > _runningTime ? Forecast(start + time) : null;
            _runningTime = Math.Max(_runningTime, start + time);
            if (Send(new WearReading(value)).Notices.Any(notice => notice.Kind == "inferred-renewal"))
            {
                lives.Add(SplitOff(lives[^1], held));
                isInspection = true;
            }

            var status = _twin.LearnedAs<WearState>().Sensor.Status;
            held = status == ReadingStatus.Held ? held + 1 : 0;
            if (status != ReadingStatus.Implausible)
            {
                lives[^1].Readings.Add((time, _options.Prior.ProgressAt(value)));
            }

            if (isInspection)
            {
                lives[^1].Inspections.Add(Advise(time, value, forecast));
            }

            onReading();
        }

        return lives;
    }

    /// <summary>
    /// The readings that were held until the drop was believed belong to the new life, which starts under the advice that the old
    /// one started with.
    /// </summary>
    private static ReplayedLife SplitOff(ReplayedLife old, int held)
    {
        var kept = Math.Max(1, old.Readings.Count - held);
        var (born, moved) = (old.Readings[kept - 1].Time, old.Readings[kept..]);
        var life = new ReplayedLife(old.Unit, born, moved, [old.Inspections[0] with { Time = born }]);
        old.Readings.RemoveRange(kept, moved.Count);
        old.Inspections.RemoveAll(inspection => inspection.Time > born);
        return life;
    }

    private Reaction Send(PlantEvent happened) =>
        _twin.Learn(happened with { OperatingHours = _runningTime * _options.TimeUnit.Hours(), Received = DateTimeOffset.UnixEpoch });

    private Quantiles? Forecast(double runningTime) =>
        Estimator.Estimate(_options.Prior, []) is { HasModel: true } belief ? belief.Forecast(runningTime - Estimator.Now) : null;

    private Inspection Advise(double time, double? reading, Quantiles? forecast)
    {
        var decision = _twin.Advise([]).Decision;
        var advice = (WearAdvice)decision.Details!;
        return new Inspection(
            time, reading, forecast, advice.Wear, decision.Action, advice.LotSize, advice.LotsPerInspection, advice.InspectionInterval, advice.PmThreshold,
            advice.FailureRisk, advice.RemainingLife, advice.CostOfWaiting, decision.Confidence, decision.Reason)
        {
            Rules = (decision.Best as WearPlan)?.Rules ?? [],
        };
    }
}
