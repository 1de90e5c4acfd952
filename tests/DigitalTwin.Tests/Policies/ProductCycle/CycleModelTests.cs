using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.ProductCycle;
using DigitalTwin.Core.Policies.ProductCycle.Live;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation;
using DigitalTwin.Tests.Policies.Ageing;
using static DigitalTwin.Tests.Policies.Ageing.Bench;

namespace DigitalTwin.Tests.Policies.ProductCycle;

public class CycleModelTests
{
    private static readonly MaintenanceDone Pm = Done(MaintenanceKind.Preventive);

    [Fact]
    public void A_lot_end_brings_the_next_product_and_its_pm_once()
    {
        var twin = new Twin(Machines.Reference("mill"));
        var atChangeover = twin.Send(Pm, Lot("A", 500));
        var afterPm = twin.Send(Pm);

        Assert.Equal(
            (AdviceAction.PreventiveMaintenance, "Do a PM at this changeover, then make 833 of B."),
            (atChangeover.Decision.Action, atChangeover.Decision.Reason));
        Assert.Equal((AdviceAction.Continue, "B"), (afterPm.Decision.Action, Next(afterPm)));
        Assert.Equal(10000 / 12.0 / 80, afterPm.Decision.MaintenanceDueIn!.Value, 1e-9);
    }

    [Fact]
    public void Lots_without_names_follow_the_order_and_a_new_name_ends_a_lot()
    {
        Assert.Equal("C", Next(new Twin(Machines.Reference("mill")).Send(Lot(null, 500), Lot(null, 833))));

        var changed = new Twin(Machines.Reference("mill"))
            .Send(new ProductionReport { Product = "a", Count = 500 }, new ProductionReport { Product = "b", Count = 1 });
        Assert.Equal((AdviceAction.PreventiveMaintenance, "B"), (changed.Decision.Action, Next(changed)));
    }

    [Fact]
    public void A_product_out_of_turn_and_an_unknown_one_are_pointed_out()
    {
        var twin = new Twin(Machines.Example("product-cycle"));
        var advice = twin.Send(Lot("still", 500), Lot("lemon", 500));

        Assert.Equal("cola", Next(advice));
        Assert.Contains("out-of-turn", advice.Codes());
        Assert.Contains("Did you mean lemon?", twin.Send(Lot("lemmon", 5)).Decision.Warnings.Single(each => each.Code == "unknown-product").Message);
    }

    [Fact]
    public void A_pm_just_before_the_lot_ends_is_not_asked_for_again() =>
        Assert.Equal(
            AdviceAction.Continue,
            new Twin(Machines.Reference("mill"))
                .Send(Pm, new ProductionReport { Product = "A", Count = 480 }, Pm, Lot("A", 20)).Decision.Action);

