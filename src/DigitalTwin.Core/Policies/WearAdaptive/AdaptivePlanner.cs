using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Core.Policies.Wear.Rules;

namespace DigitalTwin.Core.Policies.WearAdaptive;

/// <summary>The live plan of <c>wear-adaptive</c>.</summary>
internal sealed class AdaptivePlanner(WearMachineOptions configured) : IWearPlanner
{
    /// <summary>Few candidate runs keep a live decision quick, and <see cref="RulePlanner"/> tries the lots between them; an empirical choice.</summary>
    private const int Runs = 16;

    /// <summary>Runs are kept up to this multiple of a cost rate that is only approximate; an empirical choice.</summary>
    public const double CostMargin = 1.1;

    private readonly RulePlanner _byRules = new(configured, null, (rounded, model) => Solve(rounded.Machine, model));

    public static SolvedRules Solve(WearMachineOptions machine, LifeModel model)
    {
        var (lattice, (guess, longest)) = (WearLattice.For(model, machine.Wear.Limit), RulePlanner.FirstGuess(machine, model));
        var transitions = lattice.Transitions(model);
        var (rules, life) = new RuleSolver(lattice, [.. CandidateRuns.Of(machine, model.WholeLife, Runs, CostMargin * guess, longest).Select(transitions)])
            .Solve(guess, machine.Maintenance.MaxFailureProbability, RulePlanner.Tolerance);
        var current = machine.Current is { } practice
            ? LifeTotals.Of(
                lattice, transitions(new Run(machine, practice.LotSize, practice.LotsPerInspection)), machine.Prior.ProgressAt(practice.PmThreshold))
            : null;
        return new SolvedRules(rules, life, current);
    }

    public PlannerResult Plan(PlannerInputs inputs)
    {
        var solved = _byRules.Rules(inputs);
        var plan = _byRules.Plan(inputs, solved);

        // The published rules are those along this life's expected path, which is a typical life's while the machine is new.
        var runs = RuleBands.Runs(solved.Rules, inputs.Belief.WearAgeAt);
        return plan with
        {
            Best = RuleBands.Plan(inputs.Machine, runs, configured.Prior.ProgressAt(plan.PmThreshold), solved.Totals),
            Warnings = [.. WearWarnings.For(inputs.Machine, solved.Totals.Failures, solved.Current?.Failures)],
        };
    }
}
