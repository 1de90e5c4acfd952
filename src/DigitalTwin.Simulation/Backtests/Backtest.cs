using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Wear;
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

    /// <param name="units">In the order in which they ran, each with its readings in order of time.</param>
    /// <param name="progress">Told the share of the work done.</param>
    /// <returns>The report, and the estimator that has seen the whole history.</returns>
    public static (BacktestReport Report, WearEstimator Learned) Run(Machine machine, IReadOnlyList<WearUnit> units, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        var configured = (WearMachineOptions)machine.Options;

        // No cost forecast is reported, so the shortest horizon saves its time.
        var options = configured with { Inspection = configured.Inspection with { Trigger = "reading" }, ForecastHorizon = configured.Production.MinLot / configured.Production.Demand };
        var (readings, done) = (units.Sum(unit => unit.Readings.Count), 0);
        var stride = (readings + MostInspections - 1) / MostInspections;
        var (replay, timesAreAges) = (new HistoryReplay(machine with { Options = options }, stride), UnitScreening.AreAges([.. units.Select(unit => unit.Points())]));
        var lives = units.SelectMany(unit => replay.Play(unit, timesAreAges ? 0 : unit.Readings[0].Time, () =>
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Invoke((double)++done / readings);
        })).Select(life => Score(options, life)).ToList();

        var warnings = lives.Select(life => life.WarningTime).OfType<double>().ToList();
        var report = new BacktestReport(
            machine.Id,
            machine.Policy.Name,
            options.TimeUnit,
            options.Wear.FailureLevel,
            readings,
            warnings.Count,
            warnings.Count(time => time > 0),
            warnings.Count > 0 ? warnings.Median() : null,
            Coverage.Of(lives.SelectMany(life => life.Inspections).Where(at => at.Forecast is not null).Select(at => (at.Forecast!, at.Reading!.Value))),
            Coverage.Of(lives.SelectMany(life => life.Inspections.Where(at => at is { Reading: not null, RemainingLife: not null } && at.Time < life.FailedAt)
                .Select(at => (at.RemainingLife!, life.FailedAt!.Value - at.Time)))),
            Estimate(lives, life => life.Twin),
            options.Current is null ? null : Estimate(lives, life => life.Current!),
            Saving(lives),
            SavingInterval(lives),
            [],
            [.. Caveats.Mismatches(options, lives)],
            lives);
        return (report with { Limits = [.. Caveats.Limits(options, report, units.Count, stride)] }, replay.Estimator);
    }

    private static BacktestedLife Score(WearMachineOptions machine, ReplayedLife life)
    {
        var path = new RecordedPath(life.Born, life.Readings, machine.Wear.Limit);
        var (walk, advisedAt) = (new LifeWalk(machine, path), life.Inspections.Find(at => at.CallsForMaintenance)?.Time);
        return new BacktestedLife(
            life.Unit,
            path.Born,
            path.End,
            path.FailedAt,
            advisedAt,
            path.FailedAt is { } failedAt ? Math.Max(0, failedAt - advisedAt ?? 0) : null,
            walk.Under(life.Inspections),
            machine.Current is { } current ? walk.Under(current) : null,
            life.Inspections);
    }

    private static PracticeEstimate Estimate(List<BacktestedLife> lives, Func<BacktestedLife, WalkedLife> under)
    {
        var recorded = lives.Sum(life => (life.FailedAt ?? life.End) - life.Start);
        int Count(Ending ending) => lives.Count(life => under(life).Ending == ending);
        return new(CostRate(lives.Select(under)), Count(Ending.Failure), Count(Ending.Pm), Count(Ending.CutShort), recorded > 0 ? lives.Sum(life => under(life).LifeGivenUp) / recorded : 0);
    }

    /// <summary>A unit that was only read when new has not run, and costs nothing.</summary>
    private static double? CostRate(IEnumerable<WalkedLife> lives) =>
        lives.Where(life => life.Duration > 0).ToList() is [_, ..] ran ? ran.Sum(life => life.Cost) / ran.Sum(life => life.Duration) : null;

    private static double? Saving(IReadOnlyList<BacktestedLife> lives) =>
        lives[0].Current is not null && CostRate(lives.Select(life => life.Current!)) is > 0 and var current ? 1 - CostRate(lives.Select(life => life.Twin)) / current : null;

    /// <summary>By resampling whole lives.</summary>
    private static Interval? SavingInterval(List<BacktestedLife> lives)
    {
        if (lives.Count < FewestLivesToResample)
        {
            return null;
        }

        var (random, all) = (new Random(1), lives.ToArray());
        var savings = Enumerable.Range(0, 1000).Select(_ => Saving(random.GetItems(all, all.Length))).OfType<double>().ToList();
        return savings.Count == 0 ? null : new Interval(savings.Quantile(0.025), savings.Quantile(0.975));
    }
}
