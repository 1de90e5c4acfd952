using DigitalTwin.Core.Policies.Ageing;

namespace DigitalTwin.Core.Policies.RatePlan;

/// <summary>What a planner should know before trusting a production plan.</summary>
internal static class RateWarnings
{
    public const string Subject = "this machine";

    /// <summary>Service levels this close differ only by the rounding of the stocks.</summary>
    private const double SameServiceLevel = 1e-6;

    public static Warning NoSpread { get; } = new(
        "no-demand-spread", "Demand:StdDev is not given and has not been learned yet, so the plan holds no safety stock.");

    public static IEnumerable<Warning> For(RateCostModel model, OutputPlan best)
    {
        var (limits, wanted) = (model.Machine.Production, model.Machine.Demand.ServiceLevel);
        List<int> open = [.. Enumerable.Range(0, model.Demand.Count).Where(period => !model.IsClosed(period))];
        var (demand, lowest) = (open.Select(period => model.Demand[period]).DefaultIfEmpty(limits.MinRate * model.Yield).Average(), best.Stocks.Min());
        if (demand > limits.MaxRate * model.Yield * (1 + Rounding.Slack))
        {
            var most = limits.MaxRate * model.Yield;
            yield return new("demand-above-capacity", $"Demand averages {demand.Show()} a period, "
                + $"and the machine makes at most {most.Show()} good items, so stock falls to {lowest.Show()}.");
        }
        else if (demand < limits.MinRate * model.Yield * (1 - Rounding.Slack))
        {
            yield return new(
                "demand-below-min-rate",
                $"Demand averages {demand.Show()} a period, below Production:MinRate, so stock rises to {best.Stocks.Max().Show()}.");
        }

        if (open.FindAll(period => best.Stocks[period] < model.SafetyStock(period) - model.StockTolerance) is [_, ..] uncovered)
        {
            var worst = uncovered.MinBy(period => (model.ChanceOfCover(period, best.Stocks[period]), best.Stocks[period]));
            yield return new("service-level-unreachable", $"Even full output cannot keep a service level of {wanted.Show(4)}: "
                + $"it falls to {Math.Round(best.ServiceLevel, 4).Show()} in period {worst + 1} of this plan, "
                + $"where the expected stock is {best.Stocks[worst].Show()} and {model.SafetyStock(worst).Show()} is needed.");
        }

        if (model.ClosedOutput > 0)
        {
            yield return new("closed-period-needed", "The forecast has periods with no demand, in which nothing would be made. "
                + $"Without them the demand that follows cannot be met, so each makes up to {model.ClosedOutput.Show()}.");
        }

        if (model.Hazard is not { } hazard)
        {
            yield return HazardWarnings.Unknown(Subject);
        }
        else if (hazard.Shape <= 1)
        {
            yield return HazardWarnings.NotRising(Subject, hazard.Shape);
        }
        else if (best.PmPeriods is null)
        {
            yield return new(
                "pm-does-not-pay",
                "Failures are too rare or too cheap at this output for a PM to pay. Check Maintenance:Corrective:Cost and Failures:Scale.");
        }
    }

    /// <summary>Those of a plan that ends with its last period, where a live one goes on.</summary>
    /// <param name="unlimitedPm">The best PM period if the outputs repeated.</param>
    public static IEnumerable<Warning> ForSolve(RateCostModel model, OutputPlan best, OutputPlan? current, int? unlimitedPm)
    {
        if (best.PmPeriods == best.Rates.Count && unlimitedPm > best.Rates.Count)
        {
            yield return new("pm-beyond-plan", "The PM falls at the plan's end only because the plan ends there. "
                + $"If its outputs repeat, the best PM is after {unlimitedPm} periods.");
        }

        if (current?.TotalCost < best.TotalCost && BreaksLimits(current, best, model.Machine))
        {
            yield return new("current-breaks-limits", "Current practice costs less, but misses the service level or the limits of output.");
        }

        if (model.Machine.Demand.StdDev is null)
        {
            yield return NoSpread;
        }
    }

    private static bool BreaksLimits(OutputPlan current, OutputPlan best, RatePlanOptions machine) =>
        current.ServiceLevel < Math.Min(best.ServiceLevel, machine.Demand.ServiceLevel) - SameServiceLevel
        || current.Rates.Any(rate => rate < machine.Production.MinRate || rate > machine.Production.MaxRate);
}
