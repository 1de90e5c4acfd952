namespace DigitalTwin.Core.Policies.ProductCycle.Live;

/// <summary>Where the last lot was not the one advised. The plan goes on from it, and the planner is told which stock to check.</summary>
internal static class LotWarnings
{
    /// <summary>A lot is short below the first share of the advised one. Below the second it must also have shrunk, as the advice may have grown.</summary>
    private const double FarShort = 0.5;
    private const double Short = 0.8;

    /// <param name="finished">The product of the last lot, if any.</param>
    /// <param name="advised">Its lot size in the present plan.</param>
    public static IEnumerable<Warning> For(ProductCycleOptions machine, CycleState state, ProductState? finished, double advised)
    {
        if (state.PassedOver is { } passed)
        {
            yield return new("out-of-turn", $"The last lot ran in the turn of {passed}. The plan goes on from that lot, so check the stock of {passed}.");
        }

        if (finished?.LastLot is { } items && (items < FarShort * advised || items < Short * Math.Min(advised, finished.LotBefore ?? advised)))
        {
            yield return new("lot-short", $"The last lot of {state.Finished} was counted at {items.Show()}, where the plan has {advised.Show()}. "
                + "The plan goes on to the next product, so check that the stock lasts until its next turn.");
        }

        if (state.Stranger is { } name && machine.ProductNames().Objection(name) is { } objection)
        {
            yield return new("unknown-product", $"{objection} Its running ages the machine, and takes no turn in the cycle.");
        }

        if (state.UnexplainedTime > 0)
        {
            yield return new("running-unexplained", $"The hour meter ran {machine.TimeUnit.Show(state.UnexplainedTime)} longer than the last lot's items need. "
                + "That is taken as other work, and as a lower rate only if it happens again.");
        }
    }
}
