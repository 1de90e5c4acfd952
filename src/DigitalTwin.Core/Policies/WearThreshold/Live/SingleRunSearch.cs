using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Core.Policies.Wear.Rules;
using DigitalTwin.Core.Policies.WearThreshold.Renewal;

namespace DigitalTwin.Core.Policies.WearThreshold.Live;

/// <summary>
/// The best single lot size and inspection interval where wear is curved, of varied pace or little known, each with its own best times for a PM. It scans
/// a grid of runs, and then takes two steps of a pattern search. Its constants are empirical.
/// </summary>
internal static class SingleRunSearch
{
    /// <summary>Each run costs a solve of the whole lattice, so there are few.</summary>
    private const int RunsScanned = 10;

    /// <summary>One fixed run costs more than the first guess, which varies its runs. Runs are kept up to this multiple of it.</summary>
    private const double CostMargin = 1.3;

    /// <summary>
    /// The control state hardly depends on the scatter of wear, so its grid is kept small: from this many gamma scales to <see cref="MostLimit"/>.
    /// </summary>
    private const double LeastLimit = 2;
    private const double MostLimit = 30;

    /// <summary>A typical threshold is taken to lie one run's wear below this share of the limit, and no lower than <see cref="LowThreshold"/>.</summary>
    private const double HighThreshold = 0.9;
    private const double LowThreshold = 0.3;

    /// <summary>The best run is often near this share of the longest that is of use. Starting there saves time, and changes nothing else.</summary>
    private const double LikelyShare = 0.35;

    /// <summary>In ln(lot size).</summary>
    private static readonly double[] PatternSteps = [0.1, 0.04];

    public static SolvedRules Solve(RoundedMachine rounded, LifeModel model)
    {
        var (machine, control) = rounded;
        var lattice = WearLattice.For(model, machine.Wear.Limit);
        var (transitions, perRun, cap) = (lattice.Transitions(model), ControlCountsPerRun(control, model), machine.Maintenance.MaxFailureProbability);
        RunTransitions Of(double lotSize, int lots) => transitions(new Run(machine, lotSize, lots, control, perRun(lots * lotSize / machine.Production.Rate)));

        // Meeting the cap comes before cost.
        (double, double) Rank(LifeTotals life) => (Math.Max(life.Failures, cap ?? 1), life.CostRate);
        var (guess, longest) = RulePlanner.FirstGuess(machine, model);
        (WearRules Rules, LifeTotals Totals)? best = null;
        var tried = new HashSet<(double LotSize, int Lots)>();
        void Try(Run run)
        {
            // While the best meets the cap, only a cheaper run can take its place, and most are seen not to be in one sweep.
            var toBeat = best?.Totals is { } life && !(life.Failures > cap) ? life.CostRate : default(double?);
            if (tried.Add((run.LotSize, run.Lots)) && (toBeat is null || run.Running(toBeat.Value) < 0)
                && new RuleSolver(lattice, [Of(run.LotSize, run.Lots)]) is var solver && (toBeat is null || solver.CanBeat(toBeat.Value)))
            {
                var trial = solver.Solve(best?.Totals.CostRate ?? guess, cap, RulePlanner.Tolerance);
                best = best is null || Rank(trial.Totals).CompareTo(Rank(best.Value.Totals)) < 0 ? trial : best;
            }
        }

        var runs = CandidateRuns.Of(machine, model.WholeLife, RunsScanned, CostMargin * guess, longest);
        Array.ForEach([.. runs.OrderBy(run => Math.Abs(Math.Log(run.RunningTime / (LikelyShare * longest))))], Try);
        foreach (var step in PatternSteps)
        {
            var centre = best!.Value.Rules.Runs[0];
            Try(CandidateRuns.Near(machine, centre.LotSize * Math.Exp(-step), centre.Lots));
            Try(CandidateRuns.Near(machine, centre.LotSize * Math.Exp(step), centre.Lots));
        }

        var current = machine.Current is { } practice
            ? LifeTotals.Of(lattice, Of(practice.LotSize, practice.LotsPerInspection), machine.Prior.ProgressAt(practice.PmThreshold))
            : null;
        return new SolvedRules(best!.Value.Rules, best.Value.Totals, current);
    }

    /// <summary>The alarms and the time out of control of an average run. They depend on wear only through the length of a life.</summary>
    private static Func<double, CycleCounts> ControlCountsPerRun(ProcessControlOptions? control, LifeModel model)
    {
        if (control is null)
        {
            return _ => default;
        }

        var grid = new WearGrid(Math.Clamp(1 / (model.Scale + model.PaceSpread * model.PaceSpread), LeastLimit, MostLimit));
        var failures = new FailureTable(grid);
        return runningTime =>
        {
            var typicalThreshold = grid.PositionOf(Math.Max(LowThreshold, HighThreshold - runningTime / model.Life));
            var life = new RenewalCounts(failures, grid.Limit / model.WholeLife, runningTime, control).At(typicalThreshold);
            var perRun = new CycleCounts(ShiftedTime: life.ShiftedTime, FalseAlarms: life.FalseAlarms, Adjustments: life.Adjustments);
            return default(CycleCounts).Plus(perRun, 1 / life.Intervals);
        };
    }
}
