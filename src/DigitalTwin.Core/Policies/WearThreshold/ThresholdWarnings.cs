namespace DigitalTwin.Core.Policies.WearThreshold;

/// <summary>What a planner should know before trusting a plan.</summary>
internal static class ThresholdWarnings
{
    /// <summary>A plan under which this share of lives ends in failure is, in effect, never to maintain.</summary>
    private const double RunToFailure = 0.9;

    public static IEnumerable<Warning> For(ThresholdProblem problem, ThresholdPlan best, ThresholdPlan? current)
    {
        var machine = problem.Machine;
        if (problem.IsCapOutOfReach)
        {
            yield return new("failure-cap-unreachable", $"No plan keeps the failure probability within {machine.Maintenance.MaxFailureProbability!.Value.Show()}. "
                + $"This is the safest, at {best.FailureProbability.Show()}: the smallest lot and a PM after each. A lower MinLot or shorter stops would help.");
        }
        else if (best.FailureProbability >= RunToFailure)
        {
            yield return new("run-to-failure", "With these costs it is cheapest to let the machine fail. If that is not so in your plant, a cost is probably missing or too low: "
                + "Quality:DefectCost, Quality:DefectRateWorn, Quality:WornRunningCost or Maintenance:Corrective:Cost. Maintenance:MaxFailureProbability sets a hard limit.");
        }

        if (machine.Wear.Limit / machine.Wear.Scale > ThresholdProblem.SteadiestLimit * 1.001)
        {
            yield return new("very-steady-wear", "Wear:Scale says that lives differ by less than 0.1%. The plan allows for 0.1%.");
        }

        if (current is not null && machine.Production.ShortageCost is null && machine.Production.IdleTime(current.LotSize) < machine.LongestStop * (1 - 1e-9))
        {
            yield return new("current-overruns", "Current:LotSize leaves too little idle time for a stop, and without Production:ShortageCost its cost leaves that out.");
        }

        if (current?.FailureProbability > machine.Maintenance.MaxFailureProbability)
        {
            yield return new("current-above-cap", $"Current practice has a failure probability of {current.FailureProbability.Show()}, above the cap, so it may well be cheaper.");
        }
    }
}
