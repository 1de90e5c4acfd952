using DigitalTwin.Core;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.WhatIf;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Commands.Solve;

/// <summary>The best plan of a machine with some keys changed, beside the best plan for the configured ones.</summary>
/// <param name="Cost">Of <paramref name="Best"/>, in the policy's own measure.</param>
/// <param name="CostChange">From the configured machine's, as a share of that.</param>
/// <param name="PlanChange">The choices that differ, in words.</param>
/// <param name="KeptCost">What the configured machine's best plan costs on this one.</param>
/// <param name="Regret">What keeping that plan loses. Null, with a <paramref name="Note"/>, where it cannot be kept.</param>
internal sealed record Outcome(
    IPlan? Best, double? Cost, double? CostChange, string? PlanChange, double? KeptCost, double? Regret, string? Note, IReadOnlyList<Warning> Warnings)
{
    /// <summary>Of <see cref="Cost"/>.</summary>
    public double? RegretShare => Cost > 0 ? Regret / Cost : null;

    public static Outcome Impossible(string cause) => new(null, null, null, null, null, null, cause, []);
}

/// <summary>Solves a machine again with other keys. It knows a policy by <see cref="IPolicy"/> and <see cref="PlanChoices"/> alone.</summary>
internal sealed class WhatIf
{
    /// <summary>A difference below this share of a cost is the error of the solvers' quadratures and lattices.</summary>
    public const double Noise = 1e-5;

    /// <summary>A search may miss the best cost by this share. A kept plan that is cheaper than the best by more has broken a limit.</summary>
    private const double SameCost = 1e-3;

    private readonly PlanChoices? _choices;
    private readonly bool _canKeep;

    public WhatIf(Machine machine, MachineSettings settings, IPlan? best)
    {
        (Machine, Settings, Best, _choices) = (machine, settings, best, best is null ? null : new PlanChoices(machine, best));

        // A plan that Current states only in part would seem to cost more even where nothing is wrong.
        _canKeep = best is not null && Keep(settings, machine).Cost is { } kept && Math.Abs(kept - best.Cost) <= SameCost * best.Cost;
    }

    public Machine Machine { get; }

    public MachineSettings Settings { get; }

    public IPlan? Best { get; }

    /// <summary>Throws <see cref="InputException"/> if those keys are invalid, or leave no plan.</summary>
    public Outcome Solve(MachineSettings changed)
    {
        var machine = changed.Bind();
        var solution = machine.Policy.Solve(machine.Options);
        if (solution.Best is not { } best)
        {
            return Outcome.Impossible(solution.Summary) with { Warnings = solution.Warnings };
        }

        var (kept, loss, note) = _canKeep ? Keep(changed, machine) : (null, null, Best is null ? null : "This policy cannot cost a kept plan.");
        var regret = loss - machine.Policy.Loss(machine.Options, best);
        (regret, note) = regret < -SameCost * best.Cost ? (null, "The plan would break a limit.") : (regret < Noise * best.Cost ? 0 : regret, note);
        var change = _choices is null ? null : new PlanChoices(machine, best).ChangesFrom(_choices);
        return new Outcome(best, best.Cost, Best?.Cost > 0 ? best.Cost / Best.Cost - 1 : null, change, kept, regret, note, solution.Warnings);
    }

    /// <summary>Makes the configured machine's best plan the current practice of the changed one, which every policy can cost.</summary>
    private (double? Cost, double? Loss, string? Note) Keep(MachineSettings changed, Machine machine)
    {
        if (KeptRules.Cost(Best!, machine.Options) is { } cost)
        {
            return (cost, cost, null);
        }

        try
        {
            var keeping = changed.With(PlanChoices.Section, _choices!.AsCurrent()).Bind();
            return keeping.Policy.Solve(keeping.Options).Current is { } kept ? (kept.Cost, keeping.Policy.Loss(keeping.Options, kept), null) : default;
        }
        catch (InputException)
        {
            return (null, null, "The plan would be impossible.");
        }
    }
}
