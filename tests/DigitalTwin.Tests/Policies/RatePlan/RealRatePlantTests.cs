using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.RatePlan;
using DigitalTwin.Core.Twins;
using DigitalTwin.Testing.Ageing;
using DigitalTwin.Tests.Policies.Ageing;

namespace DigitalTwin.Tests.Policies.RatePlan;

/// <summary>Closed loops on simulated plants that start old, close, fall silent or meet another demand. The benchmark age-plants has more seeds.</summary>
public class RealRatePlantTests
{
    private const int TwoYears = 104;

    private static readonly Machine Example = Machines.Example("rate-plan");

    [Theory]
    [InlineData(11)]
    [InlineData(25)]
    public void An_unknown_starting_age_does_not_bias_the_fit(double weeks)
    {
        string[] hazard = ["Failures:Shape=2.5", "Failures:Scale=9"];
        var (believed, truth) = (Machines.Example("rate-plan", hazard), Machines.Example("rate-plan", [.. hazard, $"StartAge={weeks}"]));

        var plants = Plants(6, seed => new RatePlant(believed, truth, seed).Run(TwoYears));

        Assert.InRange(plants.Average(plant => plant.Excess), 0, 0.05);
        Near.Equal(9, plants.Average(plant => plant.Estimate.Scale!.Value), 0.15);
        Assert.InRange(plants.Count(plant => plant.Estimate.ShapeInterval.Holds(2.5) && plant.Estimate.ScaleInterval.Holds(9)), 5, 6);
    }

    [Fact]
    public void An_old_machine_gets_its_pm_at_once_if_its_age_is_given_and_else_when_its_failures_show_it()
    {
        var old = Machines.Example("rate-plan", "StartAge=40");
        var given = new RatePlant(old, old, seed: 0).Advice;

        Assert.StartsWith("Do a PM now, 40 periods after the last", given.Decision.Reason, StringComparison.Ordinal);
        Assert.DoesNotContain("age-assumed", given.Codes());
        Assert.All(Plants(4, seed => new RatePlant(Example, old, seed)), plant =>
        {
            var due = Enumerable.Range(0, 8).Select(_ => plant.Run(1)).First(_ => plant.Estimate.Failures >= 2).Advice;
            Assert.StartsWith("Do a PM now, as the failures show", due.Decision.Reason, StringComparison.Ordinal);
            Assert.Contains("age-assumed", due.Codes());
        });
    }

    [Fact]
    public void A_hazard_that_is_known_only_from_before_the_first_pm_is_not_forgotten()
    {
        var twin = new Twin(Machines.Example("rate-plan", "Failures:Shape=", "Failures:Scale="));
        PlantEvent[] week = [new ProductionReport { Count = 40 }, new DemandReport { Demand = 40 }];

        twin.Send([.. week, Bench.Done(MaintenanceKind.Repair), .. week, Bench.Done(MaintenanceKind.Preventive)]);
        var advice = twin.Send([.. Enumerable.Repeat(week, 6).SelectMany(each => each)]);

        Assert.DoesNotContain("no-failure-parameters", advice.Codes());
    }

    [Fact]
    public void A_prior_three_times_too_high_is_left_behind_and_claims_no_more_than_the_evidence()
    {
        var (believed, solved) = (Machines.Example("rate-plan", $"Failures:Scale={11 / 3.0}"), Example.Solve<OutputPlan>());
        var (today, saving) = (solved.Current!.TotalCost, solved.Current.TotalCost - solved.Best!.TotalCost);
        var plants = Plants(8, seed => new RatePlant(believed, Example, seed));
        var first = plants[0].PmPeriod;

        var claims = plants.SelectMany(plant => Enumerable.Range(0, TwoYears).Select(_ => plant.Run(1).Advice.Decision.Forecast!.Saving!.Value)).ToList();

        Assert.InRange(claims.Max(), 0, today);
        Assert.All(plants, plant => Assert.InRange(plant.PmPeriod, first + 1, 15));
        Near.Equal(saving, plants.Average(plant => plant.Advice.Decision.Forecast!.Saving!.Value), 0.5);
        Assert.InRange(plants.Count(plant => plant.Advice.Decision.Forecast!.SavingInterval.Holds(saving)), 7, 8);
    }

    [Fact]
    public void A_doubled_demand_is_followed_within_two_weeks() => Assert.All(
        Plants(5, seed => Roomy(seed).Run(TwoYears + 5 * seed)),
        plant =>
        {
            (plant.Simulated.DemandFactor, plant.Simulated.SpreadFactor) = (2, 2);

            Assert.Contains("demand-changed", plant.Run(2).Advice.Codes());
            Near.Equal(2, plant.Run(24).Estimate.DemandBias, 0.08);
            Assert.InRange(plant.Stocks.TakeLast(26).Count(stock => stock < 0), 0, 4);
        });

