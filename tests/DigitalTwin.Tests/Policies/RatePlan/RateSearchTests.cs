using DigitalTwin.Core;
using DigitalTwin.Core.Policies.RatePlan;
using DigitalTwin.Testing.Oracles;
using DigitalTwin.Tests.Policies.Ageing;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Tests.Policies.RatePlan;

public class RateSearchTests
{
    [Fact]
    public void The_reference_press_is_reproduced()
    {
        var (solution, expected) = (Machines.Reference("press").Solve<OutputPlan>(), Reference.Expected("press"));
        var (best, current) = (solution.Best!, solution.Current!);

        Assert.Equal(expected["best"]!["rates"]!.AsArray().Select(rate => (double)rate!), best.Rates, (one, other) => Math.Abs(one - other) < 1e-4);
        Assert.Equal((int)expected["best"]!["pmPeriods"]!, best.PmPeriods);
        foreach (var (plan, figures) in new[] { (best, expected["best"]), (current, expected["current"]) })
        {
            Near.Equal(figures.Number("productionCost"), plan.ProductionCost, 1e-6);
            Near.Equal(figures.Number("maintenanceCostRate"), plan.MaintenanceCostRate!.Value, 1e-6);
        }

        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void Random_machines_agree_with_a_general_solver()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var machine = RandomAgeingMachines.Rate(seed, periods: 1 + seed % 10);
            var best = machine.Solve().Best!;

            Assert.Equal(PlainRateModel.Rates(machine), best.Rates, (one, other) => Math.Abs(one - other) < 1e-6);
            if (best.Rates.Any(rate => rate > 0))
            {
                Near.Equal(PlainRateModel.MaintenanceCostRates(machine, best.Rates).Min(), best.MaintenanceCostRate!.Value, 1e-9);
            }
        }
    }

    [Fact]
    public void A_spread_for_each_period_agrees_with_a_general_solver_and_piles_up_in_the_stock()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var (drawn, random) = (RandomAgeingMachines.Rate(seed, periods: 6), new Random(seed));
            double[] spreads = [.. drawn.Demand.Mean.Select(_ => 3 * random.NextDouble())];
            var machine = drawn with { Demand = drawn.Demand with { StdDev = spreads } };
            var best = machine.Solve().Best!;

            Assert.Equal(PlainRateModel.Rates(machine), best.Rates, (one, other) => Math.Abs(one - other) < 1e-6);
            var squares = best.Stocks.Select((stock, period) => stock * stock + spreads.Take(period + 1).Sum(spread => spread * spread)).Sum();
            Near.Equal(machine.Production.StockCost * (squares + Math.Pow(machine.Production.Stock, 2)), best.CostBreakdown.Stock, 1e-9);
        }
    }

    [Fact]
    public void Always_running_at_full_rate_is_costed_beside_the_plan()
    {
        var full = Machines.Reference("press").Solve<OutputPlan>().Best!.AtFullRate!;

        Assert.Equal(7, full.PmPeriods);
        Near.Equal((500 + 3000 * Math.Pow(7 / 16.79, 3)) / 7, full.MaintenanceCostRate, 1e-12);
    }

    [Theory]
    [InlineData(1, 1.0)]
    [InlineData(2, 1.0)]
    [InlineData(3, 1.0)]
    [InlineData(4, 0.0)]
    public void A_year_of_days_keeps_its_limits_and_gains_nothing_by_moving_output(int seed, double rateCost)
    {
        var drawn = RandomAgeingMachines.Rate(seed, periods: 365);
        var machine = drawn with { Production = drawn.Production with { RateCost = rateCost, StockCost = 0.05 } };
        var (best, limits) = (machine.Solve().Best!, machine.Production);
        var safety = machine.Demand.StdDev![0] * Normal.InvCDF(0, 1, machine.Demand.ServiceLevel);
        double[] floors =
        [
            .. Enumerable.Range(1, 365)
                .Select(count => Math.Min(safety, limits.Stock + count * limits.MaxRate - machine.Demand.Mean.Take(count).Sum())),
        ];

        Assert.All(Enumerable.Range(0, 365), period => Assert.True(best.Stocks[period] >= floors[period] - 1e-5));
        for (var early = 0; early < 365; early++)
        {
            // The slope of the cost as output moves from a later period to this one.
            var (held, hasSpare) = (0.0, true);
            for (var late = early + 1; late < 365; late++)
            {
                (held, hasSpare) = (held + best.Stocks[late - 1], hasSpare && best.Stocks[late - 1] > floors[late - 1] + 1e-4);
                var slope = limits.RateCost * (best.Rates[early] - best.Rates[late]) + limits.StockCost * held;
                bool CanMove(int from, int to) => best.Rates[from] > limits.MinRate + 1e-4 && best.Rates[to] < limits.MaxRate - 1e-4;
                Assert.False((slope < -1e-4 && CanMove(late, early)) || (slope > 1e-4 && hasSpare && CanMove(early, late)));
            }
        }
    }

    [Theory]
    [InlineData("demand-above-capacity", "Production:MaxRate=6")]
    [InlineData("service-level-unreachable", "Production:Stock=-1")]
    [InlineData("demand-below-min-rate", "Production:MinRate=9")]
    [InlineData("hazard-not-rising", "Failures:Shape=1")]
    [InlineData("pm-does-not-pay", "Maintenance:Corrective:Cost=0")]
    [InlineData("pm-beyond-plan", "Failures:Scale=100")]
    [InlineData("no-failure-parameters", "Failures:Shape=", "Failures:Scale=")]
    [InlineData("current-breaks-limits", "Production:MaxRate=7", "Production:Stock=-40", "Production:RateCost=0")]
    [InlineData("no-demand-spread", "Demand:StdDev=")]
    public void A_doubtful_plan_is_explained(string code, params string[] changes) =>
        Assert.Contains(code, Machines.Reference("press", changes).Solve().Codes());

    [Fact]
    public void A_service_level_out_of_reach_gives_full_output_and_the_level_reached()
    {
        var best = Machines.Reference("press", "Production:Stock=-2").Solve<OutputPlan>().Best!;

        Assert.Equal(10, best.Rates[0], 1e-9);
        Assert.Equal(0.5, best.ServiceLevel, 1e-9);
    }

    [Theory]
    [InlineData("Production:MinRate=11", "Production:MaxRate: must be at least MinRate")]
    [InlineData("Failures:Scale=", "Failures:Scale: is required with")]
    [InlineData("Demand:Mean:18=4", "Current:Rates: needs one output for each of the 19 periods")]
    public void An_impossible_machine_is_refused_by_key(string change, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Machines.Reference("press", change)).Message, StringComparison.Ordinal);
}
