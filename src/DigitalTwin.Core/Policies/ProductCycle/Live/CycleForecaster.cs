using DigitalTwin.Core.Estimation.Delays;
using DigitalTwin.Core.Policies.Ageing;

namespace DigitalTwin.Core.Policies.ProductCycle.Live;

/// <summary>The cost of following a plan for one horizon from now.</summary>
internal static class CycleForecaster
{
    /// <param name="age">The running time since the last PM.</param>
    /// <param name="untilPm">The running time until the next.</param>
    public static CostForecast Forecast(CycleCostModel model, DelayBelief? belief, CyclePlan plan, double age, double untilPm)
    {
        var machine = model.Machine;
        bool[] pmAfter = [.. plan.Lots.Select(lot => lot.PmAfter)];
        Future Draw(Random random)
        {
            var delay = belief?.Draw(random) ?? model.Delay;
            var truth = new CycleCostModel(machine, delay);
            var drawn = truth.Evaluate(plan.Cycles, pmAfter);

            // The defects that are in the machine today either fail before the next PM or are found by it.
            var failing = Math.Max(0, delay.Failures(age + untilPm) - delay.Failures(age) - delay.Failures(untilPm));
            var failures = MonteCarloForecast.Count(random, drawn.ExpectedFailures + failing);
            var found = MonteCarloForecast.Count(random, drawn.ExpectedDefectsFound + delay.LatentDefects(age) - failing);
            var costs = drawn.CostBreakdown;
            double[] parts =
            [
                costs.Holding, costs.Surplus, costs.Shortage, costs.Setup, costs.Preventive,
                found * machine.Defects.RepairCost,
                failures * machine.Maintenance.Corrective.Cost,
                failures * machine.Quality.ScrapPerFailure * machine.Quality.DefectCost,
            ];
            return new Future(parts, truth.Current()?.TotalCost - drawn.TotalCost);
        }

        static CycleCosts Named(double[] parts) => new(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5], parts[6], parts[7]);

        var reach = (double)plan.Cycles * plan.PmAfter.Count / (machine.Current?.Cycles * machine.CurrentPms()?.Count(isPm => isPm)) ?? 1;
        return MonteCarloForecast.Forecast(machine.Horizon, Draw, Named, reach);
    }
}
