using DigitalTwin.Simulation.Wear;

namespace DigitalTwin.Simulation.Trials;

/// <summary>One machine's run under one practice. All but <paramref name="Lives"/> are of the scored lives.</summary>
/// <param name="Coverage">For a twin: the share of its cost bands that held.</param>
/// <param name="Lives">The balance after each life.</param>
internal sealed record ScoredRun(double CostRate, double Time, int Failures, double? Coverage, RunningTotal[] Lives)
{
    public static ScoredRun Of(Practice? practice, CostLedger ledger, int fromLife)
    {
        var (start, end) = (fromLife > 1 ? ledger.Lives[fromLife - 2].After : default, ledger.Now);
        var hits = (practice as TwinPractice)?.Hits(ledger, fromLife).ToList();
        return new ScoredRun(
            CostRate: (end.Cost - start.Cost) / (end.Time - start.Time),
            Time: end.Time - start.Time,
            Failures: ledger.Lives.Skip(fromLife - 1).Count(life => life.Failed),
            Coverage: hits is [_, ..] ? hits.Average(hit => hit ? 1 : 0) : null,
            Lives: [.. ledger.Lives.Select(life => life.After)]);
    }
}

/// <summary>All the runs of one practice. Runs in the same place of two practices met the same lives.</summary>
internal sealed record PracticeRuns(string Name, string Description, ScoredRun[] Runs)
{
    /// <summary>Stands in for a cost of nothing, which no share can be taken of.</summary>
    private const double LeastCost = 1e-100;

    public PracticeResult Result(IEnumerable<PracticeRuns> all, TrialSettings settings)
    {
        var scoredLives = settings.Lives - settings.FromLife + 1;
        var coverage = Runs.Select(run => run.Coverage).OfType<double>().ToList();
        return new PracticeResult(
            Name,
            Description,
            CostRate: MeanEstimate.Of(Runs.Select(run => run.CostRate)),
            Against: all.Where(other => other.Name != Name).ToDictionary(other => other.Name, ExcessOver),
            Failures: Runs.Sum(run => run.Failures),
            Pms: Runs.Sum(run => scoredLives - run.Failures),
            CycleLength: Runs.Average(run => run.Time) / scoredLives,
            ForecastCoverage: coverage.Count > 1 ? MeanEstimate.OfShares(coverage) : null,
            CostRateByLife: [.. Enumerable.Range(0, settings.Lives).Select(CostRateUpTo)]);
    }

    private double CostRateUpTo(int life) => Runs.Sum(run => run.Lives[life].Cost) / Runs.Sum(run => run.Lives[life].Time);

    private MeanEstimate ExcessOver(PracticeRuns other)
    {
        var usual = Math.Max(other.Runs.Average(run => run.CostRate), LeastCost);
        return MeanEstimate.Of(Runs.Zip(other.Runs, (ours, theirs) => (ours.CostRate - theirs.CostRate) / usual));
    }
}
