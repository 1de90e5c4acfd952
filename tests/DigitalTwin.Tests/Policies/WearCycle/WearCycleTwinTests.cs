using System.Text.Json.Nodes;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.WearCycle;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation.Trials;
using DigitalTwin.Simulation.Wear;

namespace DigitalTwin.Tests.Policies.WearCycle;

/// <summary>The example makes covers, brackets and flanges in turn, at 80, 50 and 30 an hour, with wear factors of 0.5, 1 and 3.</summary>
public class WearCycleTwinTests
{
    private static readonly string[] NoFactors = ["Products:0:WearFactor=", "Products:2:WearFactor="];

    [Fact]
    public void The_first_advice_is_the_configured_plan()
    {
        var machine = Machines.Example("wear-cycle");
        var best = new WearCyclePolicy().Solve((WearCycleOptions)machine.Options).Best!;

        var advice = new Twin(machine).Step(new MaintenanceDone(MaintenanceKind.Replacement) { OperatingHours = 0 }).Advice!.Recommendation();

        Assert.Equal(("continue", "cover"), ((string?)advice["action"], (string?)advice["nextProduct"]));
        Assert.Equal(1, (double)advice["nextLot"]! / best.Products[0].LotSize, 0.005);
        Assert.Equal(best.Products[2].PmThreshold, (double)advice["products"]![2]!["pmThreshold"]!, 0.001);
        Assert.Equal(["cover", "bracket", "flange"], advice["plan"]!.AsArray().Select(step => (string?)step!["item"]));
    }

    [Fact]
    public void From_a_wrong_prior_and_no_factors_it_costs_what_the_truth_does()
    {
        var report = new CycleTrial(Machines.Example("wear-cycle"), new TrialSettings(PriorFactor: 2, Runs: 2, Lives: 60))
            .Run(cancellation: TestContext.Current.CancellationToken);

        Assert.InRange(report["wear-cycle"].Against[TrialReport.TruthKnown].Mean, -0.02, 0.02);
        Assert.InRange(report[TrialReport.Current].Against["wear-cycle"].Mean, 0.03, 0.2);
    }

    [Fact]
    public void Each_products_factor_and_rate_are_learned_and_a_reload_changes_nothing()
    {
        var truth = (WearCycleOptions)Machines.Example("wear-cycle", "Products:1:Rate=40").Options;
        var twin = new Twin(Machines.Example("wear-cycle", NoFactors));

        var last = ClosedLoop.Run(twin, new SimulatedRotation(truth, SimulatedRotation.TruthOf(truth), seed: 1)).ElementAt(120);

        double Learned(int product, string field) => (double)last.Estimate()["products"]![product]![field]!;
        Assert.Equal(6, Learned(2, "wearFactor") / Learned(0, "wearFactor"), 1.5);
        Assert.Equal([80, 41, 30], Enumerable.Range(0, 3).Select(product => Math.Round(Learned(product, "rate"))));
        Assert.Equal(twin.Advise([]).Decision.Details, Twin.Load(twin.Machine, twin.Save()).Advise([]).Decision.Details);
        Assert.Equal(last.Decision.Details, twin.Advise([]).Decision.Details);
    }

    [Theory]
    [InlineData(true, true, "reading")]
    [InlineData(false, true, "reading")]
    [InlineData(true, false, "reading")]
    [InlineData(false, false, "lot")]
    public void The_rotation_goes_on_from_the_lot_that_was_made(bool isReportedFirst, bool namesProduct, string trigger)
    {
        var cell = new Cell($"Inspection:Trigger={trigger}") { IsReportedFirst = isReportedFirst, NamesProduct = namesProduct };

        string[] made = namesProduct ? ["cover", "flange", "cover", "bracket"] : ["cover", "bracket", "flange", "cover"];
        var next = made.Select((product, lot) => (string?)cell.Make(product, hours: 4, wear: 0.02 * (lot + 1))["nextProduct"]).ToList();

        Assert.Equal(namesProduct ? ["bracket", "cover", "bracket", "flange"] : ["bracket", "flange", "cover", "bracket"], next);
    }

