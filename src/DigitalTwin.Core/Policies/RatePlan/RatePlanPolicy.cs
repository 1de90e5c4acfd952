using DigitalTwin.Core.Policies.RatePlan.Live;

namespace DigitalTwin.Core.Policies.RatePlan;

/// <summary>The output of each period under uncertain demand, and then the PM period that this output calls for.</summary>
internal sealed class RatePlanPolicy() : Policy<RatePlanOptions, RateState, OutputPlan>("rate-plan")
{
    public override Solution<OutputPlan> Solve(RatePlanOptions options)
    {
        var model = new RateCostModel(
            options, options.Demand.Mean, options.Demand.Spread() ?? 0, options.Production.Stock, options.Failures.Hazard());
        var rates = OutputSearch.Run(model);
        var unlimited = PmSearch.Run(model, rates);
        var best = WithBestPm(model, rates);
        if (WithBestPm(model, [.. rates.Select(_ => options.Production.MaxRate)]) is { MaintenanceCostRate: { } costRate } full)
        {
            best = best with { AtFullRate = new FullRateMaintenance(full.PmPeriods, costRate) };
        }

        var current = model.Current();

        var pm = best.PmPeriods is { } periods ? $"do a PM after period {periods}" : "plan no PM";
        var summary = $"Make {rates[0].Show()} in the first period and {rates.Average().Show()} on average, and {pm}.";
        return new Solution<OutputPlan>
        {
            Policy = Name,
            Summary = summary + Solution.Saving(best, current),
            Best = best,
            Current = current,
            Warnings = [.. RateWarnings.For(model, best), .. RateWarnings.ForSolve(model, best, current, unlimited)],
        };
    }

    protected override IMachineModel CreateModel(RatePlanOptions options, RateState state) => new RateMachineModel(options, state);

    private static OutputPlan WithBestPm(RateCostModel model, double[] rates) =>
        model.Evaluate(rates, PmSearch.Run(model, rates) is null ? null : PmSearch.Run(model, rates, within: rates.Length));
}
