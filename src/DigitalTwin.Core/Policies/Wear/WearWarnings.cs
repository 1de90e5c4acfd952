namespace DigitalTwin.Core.Policies.Wear;

/// <summary>What a planner should know before trusting a plan.</summary>
internal static class WearWarnings
{
    /// <summary>A plan under which this share of lives ends in failure is, in effect, never to maintain.</summary>
    private const double RunToFailure = 0.9;

    /// <summary>A plan on the cap may pass it by this share, through the tolerance of its search.</summary>
    private const double CapTolerance = 1e-6;

    /// <summary>What <c>solve</c> gives for a machine whose wear is left to be learned.</summary>
    public static Solution<TPlan> NothingKnown<TPlan>(string policy)
        where TPlan : class, IPlan => new()
        {
            Policy = policy,
            Summary = "Nothing is known of its wear yet.",
            Best = null,
            Warnings =
            [
                new("no-wear-parameters", "Give Wear:ShapeRate and Wear:Scale, which 'fit wear' estimates from a history, or let the worker learn them."),
            ],
        };

    /// <param name="failures">The probability that a life ends in failure under the best plan.</param>
    /// <param name="currentFailures">The same under today's practice.</param>
    public static IEnumerable<Warning> For(WearMachineOptions machine, double failures, double? currentFailures, bool offersCap = true)
    {
        if (failures > machine.Maintenance.MaxFailureProbability * (1 + CapTolerance))
        {
            yield return new(
                "failure-cap-unreachable",
                $"No plan keeps the failure probability within {machine.Maintenance.MaxFailureProbability!.Value.Show()}. "
                + $"This is the safest, at {failures.Show()}: " + (machine.Production.MakesLots
                    ? "the smallest lot and a PM after each. A lower MinLot or shorter stops would help."
                    : "a PM at every inspection. A shorter Inspection:Interval would help."));
        }
        else if (failures >= RunToFailure)
        {
            yield return new(
                "run-to-failure",
                "With these costs it is cheapest to let the machine fail. If that is not so in your plant, a cost is probably missing or too low: "
                + (machine.Production.MakesLots ? "Quality:DefectCost, Quality:DefectRateWorn, " : "")
                + "Quality:WornRunningCost or Maintenance:Corrective:Cost."
                + (offersCap ? " Maintenance:MaxFailureProbability sets a hard limit." : ""));
        }

        var idleToday = machine is { Current: { } current, Production.MakesLots: true }
            ? machine.Production.IdleTime(current.LotSize)
            : double.PositiveInfinity;
        if (machine.Production.ShortageCost is null && idleToday < machine.LongestStop * (1 - Rounding.Slack))
        {
            yield return new(
                "current-overruns",
                "Current:LotSize leaves too little idle time for a stop, and without Production:ShortageCost its cost leaves that out.");
        }

        if (currentFailures > machine.Maintenance.MaxFailureProbability)
        {
            yield return new(
                "current-above-cap",
                $"Current practice has a failure probability of {currentFailures.Value.Show()}, above the cap, so it may well be cheaper.");
        }
    }
}
