using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Policies.Wear.Learning;

namespace DigitalTwin.Core.Policies.Wear.Planning;

/// <summary>The sentence that goes with a wear machine's action.</summary>
internal static class WearReasons
{
    public static string For(AdviceAction action, WearSnapshot known, PlannerResult plan, double? risk, bool isStanding)
    {
        var unit = known.Machine.WearUnit;
        var (wear, threshold, makesLots) = (known.Belief.Wear.ShowIn(unit), plan.PmThreshold.ShowIn(unit), known.Machine.Production.MakesLots);
        var (run, order) = (Run(known.Machine, plan.LotSize, plan.LotsPerInspection), known.Order is { } next ? Order(next) : null);
        var when = makesLots ? $"before {order ?? "the next lot"}" : "now";
        var goOn = makesLots ? $"Make {order ?? run} and inspect again" : $"Inspect again after {run}";
        string PuttingOff(Rules.Run more) => !makesLots ? $"another {run}" : order is null ? More(more) : "making it first";

        return action switch
        {
            AdviceAction.CorrectiveMaintenance =>
                $"Do corrective maintenance now: wear of {wear} has reached the failure level of {known.FailureLevel.ShowIn(unit)}.",
            AdviceAction.PreventiveMaintenance when isStanding =>
                $"Do preventive maintenance {when}: it was due earlier in this life, and wear of {wear} does not clearly say otherwise.",
            AdviceAction.PreventiveMaintenance => $"Do preventive maintenance {when}: wear of {wear} "
                + (known.Belief.IsBeforeOnset ? "may take off at any time at this age" : $"has reached the threshold of {threshold}")
                + (plan.OneMore is var (more, extra) ? $", and {PuttingOff(more)} would {Waiting(extra, risk!.Value, known.Machine.Site)}." : "."),
            AdviceAction.CheckSensor => $"Check the wear sensor: {known.SensorFault!.Message}"
                + (known.Belief.Progress >= known.Machine.Prior.ProgressAt(plan.PmThreshold) ? ", and by now a PM is probably due." : "."),
            AdviceAction.CheckProcess => $"Check the process {(makesLots ? "before the next lot" : "now")}: the chart has alarmed, "
                + $"and the chance that it is out of control is {known.OutOfControl!.Value.ShowPercent()}.",
            _ when !known.Belief.HasModel => $"{goOn}: the twin is still learning how this machine wears, and until then advises a PM at {threshold}.",
            _ when order is not null =>
                $"{goOn}: wear is {wear}, the risk of a failure in it is {risk!.Value.ShowPercent()}, and a PM before it is due at {threshold}.",
            _ => $"{goOn}: wear is {wear}, and a PM is due at {threshold}.",
        };
    }

    /// <summary>Why a PM is due whose time is given elsewhere.</summary>
    public static string Reached(WearSnapshot known, double threshold) =>
        $"Wear of {known.Belief.Wear.ShowIn(known.Machine.WearUnit)} has reached the threshold of {threshold.ShowIn(known.Machine.WearUnit)}.";

    /// <summary>What happens between two inspections.</summary>
    public static string Run(WearMachineOptions machine, double lotSize, int count) =>
        machine.Production.MakesLots ? Lots(lotSize, count) : $"{machine.TimeUnit.Show(count * lotSize)} of running";

    public static string Lots(double lotSize, int count) => $"{(count == 1 ? "a lot" : $"{count} lots")} of {lotSize.Show()}";

    private static string Order(AnnouncedOrder order) =>
        $"{(order.IsPlanned ? "a lot" : "the order")} of {string.Join(' ', new[] { order.Quantity?.Show(), order.Product }.OfType<string>())}";

    private static string More(Rules.Run run) => $"{(run.Lots == 1 ? "one more lot" : $"{run.Lots} more lots")} of {run.LotSize.Show()}";

    private static string Waiting(double extraCost, double risk, Site site) => extraCost >= 0
        ? $"cost an expected {site.Show(extraCost)} extra, with a failure risk of {risk.ShowPercent()}"
        : $"save an expected {site.Show(-extraCost)}, but with a failure risk of {risk.ShowPercent()}";
}
