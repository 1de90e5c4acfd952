using DigitalTwin.Core.Policies.Wear.Planning;

namespace DigitalTwin.Core.Policies.Wear.Rules;

/// <summary>Rules, what a life under them comes to, and the cost rate of today's practice under the same life model.</summary>
internal sealed record SolvedRules(WearRules Rules, LifeTotals Totals, LifeTotals? Current);

/// <summary>
/// Plans by one-step lookahead on rules solved for a whole life. The rules are kept while the rounded life model and machine stay the same. They are a
/// function of those alone, so keeping them changes no answer and they need not be stored.
/// </summary>
internal sealed class RulePlanner(WearMachineOptions configured, ProcessControlOptions? control, Func<RoundedMachine, LifeModel, SolvedRules> solve)
{
    /// <summary>The relative change of the cost rate at which a live search ends. The rounded estimates that it starts from are ten times coarser.</summary>
    public const double Tolerance = 1e-3;

    /// <summary>The first guess only narrows the candidate runs, so it may be coarse.</summary>
    private const double GuessTolerance = 10 * Tolerance;

    /// <summary>The candidate runs of the first guess, whose lattice has one row and is cheap; an empirical choice.</summary>
    private const int GuessRuns = 24;

    /// <summary>A curve or a slow life can call for a longer run than the first one under straight wear, by up to this factor; an empirical choice.</summary>
    private const double LongestOverFirst = 2.2;

    /// <summary>Within this many cells of the present wear the lattice is too coarse to say on which side the threshold lies; an empirical choice.</summary>
    private const double NearCells = 2;

    /// <summary>As a share of the limit. It keeps a new machine from being due.</summary>
    private const double LeastThreshold = 1e-6;

    /// <summary>In ln(lot size). Together they reach about 30% either way, and end where cost is flat; an empirical choice.</summary>
    private static readonly double[] PatternSteps = [0.16, 0.08, 0.04, 0.02];

    private (LifeModel Model, RoundedMachine Rounded, SolvedRules Solved)? _last;

    /// <summary>First guesses of the cost rate and of the longest useful running time, as if wear were straight and lives alike.</summary>
    public static (double CostRate, double Longest) FirstGuess(WearMachineOptions machine, LifeModel model)
    {
        var plain = model with { Curve = LifeCurve.Straight, PaceSpread = 0, Scale = model.Scale + model.PaceSpread * model.PaceSpread / 2 };
        var lattice = WearLattice.For(plain, machine.Wear.Limit);
        var (rules, life) = new RuleSolver(lattice, [.. CandidateRuns.Of(machine, model.WholeLife, GuessRuns).Select(lattice.Transitions(plain))])
            .Solve(0, machine.Maintenance.MaxFailureProbability, GuessTolerance);
        return (life.CostRate, LongestOverFirst * rules.Runs[rules.Choices[0][0]].RunningTime);
    }

    public SolvedRules Rules(PlannerInputs inputs)
    {
        var model = LifeModel.Of(inputs.Belief, inputs.Machine.Wear.Limit, configured.Production.MaxLot / configured.Production.Rate);
        var rounded = RoundedMachine.Of(configured, control, inputs);
        if (_last is not { } last || (last.Model, last.Rounded) != (model, rounded))
        {
            _last = last = (model, rounded, solve(rounded, model));
        }

        return last.Solved;
    }

    /// <summary>Weighs a PM now against each run, from the present belief, and with the rules for what follows.</summary>
    public PlannerResult Plan(PlannerInputs inputs, SolvedRules solved)
    {
        var (belief, rules, limit) = (inputs.Belief, solved.Rules, inputs.Machine.Wear.Limit);
        var first = rules.Runs[rules.Choices[0][0]];
        var result = new PlannerResult(CandidateRuns.Near(inputs.Machine, first.LotSize, first.Lots).LotSize, first.Lots, 0)
        {
            Rules = rules,
            Balance = new RunBalance(rules.CostRate, -first.Running(rules.CostRate) / first.RunningTime, rules.Penalty),
            SavingRate = solved.Current?.CostRate - solved.Totals.CostRate,
        };
        if (belief.IsBeforeOnset)
        {
            var afterOnset = rules.Threshold(belief.WearAgeAt, first);
            return result with { PmThreshold = inputs.Machine.ReadingAt(afterOnset), OneMore = (first, first.Running(rules.CostRate)) };
        }

        var lookaheads = rules.Runs.Select(run => RunLookahead.Of(run, belief, limit)).ToList();
        var best = lookaheads.MinBy(lookahead => lookahead.Value(rules, belief.WearAge, inputs.Progress))!;
        best = rules.Runs.Count == 1 ? best : Refine(best, inputs, rules);

        var last = inputs.LastLot is { } made && configured.Production.ShortageCost is not null ? new Run(inputs.Machine, made, 1) : best.Run;
        var loss = best.Value(rules, belief.WearAge, inputs.Progress) - last.Preventive(rules.CostRate);
        var isDue = loss >= 0 && belief.Age > 0 || inputs.Progress >= limit;
        lookaheads.RemoveAll(lookahead => lookahead.Run.RunningTime > best.Run.RunningTime);
        lookaheads.Add(best);
        bool IsDueAt(double progress) =>
            lookaheads.TrueForAll(lookahead => lookahead.Value(rules, belief.WearAge, progress) >= last.Preventive(rules.CostRate));

        // Away from the present wear, the threshold is where this life's expected path meets the rules. Near it, the belief decides.
        var (onPath, near) = (rules.Threshold(belief.WearAgeAt, last), NearCells * rules.Lattice.CellWidth);
        var (present, slack) = (Math.Min(limit, inputs.Progress), Rounding.Slack * limit);
        var threshold = (isDue ? onPath < inputs.Progress - near : onPath > inputs.Progress + near) ? onPath
            : isDue ? RunLookahead.FirstWhere(IsDueAt, present - 2 * near, present - slack)
            : RunLookahead.FirstWhere(IsDueAt, inputs.Progress + slack, limit);
        var next = isDue ? first : best.Run;
        return result with
        {
            LotSize = CandidateRuns.Near(inputs.Machine, next.LotSize, next.Lots).LotSize,
            LotsPerInspection = next.Lots,
            PmThreshold = inputs.Machine.ReadingAt(Math.Max(threshold, LeastThreshold * limit)),
            OneMore = (best.Run, loss - rules.Penalty * best.Failure(inputs.Progress)),
        };
    }

    /// <summary>The rules have few candidate runs, so a pattern search tries the lots between the best and its neighbours.</summary>
    private static RunLookahead Refine(RunLookahead best, PlannerInputs inputs, WearRules rules)
    {
        double Value(RunLookahead lookahead) => lookahead.Value(rules, inputs.Belief.WearAge, inputs.Progress);
        var least = Value(best);
        foreach (var step in PatternSteps)
        {
            var centre = best.Run;
            foreach (var factor in (ReadOnlySpan<double>)[Math.Exp(-step), Math.Exp(step)])
            {
                var trial = RunLookahead.Of(CandidateRuns.Near(inputs.Machine, factor * centre.LotSize, centre.Lots), inputs.Belief, rules.Lattice.Limit);
                (best, least) = Value(trial) is var value && value < least ? (trial, value) : (best, least);
            }
        }

        return best;
    }
}