    [Fact]
    public void Another_product_or_quantity_is_advised_on_as_announced()
    {
        var cell = new Cell();
        cell.Make("cover", hours: 20, wear: 0.04);
        cell.Make("bracket", hours: 17, wear: 0.1);
        var planned = cell.Make("flange", hours: 11, wear: 0.22);

        var hard = cell.Send(new ProductionReport { NextProduct = "Flange", NextQuantity = 200 });
        var small = cell.Send(new ProductionReport { NextProduct = "flange", NextQuantity = 20 });
        var after = cell.Make("flange", hours: 0.67, wear: 0.227);

        Assert.Equal(["continue", "preventive-maintenance", "continue"], new[] { planned, hard, small }.Select(advice => (string?)advice["action"]));
        Assert.Equal(("flange", 200), ((string?)hard["nextProduct"], (double)hard["nextLot"]!));
        Assert.Contains("before the order of 200 flange", (string?)hard["reason"]);
        Assert.Equal((double)hard["pmThreshold"]!, (double)hard["products"]![2]!["pmThreshold"]!);
        Assert.StartsWith("Make a lot of", (string?)after["reason"]);
        Assert.Equal("cover", (string?)after["nextProduct"]);
    }

    [Fact]
    public void An_order_holds_through_its_counts_and_one_too_long_gets_a_PM_and_a_warning()
    {
        var cell = new Cell();
        cell.Make("cover", hours: 20, wear: 0.04);
        cell.Send(new ProductionReport { NextQuantity = 300 });
        cell.Send(new ProductionReport { NextProduct = "flange" });

        var during = cell.Make("flange", hours: 2, wear: 0.06, endsLot: false);
        cell.Make("flange", hours: 8, wear: 0.15);
        var endless = cell.Send(new ProductionReport { NextProduct = "flange", NextQuantity = 3000 });

        Assert.Equal(("flange", 240), ((string?)during["nextProduct"], Math.Round((double)during["nextLot"]!)));
        Assert.Equal(("preventive-maintenance", "order-too-long"), ((string?)endless["action"], (string?)endless["warnings"]![0]!["code"]));
        Assert.True((double)endless["costOfWaiting"]! > 0);
    }

    [Fact]
    public void Another_product_that_starts_is_advised_on_at_once_and_a_new_order_of_products_is_followed()
    {
        var cell = new Cell();
        cell.Make("cover", hours: 20, wear: 0.04);

        var reordered = Twin.Load(Machines.Example("wear-cycle", "Products:1:Name=flange", "Products:2:Name=bracket"), cell.Twin.Save());
        var started = cell.Send(new ProductionReport { Product = "flange" });

        Assert.Equal("flange", (string?)reordered.Advise([]).Recommendation()["nextProduct"]);
        Assert.Equal("flange", (string?)started["nextProduct"]);
    }

    [Fact]
    public void Failures_short_of_the_level_lower_every_threshold()
    {
        var cell = new Cell();
        for (var life = 0; life < 4; life++)
        {
            cell.Make("cover", hours: 20, wear: 0.04);
            cell.Make("bracket", hours: 20, wear: 0.11);
            cell.Make("flange", hours: 6, wear: 0.18 + 0.002 * life);
            cell.Send(new MaintenanceDone(MaintenanceKind.Corrective));
        }

        Assert.All(cell.Advice["products"]!.AsArray(), lot => Assert.InRange((double)lot!["pmThreshold"]!, 0, 0.15));
    }

    [Fact]
    public void With_nothing_known_it_advises_todays_cycle_and_an_unknown_product_is_refused_by_name()
    {
        var cell = new Cell("Wear:ShapeRate=", "Wear:Scale=");

        Assert.Equal((22 * 48, 0.2), ((double)cell.Advice["nextLot"]!, (double)cell.Advice["pmThreshold"]!));
        Assert.Equal("'flang' is not a product of this machine. Did you mean flange?", cell.Twin.Refuse(new ProductionReport { Product = "flang" }));
        Assert.NotNull(cell.Twin.Refuse(new ProductionReport { NextProduct = "lid" }));
    }

    private sealed class Cell
    {
        private double _hours;

        public Cell(params string[] changes)
        {
            Twin = new Twin(Machines.Example("wear-cycle", changes));
            Send(new MaintenanceDone(MaintenanceKind.Replacement));
        }

        public Twin Twin { get; }

        public bool IsReportedFirst { get; init; } = true;

        public bool NamesProduct { get; init; } = true;

        public JsonObject Advice { get; private set; } = [];

        public JsonObject Send(PlantEvent happened) =>
            Advice = Twin.Step(happened with { OperatingHours = _hours, Received = WearStream.Start.AddHours(_hours) }).Advice?.Recommendation() ?? Advice;

        public JsonObject Make(string product, double hours, double wear, bool endsLot = true)
        {
            _hours += hours;
            var rate = ((WearCycleOptions)Twin.Machine.Options).Products.Single(each => each.Name == product).Rate;
            PlantEvent[] events =
                [new ProductionReport { Count = rate * hours, Product = NamesProduct ? product : null, LotEnd = endsLot }, new WearReading(wear)];
            return (IsReportedFirst ? events : [events[1], events[0]]).Select(Send).ToList()[^1];
        }
    }
}
