using DigitalTwin.Core.Policies.Wear.Learning;
using DigitalTwin.Core.Policies.Wear.Rules;

namespace DigitalTwin.Core.Policies.Wear.Planning;

/// <summary>The sentence that goes with a wear machine's action.</summary>
internal static class WearReasons
{
    public static string For(AdviceAction action, WearSnapshot known, PlannerResult plan, double? risk, bool isStanding)
    {
        var wear = known.Belief.Wear.Show();
        var lots = Lots(plan.LotSize, plan.LotsPerInspection);
        var order = known.Order is { } next ? Order(next) : null;
        return action switch
        {
            AdviceAction.CorrectiveMaintenance =>
                $"Do corrective maintenance now: wear of {wear} has reached the failure level of {known.FailureLevel.Show()}.",
            AdviceAction.PreventiveMaintenance when isStanding =>
                $"Do preventive maintenance before {order ?? "the next lot"}: it was due earlier in this life, "
                    + $"and wear of {wear} does not clearly say otherwise.",
            AdviceAction.PreventiveMaintenance => $"Do preventive maintenance before {order ?? "the next lot"}: "
                + (known.Belief.IsBeforeOnset
                    ? $"wear of {wear} may take off at any time at this age"
                    : $"wear of {wear} has reached the threshold of {plan.PmThreshold.Show()}")
                + (plan.OneMore is var (run, extra) ? $", and {(order is null ? More(run) : "making it first")} would {Waiting(extra, risk!.Value)}." : "."),
            AdviceAction.CheckSensor => $"Check the wear sensor: {known.SensorFault!.Message}"
                + (known.Belief.Progress >= known.Machine.Prior.ProgressAt(plan.PmThreshold) ? ", and by now a PM is probably due." : "."),
            AdviceAction.CheckProcess =>
                "Check the process before the next lot: the chart has alarmed, "
                + $"and the chance that it is out of control is {known.OutOfControl!.Value.ShowPercent()}.",
            _ when !known.Belief.HasModel =>
                $"Make {lots} and inspect again: the twin is still learning how this machine wears, and until then advises a PM at {plan.PmThreshold.Show()}.",
            _ when order is not null =>
                $"Make {order} and inspect again: wear is {wear}, the risk of a failure in it is {risk!.Value.ShowPercent()}, "
                + $"and a PM before it is due at {plan.PmThreshold.Show()}.",
            _ => $"Make {lots} and inspect again: wear is {wear}, and a PM is due at {plan.PmThreshold.Show()}.",
        };
    }

    public static string Lots(double lotSize, int count) => $"{(count == 1 ? "a lot" : $"{count} lots")} of {lotSize.Show()}";

    private static string Order(AnnouncedOrder order) => $"the order of {string.Join(' ', new[] { order.Quantity?.Show(), order.Product }.OfType<string>())}";

    private static string More(Run run) => $"{(run.Lots == 1 ? "one more lot" : $"{run.Lots} more lots")} of {run.LotSize.Show()}";

    private static string Waiting(double extraCost, double risk) => extraCost >= 0
        ? $"cost an expected {extraCost.Show()} extra, with a failure risk of {risk.ShowPercent()}"
        : $"save an expected {(-extraCost).Show()}, but with a failure risk of {risk.ShowPercent()}";
}