    [Fact]
    public void A_missed_pm_is_made_up_at_the_next_changeover()
    {
        var twin = new Twin(Machines.Reference("mill", "Maintenance:Preventive:Cost=300", "PriorStrength=1000"));
        var plan = (CyclePlan)twin.Send(Pm).Decision.Best!;
        var asked = Enumerable.Range(0, 7).Select(turn => plan.Lots[turn % 3])
            .Select(lot => (lot.PmAfter, twin.Send(Lot(lot.Name, lot.LotSize)).Decision.Action))
            .ToList();

        Assert.Single(plan.PmAfter);
        Assert.All(asked.TakeWhile(each => !each.PmAfter), each => Assert.Equal(AdviceAction.Continue, each.Action));
        Assert.All(asked.TakeLast(3), each => Assert.Equal(AdviceAction.PreventiveMaintenance, each.Action));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Streaming_counts_bring_advice_only_when_a_pm_is_overdue(bool startsWithPm)
    {
        var twin = new Twin(Machines.Reference("mill"));
        twin.Step(startsWithPm ? Pm : new Reconfigured());
        var advice = Enumerable.Range(0, 2000).Select(_ => twin.Step(new ProductionReport { Product = "A", Count = 1 }).Advice).OfType<Advice>().ToList();

        Assert.InRange(advice.Count, 1, 3);
        Assert.StartsWith("Stop for a PM, which is overdue", advice[^1].Decision.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_measured_rate_below_demand_and_scrap_reach_the_plan()
    {
        var twin = new Twin(Machines.Reference("mill", "PriorStrength=0"));
        twin.Send(Pm with { OperatingHours = 0 });
        var advice = twin.Send([.. Enumerable.Range(1, 3).Select(lot => Lot("A", 100) with { Defective = 20, OperatingHours = lot * 240 }), Lot("C", 0)]);
        var product = ((CycleEstimate)advice.Decision.Estimate).Products[0];

        Assert.Equal(10, product.ProductionRate, 1e-9);
        Assert.Contains("demand-above-capacity", advice.Codes());
        Near.Equal(((CyclePlan)advice.Decision.Best!).Lots[0].LotSize / 0.8, advice.Decision.NextLot!.Value, 1e-9);
    }

    [Fact]
    public void A_meter_that_follows_the_lot_end_counts_for_that_lot()
    {
        var twin = new Twin(Machines.Reference("mill", "PriorStrength=0"));
        (string Name, double Days)[] lots = [("A", 10), ("B", 5), ("C", 20)];
        double meter = 0;
        twin.Learn(new MeterReading { OperatingHours = meter });
        foreach (var (name, days) in Enumerable.Repeat(lots, 3).SelectMany(round => round))
        {
            twin.Learn(Lot(name, 500));
            twin.Learn(new MeterReading { OperatingHours = meter += 24 * days });
        }

        Assert.Equal([50, 100, 25], ((CycleEstimate)twin.Advise([]).Decision.Estimate).Products.Select(product => Math.Round(product.ProductionRate, 6)));
    }

    [Fact]
    public void Without_parameters_it_keeps_to_current_practice_and_then_learns_them()
    {
        var machine = Machines.Example("product-cycle", "Defects:Rate=", "Defects:DelayScale=");
        var advice = ClosedLoop.Run(new Twin(machine), SimulatedMachines.Create(Machines.Example("product-cycle").Options, seed: 3)).Take(300).ToList();

        Assert.Equal((null, 420000 / 12.0), (advice[0].Decision.Best, advice[0].Decision.NextLot));
        Near.Equal(0.35, ((CycleEstimate)advice[^1].Decision.Estimate).DefectRate!.Value, 0.15);
    }

    [Fact]
    public void Renaming_and_reordering_products_keeps_what_was_learned()
    {
        var twin = new Twin(Machines.Reference("mill"));
        twin.Send(Lot("A", 500) with { Defective = 50 });
        var edited = Twin.Load(Machines.Reference("mill", "Products:0:Name=D", "Products:1:Name=a"), twin.Save()).Advise([]);

        Assert.Equal("C", Next(edited));
        Assert.Equal([null, 0.1, null], ((CycleEstimate)edited.Decision.Estimate).Products.Select(product => product.DefectiveShare));
    }

    [Fact]
    public void The_defects_found_fade_with_the_failures_even_where_a_pm_is_what_places_those()
    {
        var twin = new Twin(Machines.Reference("mill"));
        twin.Learn(Pm);
        for (var round = 0; round < 3000; round++)
        {
            twin.Learn(Lot(null, 500));
            twin.Learn(Done(MaintenanceKind.Repair));
            twin.Learn(Pm with { DefectsFound = 1 });
        }

        var state = twin.State.Models.Values.OfType<CycleState>().Single();
        Near.Equal(state.Age.Log.Failures.Weight, state.Finds.Weight, 0.01);
    }

    private static ProductionReport Lot(string? product, double count) => new() { Product = product, Count = count, LotEnd = true };

    private static string Next(Advice advice) => (string)advice.Recommendation()["nextProduct"]!;
}
