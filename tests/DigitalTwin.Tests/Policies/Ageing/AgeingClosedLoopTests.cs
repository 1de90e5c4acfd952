using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Delays;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.ComponentAge;
using DigitalTwin.Core.Policies.ComponentAge.Live;
using DigitalTwin.Core.Policies.ProductCycle;
using DigitalTwin.Core.Policies.ProductCycle.Live;
using DigitalTwin.Core.Policies.RatePlan;
using DigitalTwin.Core.Policies.RatePlan.Live;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation;

namespace DigitalTwin.Tests.Policies.Ageing;

/// <summary>A simulated machine obeys a twin whose prior is wrong by a factor of two, either way. The advice is then costed under the truth.</summary>
public class AgeingClosedLoopTests(ITestOutputHelper output)
{
    public static TheoryData<double> Factors => [0.5, 2];

    [Theory]
    [MemberData(nameof(Factors))]
    public void Product_cycle_learns_the_defects(double factor)
    {
        var truth = (ProductCycleOptions)Machines.Example("product-cycle").Options;
        var (first, last) = Run("product-cycle", steps: 1000, $"Defects:Rate={0.35 * factor}", $"Defects:DelayScale={8 / factor}", "Products:0:Rate=6500");
        var estimate = (CycleEstimate)last.Estimate;
        var problem = new CycleCostModel(truth, new DelayTime(0.35, 1.5, 8));
        double Excess(Decision decision) => decision.Best is CyclePlan plan
            ? problem.Evaluate(plan.Cycles, [.. plan.Lots.Select(lot => lot.PmAfter)]).TotalCost / CycleSearch.Run(problem).Best.TotalCost - 1
            : double.NaN;

        Reached("defect rate", 0.35, estimate.DefectRate, estimate.DefectRateInterval, 0.1);
        Reached("delay scale", 8, estimate.DelayScale, estimate.DelayScaleInterval, 0.15);
        Near.Equal(5600, estimate.Products[0].ProductionRate, 0.01);
        Improved(Excess(first), Excess(last));
    }

    [Theory]
    [MemberData(nameof(Factors))]
    public void Rate_plan_learns_the_hazard_and_the_demand(double factor)
    {
        var truth = (RatePlanOptions)Machines.Example("rate-plan").Options;
        var (first, last) = Run(
            "rate-plan", steps: 26 * 100,
            [
                $"Failures:Scale={11 * factor}",
                $"Demand:StdDev={4 * factor}",
                .. truth.Demand.Mean.Select((mean, period) => $"Demand:Mean:{period}={mean * factor}"),
            ]);
        var estimate = (RateEstimate)last.Estimate;

        var exact = new RateCostModel(truth, truth.Demand.Mean, 4, truth.Production.Stock, truth.Failures.Hazard());
        var best = truth.Solve().Best!;

        // Only each plan's first period is carried out, so the season is planned again week by week, from the stock that true demand leaves.
        double SeasonCost(double bias, double spread)
        {
            var (rates, stock) = (new List<double>(), exact.Stock);
            for (var week = 0; week < 26; week++)
            {
                rates.Add(
                    OutputSearch.Run(
                        exact with
                        {
                            Demand = [.. exact.Demand.Skip(week).Concat(exact.Demand.Take(week)).Select(mean => bias * mean)],
                            Spread = spread,
                            Stock = stock,
                        })[0]);
                stock += rates[^1] - exact.Demand[week];
            }

            return exact.Evaluate(rates, null).ProductionCost;
        }

        // A season that is too cheap has missed the service level, which counts against it as well.
        (double Production, double Maintenance) Excess(Decision decision)
        {
            var learned = (RateEstimate)decision.Estimate;
            var pmIn = PmSearch.Run(exact with { Hazard = new(learned.Shape!.Value, learned.Scale!.Value) }, best.Rates);
            return (
                Math.Abs(SeasonCost(factor * learned.DemandBias, learned.DemandStdDev!.Value) / SeasonCost(1, 4) - 1),
                exact.Evaluate(best.Rates, pmIn).MaintenanceCostRate!.Value / best.MaintenanceCostRate!.Value - 1);
        }

        Reached("shape", 2.4, estimate.Shape, estimate.ShapeInterval, 0.25);
        Reached("scale", 11, estimate.Scale, estimate.ScaleInterval, 0.1);
        Reached("demand bias", 1 / factor, estimate.DemandBias, estimate.DemandBiasInterval, 0.015);
        Reached("demand spread", 4, estimate.DemandStdDev, estimate.DemandStdDevInterval, 0.12);
        Improved(Excess(first).Production, Excess(last).Production);
        Improved(Excess(first).Maintenance, Excess(last).Maintenance);
    }

