using DigitalTwin.Core.Twins;

namespace DigitalTwin.Core.Policies.RatePlan;

/// <summary>The output of each period under uncertain demand, and then the PM period that this output calls for.</summary>
internal sealed class RatePlanPolicy() : Policy<RatePlanOptions, RateState>("rate-plan")
{
    protected override Solution Solve(RatePlanOptions options)
    {
        var problem = new RateProblem(options, options.Demand.Mean, options.Demand.StdDev ?? 0, options.Production.Stock, options.Failures.Hazard());
        var rates = OutputSearch.Run(problem);
        var unlimited = PmSearch.Run(problem, rates);
        var best = problem.Evaluate(rates, unlimited is null ? null : PmSearch.Run(problem, rates, within: rates.Length));
        var current = problem.Current();

        List<Warning> warnings = [.. RateWarnings.For(problem, best)];
        if (best.PmPeriods == rates.Length && unlimited > rates.Length)
        {
            warnings.Add(new("pm-beyond-plan", $"The PM falls at the plan's end only because the plan ends there. If its outputs repeat, the best PM is after {unlimited} periods."));
        }

        var limits = options.Production;
        if (current is not null && (current.ServiceLevel < Math.Min(best.ServiceLevel, options.Demand.ServiceLevel) - 1e-6 || current.Rates.Any(rate => rate < limits.MinRate || rate > limits.MaxRate))
            && current.TotalCost < best.TotalCost)
        {
            warnings.Add(new("current-breaks-limits", "Current practice costs less, but misses the service level or the limits of output."));
        }

        if (options.Demand.StdDev is null)
        {
            warnings.Add(RateWarnings.NoSpread);
        }

        var pm = best.PmPeriods is { } periods ? $"do a PM after period {periods}" : "plan no PM";
        return new Solution
        {
            Policy = Name,
            Summary = $"Make {rates[0].Show()} in the first period and {rates.Average().Show()} on average, and {pm}." + Solution.Saving(best.TotalCost, current?.TotalCost),
            Best = best,
            Current = current,
            Warnings = warnings,
        };
    }

    protected override IMachineModel CreateModel(RatePlanOptions options, RateState state) => new RateModel(options, state);
}
