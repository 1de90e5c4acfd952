using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Studies;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Twins;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Simulation.Backtests;

/// <summary>A history through the twin, with no look-ahead, and then scored with hindsight.</summary>
internal static class Backtest
{
    /// <summary>A longer history is advised on at evenly spaced readings.</summary>
    private const int MostInspections = 4000;
    private const int FewestLivesToResample = 5;
    private const int Resamples = 1000;

    /// <summary>Each tail of a 95% interval.</summary>
    private const double Tail = 0.025;

    /// <param name="units">In the order in which they ran, each with its readings in order of time.</param>
    /// <param name="progress">Told the share of the work done.</param>
    /// <returns>The report, and the estimator that has seen the whole history.</returns>
    public static (BacktestReport Report, WearEstimator Learned) Run(
        Machine machine, IReadOnlyList<WearUnit> units, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        var options = ForReplay((WearMachineOptions)machine.Options, units);
        var readings = units.Sum(unit => unit.Readings.Count);
        var stride = (readings + MostInspections - 1) / MostInspections;
        var done = 0;
        void OnReading()
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Invoke((double)++done / readings);
        }

        var replay = new HistoryReplay(machine with { Options = options }, stride);
        var alarm = new FixedAlarm(options);
        var timesAreAges = UnitScreening.AreAges([.. units.Select(unit => unit.Points())]);
        var lives = units.SelectMany(unit => replay.Play(unit, born: timesAreAges ? 0 : unit.Readings[0].Time, OnReading))
            .Select(life => Score(options, life, alarm))
            .ToList();

        var warningTimes = lives.Select(life => life.WarningTime).OfType<double>().ToList();
        var report = new BacktestReport(
            machine.Id,
            machine.Policy.Name,
            options.TimeUnit,
            options.Wear.FailureLevel,
            readings,
            Failures: warningTimes.Count,
            FailuresWarned: warningTimes.Count(time => time > 0),
            FailuresAvoided: lives.Count(life => life.FailedAt is not null && life.Twin.Ending != Ending.Failure),
            MedianWarningTime: warningTimes.Count > 0 ? warningTimes.Median() : null,
            NextReadingCoverage: Coverage.Of(lives.SelectMany(NextReadings)),
            RemainingLifeCoverage: Coverage.Of(lives.SelectMany(RemainingLives)),
            Twin: Estimate(lives, life => life.Twin),
            Current: options.Current is null ? null : Estimate(lives, life => life.Current!),
            FixedAlarm: Estimate(lives, life => life.FixedAlarm),
            Saving(lives, life => life.Current),
            SavingInterval(lives, life => life.Current),
            Saving(lives, life => life.FixedAlarm),
            SavingInterval(lives, life => life.FixedAlarm),
            Limits: [],
            Warnings: [.. BacktestLimitations.Mismatches(options, lives), .. BacktestLimitations.Splits(lives)],
            lives)
        {
            Effects = ConditionEffect.Of(replay.Estimator.Fitter.Effects) is [_, ..] effects ? effects : null,
        };
        return (report with { Limits = [.. BacktestLimitations.Limits(options, report, units.Count, stride)] }, replay.Estimator);
    }

    /// <summary>Each reading is an inspection. No cost forecast is reported, so the shortest horizon saves its time.</summary>
    private static WearMachineOptions ForReplay(WearMachineOptions configured, IReadOnlyList<WearUnit> units) => configured with
    {
        Wear = configured.Wear with
        {
            Conditions = [.. units.SelectMany(unit => unit.Conditions).SelectMany(row => row.Values).Select(condition => condition.Name).Distinct()],
        },
        Inspection = configured.Inspection with { Trigger = "reading" },
        ForecastHorizon = configured.Production.MinLot / configured.Production.Demand,
    };

    private static IEnumerable<(Quantiles Band, double Outcome)> NextReadings(BacktestedLife life) =>
        life.Inspections.Where(at => at.Forecast is not null).Select(at => (at.Forecast!, at.Reading!.Value));

    private static IEnumerable<(Quantiles Band, double Outcome)> RemainingLives(BacktestedLife life) => life.Inspections
        .Where(at => at is { Reading: not null, RemainingLife: not null } && at.Time < life.FailedAt)
        .Select(at => (at.RemainingLife!, life.FailedAt!.Value - at.Time));

    private static BacktestedLife Score(WearMachineOptions machine, ReplayedLife life, FixedAlarm alarm)
    {
        var path = new RecordedPath(life.Born, life.Readings, machine.Wear.Limit);
        var costing = new LifeCosting(machine, path);
        var (twin, (alarmLevel, underAlarm)) = (costing.Under(life.Inspections), alarm.Next(costing));
        var advisedAt = new[] { life.Inspections.Find(at => at.CallsForMaintenance)?.Time, twin.Ending == Ending.Pm ? twin.StoppedAt : null }.Min();
        return new BacktestedLife(
            life.Unit,
            path.Born,
            path.End,
            path.FailedAt,
            advisedAt,
            WarningTime: path.FailedAt is { } failedAt ? Math.Max(0, (failedAt - advisedAt) ?? 0) : null,
            twin,
            machine.Current is { } current ? costing.Under(current) : null,
            underAlarm,
            alarmLevel,
            life.Inspections);
    }

    private static PracticeEstimate Estimate(List<BacktestedLife> lives, Func<BacktestedLife, CostedLife> under)
    {
        var recorded = lives.Sum(life => (life.FailedAt ?? life.End) - life.Start);
        int Count(Ending ending) => lives.Count(life => under(life).Ending == ending);
        var givenUp = recorded > 0 ? lives.Sum(life => under(life).LifeGivenUp) / recorded : 0;
        return new(CostRate(lives.Select(under)), Count(Ending.Failure), Count(Ending.Pm), Count(Ending.CutShort), givenUp);
    }

    /// <summary>A unit that was only read when new has not run, and costs nothing.</summary>
    private static double? CostRate(IEnumerable<CostedLife> lives) =>
        lives.Where(life => life.Duration > 0).ToList() is [_, ..] ran ? ran.Sum(life => life.Cost) / ran.Sum(life => life.Duration) : null;

    private static double? Saving(IReadOnlyList<BacktestedLife> lives, Func<BacktestedLife, CostedLife?> against)
    {
        var other = CostRate(lives.Select(against).OfType<CostedLife>());
        return other > 0 ? 1 - CostRate(lives.Select(life => life.Twin)) / other : null;
    }

    /// <summary>By the percentile bootstrap over whole lives.</summary>
    private static Interval? SavingInterval(List<BacktestedLife> lives, Func<BacktestedLife, CostedLife?> against)
    {
        if (lives.Count < FewestLivesToResample)
        {
            return null;
        }

        var (random, all) = (new Random(1), lives.ToArray());
        var savings = Enumerable.Range(0, Resamples).Select(_ => Saving(random.GetItems(all, all.Length), against)).OfType<double>().ToList();
        return savings.Count == 0 ? null : new Interval(savings.Quantile(Tail), savings.Quantile(1 - Tail));
    }
}