    [Theory]
    [MemberData(nameof(Factors))]
    public void Component_age_learns_each_hazard(double factor)
    {
        var truth = (ComponentAgeOptions)Machines.Example("component-age").Options;
        var (first, last) = Run(
            "component-age",
            steps: 2000,
            [.. truth.Components.Select((part, index) => $"Components:{index}:Scale={part.Scale * factor}"), "Production:Rate=3000"]);
        var estimate = (AgeEstimate)last.Estimate;
        var best = truth.Solve().Best!;

        // The rule weighs cost and profit alike, so what is lost of either is set against the best plan's cost.
        double Excess(Decision decision)
        {
            var plan = new AgeCostModel(truth).Evaluate(
                [
                    .. truth.Components.Zip(
                        ((AgePlan)decision.Best!).Components,
                        (part, advised) => ComponentLife.Of(part, advised.CriticalAge, advised.Intervals)),
                ]);
            return (best.Profit - best.TotalCost - (plan.Profit - plan.TotalCost)) / best.TotalCost;
        }

        foreach (var (part, learned, plan) in truth.Components.Zip(estimate.Components, best.Components))
        {
            // The scale lies far beyond the ages that a maintained part reaches. What the data fix is the failures expected by the critical age.
            Near.Equal(part.Hazard()!.CumulativeHazard(plan.CriticalAge), Math.Pow(plan.CriticalAge / learned.Scale!.Value, learned.Shape!.Value), 0.35);
            Reached($"{part.Name} shape", part.Shape!.Value, learned.Shape, learned.ShapeInterval, 0.35);
            Reached($"{part.Name} scale", part.Scale!.Value, learned.Scale, learned.ScaleInterval, 0.45);
        }

        Near.Equal(3600, estimate.ProductionRate, 0.01);
        Improved(Excess(first), Excess(last));
    }

    private static (Decision First, Decision Last) Run(string policy, int steps, params string[] wrong)
    {
        var plant = SimulatedMachines.Create(Machines.Example(policy).Options, seed: 1);
        var advice = ClosedLoop.Run(new Twin(Machines.Example(policy, wrong)), plant).Take(steps + 1).Select(each => each.Decision);
        return advice.Aggregate((First: (Decision)null!, Last: (Decision)null!), (ends, next) => (ends.First ?? next, next));
    }

    private void Reached(string name, double truth, double? estimate, Interval? interval, double share)
    {
        output.WriteLine($"{name}: {estimate:G4} ({interval!.Lower:G4} to {interval.Upper:G4}), truly {truth:G4}");
        Near.Equal(truth, estimate!.Value, share);
        Assert.True(interval.Lower <= truth && truth <= interval.Upper, $"The interval of the {name} misses the truth.");
    }

    private void Improved(double excessAtFirst, double excessAtLast)
    {
        output.WriteLine($"Above the best cost: {excessAtFirst:P2} at first, {excessAtLast:P2} at last");
        Assert.InRange(excessAtLast, -1e-9, Math.Min(0.02, excessAtFirst / 2));
    }
}
