using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Policies.Wear.Rules;

namespace DigitalTwin.Core.Policies.Wear.Planning;

/// <summary>What a plan is made from.</summary>
/// <param name="Belief">It has a model.</param>
/// <param name="Machine">With what has been learned in place of what was configured.</param>
/// <param name="LastLot">The size of the lot just made, whose idle time a stop would use.</param>
internal sealed record PlannerInputs(WearBelief Belief, WearMachineOptions Machine, ProcessControlOptions? Control, double? LastLot)
{
    public double Progress => Belief.Progress;

    /// <summary>Of the order that the plant has said is next.</summary>
    public double? Quantity { get; init; }
}

/// <summary>What running on is worth, against which the failures of a run are weighed.</summary>
/// <param name="WorthRate">Per unit of running time in the usual conditions.</param>
/// <param name="Penalty">What a failure is charged beyond its cost, to keep within the cap on its probability.</param>
internal sealed record RunBalance(double CostRate, double WorthRate, double Penalty = 0);

/// <summary>What a wear policy makes of the present state.</summary>
/// <param name="PmThreshold">The reading from which a PM is due, in the sensor's units and direction.</param>
/// <param name="LotSize">Of the next lot, which follows the maintenance if any is due.</param>
internal sealed record PlannerResult(double LotSize, int LotsPerInspection, double PmThreshold)
{
    public WearPlan? Best { get; init; }

    /// <summary>What the policy will do from here on, for the cost forecast.</summary>
    public IWearRules? Rules { get; init; }

    /// <summary>The run that would be made if there were no maintenance now, and how much more that is expected to cost than a PM now.</summary>
    public (Run Run, double ExtraCost)? OneMore { get; init; }

    public RunBalance? Balance { get; init; }

    /// <summary>The long-run cost per time unit that the plan saves against today's practice.</summary>
    public double? SavingRate { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}

/// <summary>The part of a wear twin that is each policy's own.</summary>
internal interface IWearPlanner
{
    PlannerResult Plan(PlannerInputs inputs);
}