    [Fact]
    public void One_wild_week_leaves_the_plan_as_it_was() => Assert.All(
        Plants(3, seed => Roomy(seed).Run(40)),
        plant =>
        {
            var before = plant.Estimate;
            plant.Simulated.DemandFactor = 3;
            plant.Run(1).Simulated.DemandFactor = 1;

            Assert.Contains("demand-unusual", plant.Advice.Codes());
            Near.Equal(before.DemandBias, plant.Run(2).Estimate.DemandBias, 0.02);
            Near.Equal(before.DemandStdDev!.Value, plant.Estimate.DemandStdDev!.Value, 0.1);
        });

    [Fact]
    public void A_forecast_that_knows_of_a_change_is_not_corrected_for_it_again()
    {
        var plant = Roomy(seed: 0).Run(10);
        plant.Simulated.DemandFactor = 2;
        plant.Run(10);

        var plan = (OutputPlan)plant.Send(new DemandReport { Stock = 0, Forecast = [70] }).Decision.Best!;

        Assert.Equal(70, plan.Rates[0] - plan.Stocks[0], 1e-9);
    }

    [Fact]
    public void The_service_level_reported_is_the_one_reached_where_that_is_far_lower()
    {
        var twin = new Twin(Machines.Example("rate-plan", "Production:MaxRate=130"));
        var mean = ((RatePlanOptions)Example.Options).Demand.Mean;

        var advice = twin.Send([.. mean.Select((demand, week) => new DemandReport { Demand = demand, Stock = week % 2 == 0 ? -3 : 5 })]);

        Assert.Equal((0.5, 0.5), (advice.Recommendation().Number("serviceLevel"), advice.Recommendation().Number("serviceLevelReached")));
        Assert.Contains("service-level-missed", advice.Codes());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Closed_weeks_are_no_surprise(int weeks) => Assert.All(
        Plants(3, seed => new RatePlant(Example, Example, seed).Run(44)),
        plant =>
        {
            var before = (plant.Estimate.DemandBias, plant.Estimate.DemandStdDev, Safety: plant.Advice.Recommendation().Number("safetyStock"));

            Assert.Contains("period-closed", plant.Run(weeks, isClosed: true).Advice.Codes());
            Assert.Equal((before.DemandBias, before.DemandStdDev), (plant.Estimate.DemandBias, plant.Estimate.DemandStdDev));
            Near.Equal(before.Safety, plant.Advice.Recommendation().Number("safetyStock"), 0.05);
        });

    [Fact]
    public void A_demand_that_stays_away_is_believed_in_the_end() =>
        Assert.InRange(new RatePlant(Example, Example, seed: 0).Run(20).Run(8, isClosed: true).Estimate.DemandBias, 0, 0.05);

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(false, true)]
    public void Three_silent_weeks_do_not_shift_the_season(bool sendsMeter, bool isClosed) => Assert.All(
        Plants(3, seed => new RatePlant(Example, Example, seed, sendsMeter).Run(30).Run(3, isClosed, isSilent: true).Run(1)),
        plant =>
        {
            Assert.Equal(35, plant.Advice.Recommendation()["period"]!.GetValue<long>());
            Assert.Contains("periods-missed", plant.Advice.Codes());
            Near.Equal(4, plant.Run(26).Estimate.DemandStdDev!.Value, 0.25);
            Assert.DoesNotContain("periods-missed", plant.Advice.Codes());
        });

    [Fact]
    public void A_forecast_of_no_demand_stops_the_machine() => Assert.All(
        Plants(3, seed => new RatePlant(Example, Example, seed).Run(20)),
        plant =>
        {
            var first = plant.Send(new DemandReport { Forecast = [0, 0] }).Decision;
            var second = plant.Run(1, isClosed: true).Advice.Decision;

            Assert.Equal((0, 0), (first.NextLot, second.NextLot));
            Assert.InRange(plant.Run(1, isClosed: true).Advice.Decision.NextLot!.Value, 15, 52);
        });

    [Fact]
    public void Periods_without_demand_make_what_a_later_order_cannot_do_without()
    {
        var advice = new Twin(Example).Send(new DemandReport { Stock = 0, Forecast = [0, 0, 112] });

        Assert.Equal((112 - 52) / 2.0, advice.Decision.NextLot!.Value, 1e-9);
        Assert.Contains("closed-period-needed", advice.Codes());
    }

    private static List<RatePlant> Plants(int seeds, Func<int, RatePlant> run) => [.. Enumerable.Range(0, seeds).Select(run)];

    /// <summary>With the capacity for twice the example's peak.</summary>
    private static RatePlant Roomy(int seed)
    {
        var machine = Machines.Example("rate-plan", "Production:MaxRate=130");
        return new RatePlant(machine, machine, seed);
    }
}
