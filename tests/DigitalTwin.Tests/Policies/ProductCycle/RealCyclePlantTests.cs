using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.ProductCycle;
using DigitalTwin.Core.Policies.ProductCycle.Live;
using DigitalTwin.Core.Twins;
using DigitalTwin.Testing.Ageing;
using DigitalTwin.Tests.Policies.Ageing;
using static DigitalTwin.Tests.Policies.Ageing.Bench;

namespace DigitalTwin.Tests.Policies.ProductCycle;

/// <summary>Closed loops on simulated plants with another load, or that do otherwise than advised. The benchmark age-plants runs many more seeds.</summary>
public class RealCyclePlantTests
{
    private const double Year = 250;

    private static readonly Machine Example = Machines.Example("product-cycle");

    public static TheoryData<int> Seeds => [0, 1, 2];

    [Fact]
    public void At_half_load_the_lots_are_near_the_best_and_the_forecast_is_what_is_paid()
    {
        var machine = CyclePlant.AtLoad(0.5);
        var plants = Enumerable.Range(0, 5).Select(seed => new CyclePlant(machine, machine, seed)).ToList();
        var first = plants[0].Advice.Decision.Forecast!.Cost.Mean;

        var paid = plants.Average(plant => plant.RunUntil(2 * Year).Paid / plant.Time * Year);

        Assert.All(plants, plant => Assert.InRange(plant.Excess(), -1e-9, 0.02));
        Near.Equal(paid, first, 0.1);
        Near.Equal(paid, plants.Average(plant => plant.Advice.Decision.Forecast!.Cost.Mean), 0.1);
    }

    [Fact]
    public void A_light_load_without_failures_has_the_textbook_common_cycle()
    {
        var machine = (ProductCycleOptions)CyclePlant.AtLoad(0.3, "Defects:Rate=0").Options;
        var holding = machine.Products.Sum(each => each.HoldingCost * each.TotalDemand * (1 - each.TotalDemand / Year / each.Rate) / 2) * Year;

        var best = machine.Solve().Best!;

        Near.Equal(Enumerable.Range(1, 50).Min(cycles => cycles * (4 * 450 + 600) + holding / cycles), best.TotalCost, 1e-9);
        Near.Equal(best.CycleLength, best.IdleTime!.Value + best.Lots.Sum(lot => lot.Slot) + 4 * 0.15 + 0.2, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void At_double_load_no_lot_is_more_than_its_slot_makes(int seed)
    {
        var machine = CyclePlant.AtLoad(2);
        var (plant, products) = (new CyclePlant(machine, machine, seed), ((ProductCycleOptions)machine.Options).Products);
        for (var turn = 0; turn < 12; turn++)
        {
            Near.Equal(products[turn % 4].Rate * plant.Plan.Lots[turn % 4].RunningTime, plant.Advice.Decision.NextLot!.Value, 1e-6);
            Assert.Contains("demand-above-capacity", plant.Make().Codes());
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void An_unknown_product_ages_the_machine_and_is_charged_to_no_other(int seed)
    {
        string[] tonic = ["Products:4:Name=tonic", "Products:4:TotalDemand=1000", "Products:4:Rate=2400", "Products:4:HoldingCost=0"];
        var plant = new CyclePlant(Example, Machines.Example("product-cycle", tonic), seed).RunUntil(50);
        var (before, next) = (plant.Advice.Decision, (string)plant.Advice.Recommendation()["nextProduct"]!);
        var age = before.Action == AdviceAction.Continue ? plant.Advice.Recommendation().Number("age") : 0;

        var after = plant.Make("tonic", size: 10_000);

        Assert.Contains("unknown-product", after.Codes());
        Assert.Equal(next, (string)after.Recommendation()["nextProduct"]!);
        Assert.Equal(age + 100 / 24.0, after.Recommendation().Number("age"), 1e-6);
        Assert.DoesNotContain("unknown-product", plant.Make().Codes());
        Assert.Equal([5600, 4800, 4200, 4200], Rates(plant.Advice));
    }

    [Fact]
    public void Running_that_no_count_explains_lowers_a_rate_only_when_it_happens_again()
    {
        var (twin, meter) = (new Twin(Machines.Reference("mill", "PriorStrength=0")), 0.0);
        Advice Round(double lostHours) => twin.Send(
            new ProductionReport { Product = "B", Count = 800, LotEnd = true, OperatingHours = meter += 240 },
            new ProductionReport { Product = "C", Count = 400, LotEnd = true, OperatingHours = meter += 240 },
            new ProductionReport { Product = "A", Count = 600, LotEnd = true, OperatingHours = meter += 240 + lostHours });
        var (_, _, once, twice) = (Round(0), Round(0), Round(100), Round(100));

        Assert.Contains("running-unexplained", once.Codes());
        Assert.Equal(60, Rates(once)[0]);
        Assert.InRange(Rates(twice)[0], 42, 55);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_lot_cut_short_is_pointed_out_and_brings_no_pm_on_a_fresh_machine(int seed)
    {
        var machine = Machines.Example("product-cycle", "Maintenance:Preventive:Cost=100", "Maintenance:Preventive:Duration=0.05");
        var plant = new CyclePlant(machine, machine, seed).RunUntil(50);
        Assert.Equal(AdviceAction.PreventiveMaintenance, plant.Advice.Decision.Action);

        var advice = plant.Make(size: 0.08 * plant.Advice.Decision.NextLot);

        Assert.Equal(AdviceAction.Continue, advice.Decision.Action);
        Assert.Contains("lot-short", advice.Codes());
        Assert.Equal(AdviceAction.PreventiveMaintenance, plant.Make().Decision.Action);
        Assert.DoesNotContain("lot-short", plant.Advice.Codes());
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_product_that_is_skipped_is_named(int seed)
    {
        var plant = new CyclePlant(Example, Example, seed);
        plant.Make();

        var advice = plant.Make("cola");

        Assert.Contains("in the turn of sparkling and lemon", advice.Decision.Warnings.Single(each => each.Code == "out-of-turn").Message);
        Assert.Equal("still", (string)advice.Recommendation()["nextProduct"]!);
    }

    [Fact]
    public void Failures_before_the_first_pm_count_only_if_the_age_is_given()
    {
        PlantEvent[] events = [.. Enumerable.Range(0, 5).Select(day => Done(MaintenanceKind.Repair, meter: 24 * day))];
        Advice After(params string[] changes) => new Twin(Machines.Example("product-cycle", changes)).Send(events);
        var (unknown, old, young) = (After(), After("StartAge=40"), After("StartAge=0"));
        static double Delay(Advice advice) => ((CycleEstimate)advice.Decision.Estimate).DelayScale!.Value;

        Assert.Equal((8, 44), (Delay(unknown), old.Recommendation().Number("age")));
        Near.Equal(8, Delay(old), 0.01);
        Assert.InRange(Delay(young), 0, 6);
        Assert.Equal(AdviceAction.PreventiveMaintenance, old.Decision.Action);
    }

    private static List<double> Rates(Advice advice) =>
        [.. ((CycleEstimate)advice.Decision.Estimate).Products.Select(product => Math.Round(product.ProductionRate, 6))];
}
