using System.Text.Json.Nodes;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins;
using DigitalTwin.Testing.Wear;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Tests.Policies.Wear;

/// <summary>Advice under products, conditions, onsets and early failures. The machine fails at 80, and wears by 0.4 an hour.</summary>
public class RealWearTests
{
    private const string Pm = "preventive-maintenance";

    [Theory]
    [InlineData("wear-threshold", 1)]
    [InlineData("wear-adaptive", 1)]
    [InlineData("wear-threshold", -1)]
    public void Five_failures_near_50_bring_the_threshold_under_47_with_a_warning(string policy, int direction)
    {
        var mill = new Mill(policy, $"Wear:FailureLevel={direction * 80}") { Direction = direction };
        foreach (var level in new[] { 50, 51, 49, 50.5, 49.5 })
        {
            mill.RunTo(level);
            mill.Send(new MaintenanceDone(MaintenanceKind.Corrective));
        }

        var advice = mill.RunTo(47);

        Assert.Equal((Pm, direction * 80), ((string?)advice["action"], (double)advice["failureLevel"]!));
        Assert.InRange(direction * (double)advice["pmThreshold"]!, 30, 47);
        Assert.Contains("5 lives have failed at a wear of about", Warning(advice, "failure-level-lowered"));
        Assert.InRange((double)advice["failureRisk"]!, 0.05, 1);
    }

    [Fact]
    public void Breakdowns_at_any_wear_leave_the_threshold_and_raise_the_forecast_cost()
    {
        var (broken, sound) = (new Mill(), new Mill());
        foreach (var level in new[] { 66, 12, 66, 45, 66, 27, 66 })
        {
            foreach (var mill in new[] { broken, sound })
            {
                mill.RunTo(level);
                mill.Send(new MaintenanceDone(level < 66 && mill == broken ? MaintenanceKind.Corrective : MaintenanceKind.Preventive));
            }
        }

        Assert.Equal((double)sound.Advice["pmThreshold"]!, (double)broken.Advice["pmThreshold"]!);
        Assert.Contains("3 failures", Warning(broken.Advice, "failures-unrelated"));
        Assert.True(broken.Last!.Decision.Forecast!.Cost.Mean > 1.5 * sound.Last!.Decision.Forecast!.Cost.Mean);
    }

    [Theory]
    [InlineData("wear-threshold", true, true)]
    [InlineData("wear-adaptive", true, true)]
    [InlineData("wear-threshold", false, true)]
    [InlineData("wear-threshold", true, false)]
    [InlineData("wear-threshold", false, false)]
    public void Near_the_end_of_a_life_a_hard_order_gets_a_PM_first_and_a_soft_one_does_not(string policy, bool isReportedFirst, bool hasMeter)
    {
        var mill = new Mill(policy) { IsReportedFirst = isReportedFirst, DoReportsHaveMeter = hasMeter };
        mill.Send(new MaintenanceDone(MaintenanceKind.Replacement));
        for (var life = 0; life < 5; life++)
        {
            mill.RunTo(60, "brass", "steel");
            mill.Send(new MaintenanceDone(MaintenanceKind.Preventive));
        }

        mill.RunTo(58, "brass", "steel");
        var hard = mill.Send(new ProductionReport { NextProduct = "steel", NextQuantity = 200 });
        var soft = mill.Send(new ProductionReport { NextProduct = "brass", NextQuantity = 200 });

        Assert.Equal((Pm, "continue"), ((string?)hard["action"], (string?)soft["action"]));
        Assert.True((double)hard["failureRisk"]! > 0.3 && (double)soft["failureRisk"]! < 0.01);
        Assert.Contains("the order of 200 steel", (string?)hard["reason"]);
        Assert.Equal(("brass", 200), ((string?)soft["nextProduct"], (double)soft["nextQuantity"]!));
        Assert.Equal(3, (double)mill.Last!.Estimate()["effects"]![0]!["factor"]!, 0.5);
    }

    [Fact]
    public void An_order_ends_with_its_lot_and_is_not_news_when_a_polled_tag_repeats_it()
    {
        var mill = new Mill();
        mill.RunTo(20, "brass");
        var order = new ProductionReport { NextProduct = "brass", NextQuantity = 5000 };

        var first = mill.Send(order);
        var epoch = (long)mill.Send(order)["epoch"]!;
        var after = mill.RunTo(21, "brass");

        Assert.Contains("Split the order", Warning(first, "order-too-long"));
        Assert.Equal(((long)first["epoch"]!, null), (epoch, after["nextProduct"]));
    }

    [Fact]
    public void A_product_that_has_never_run_is_riskier_than_the_usual_one()
    {
        var mill = new Mill();
        mill.RunTo(60, "brass");

        double Risk(string product) => (double)mill.Send(new ProductionReport { NextProduct = product, NextQuantity = 200 })["failureRisk"]!;

        Assert.True(Risk("titanium") > 3 * Risk("brass"));
    }

    [Fact]
    public void A_change_of_conditions_brings_advice_at_once_and_survives_a_reload()
    {
        var mill = new Mill("wear-threshold", "Wear:Conditions:0=material");
        JsonObject Cut(string material) => mill.Send(new ConditionsReport([new("Material", Text: material), new("gateway", Text: "ignored")]));
        foreach (var material in new[] { "brass", "steel", "brass", "steel", "brass" })
        {
            mill.Send(new MaintenanceDone(MaintenanceKind.Preventive));
            Cut(mill.Material = material);
            mill.RunTo(40);
        }

        var (before, after) = (mill.Advice, Cut("steel"));

        Assert.Equal(3, (double)before["remainingLife"]!["p50"]! / (double)after["remainingLife"]!["p50"]!, 0.6);
        Assert.Equal(mill.Twin.Advise([]).Decision.Details, Twin.Load(mill.Twin.Machine, mill.Twin.Save()).Advise([]).Decision.Details);
        Assert.Contains("Did you mean", mill.Twin.Refuse(new ConditionsReport([new("materail", Text: "steel")])));
        Assert.Contains("no Wear:Conditions", new Mill().Twin.Refuse(new ConditionsReport([new("speed", 1)])));
    }

    [Fact]
    public void A_longer_order_never_has_a_much_higher_threshold()
    {
        var mill = new Mill();
        mill.RunTo(30);

        var thresholds = Enumerable.Range(0, 12)
            .Select(step => (double)mill.Send(new ProductionReport { NextQuantity = 200 * Math.Pow(1.4, step) })["pmThreshold"]!)
            .ToList();

        Assert.All(thresholds.Zip(thresholds.Skip(1)), pair => Assert.True(pair.Second < pair.First + 8, $"{pair}"));
        Assert.Equal(Pm, (string?)mill.Advice["action"]);
    }

    [Fact]
    public void A_stop_keeps_a_due_PM_and_a_fault_value_is_ignored_each_with_a_warning()
    {
        var mill = new Mill("wear-threshold", "Wear:Conditions:0=speed", "Wear:Conditions:1=feed");
        JsonObject Turn(double speed) => mill.Send(new ConditionsReport([new("speed", speed)]));
        foreach (var speed in new[] { 100, 200, 100, 200 })
        {
            mill.Send(new MaintenanceDone(MaintenanceKind.Preventive));
            (mill.Material, _) = (speed == 200 ? "steel" : null, Turn(speed));
            mill.RunTo(66);
        }

        var (due, wild, stopped) = (mill.Advice, Turn(65535), Turn(0));

        Assert.All([due, wild, stopped], advice => Assert.Equal(Pm, (string?)advice["action"]));
        Assert.Equal((double)due["failureRisk"]!, (double)wild["failureRisk"]!);
        Assert.Contains("65,535", Warning(wild, "condition-ignored"));
        Assert.Contains("100 to 200", Warning(stopped, "condition-unseen"));
        Assert.Contains("feed", Warning(stopped, "condition-missing"));
    }

    [Theory]
    [InlineData("wear-threshold")]
    [InlineData("wear-adaptive")]
    public void Advice_to_maintain_stands_through_noise_and_its_threshold_goes_with_it(string policy)
    {
        var (mill, random) = (new Mill(policy), new Random(1));

        // Wear of 0.4 an hour, read with a noise of 3 every hour, and every 12 minutes near the threshold.
        var ages = Enumerable.Range(1, 150).Select(hour => (double)hour).Concat(Enumerable.Range(1, 200).Select(step => 150 + 0.2 * step));
        var later = ages.Select(age => mill.Read(0.4 * age + Normal.Sample(random, 0, 3), hours: age <= 150 ? 1 : 0.2))
            .SkipWhile(advice => (string?)advice["action"] != Pm)
            .ToList();

        Assert.All(later, advice => Assert.True((string?)advice["action"] == Pm && (double)advice["wear"]! >= (double)advice["pmThreshold"]!));
        Assert.Contains(later, advice => ((string)advice["reason"]!).Contains("it was due earlier", StringComparison.Ordinal));
        Assert.Equal("continue", (string?)mill.Send(new MaintenanceDone(MaintenanceKind.Preventive))["action"]);
    }

    [Theory]
    [InlineData("products", 131, new[] { 69, 62.4 })]
    [InlineData("sudden-onset", 195, new[] { 27.4 })]
    [InlineData("level", 160, new[] { 36.2 })]
    public void In_closed_loop_the_cost_is_near_that_of_the_best_plan_for_the_truth(string plant, double lot, double[] thresholds)
    {
        // The plans are those that the wear-plants benchmark finds. It runs more machines, and one failure here is worth about 2%.
        var excess = AwkwardPlants.Excess(AwkwardPlants.All[plant], (lot, thresholds), AwkwardPlants.Configured(), seeds: [0, 1]);

        Assert.InRange(excess, -0.1, 0.05);
    }

    private static string? Warning(JsonObject advice, string code) =>
        (string?)advice["warnings"]!.AsArray().Single(warning => (string?)warning!["code"] == code)!["message"];

    /// <summary>Wears steadily, and three times as fast on steel.</summary>
    private sealed class Mill(string policy = "wear-threshold", params string[] changes)
    {
        private readonly Random _random = new(1);
        private double _hours;
        private int _lots;

        public Twin Twin { get; } = new(AwkwardPlants.Configured(policy, changes));

        public int Direction { get; init; } = 1;

        public bool IsReportedFirst { get; init; } = true;

        public bool DoReportsHaveMeter { get; init; } = true;

        public string? Material { get; set; }

        public double Wear { get; private set; }

        public Advice? Last { get; private set; }

        public JsonObject Advice => Last!.Recommendation();

        public JsonObject Send(PlantEvent happened)
        {
            Wear = happened is MaintenanceDone ? 0 : Wear;
            var meter = happened is ProductionReport && !DoReportsHaveMeter ? default(double?) : _hours;
            Last = Twin.Step(happened with { OperatingHours = meter, Received = WearStream.Start.AddHours(_hours) }).Advice ?? Last;
            return Last?.Recommendation() ?? [];
        }

        public JsonObject Read(double value, double hours)
        {
            _hours += hours;
            return Send(new WearReading(Direction * value));
        }

        /// <summary>Makes lots of the products in turn. The last is cut short at the level.</summary>
        public JsonObject RunTo(double level, params string[] products)
        {
            while (Wear < level)
            {
                var product = products.Length > 0 ? products[_lots++ % products.Length] : null;
                var rate = ((product ?? Material) == "steel" ? 1.2 : 0.4) * (0.7 + 0.6 * _random.NextDouble());
                var hours = Math.Min(8, (level - Wear) / rate);
                (Wear, _hours) = (hours < 8 ? level : Wear + rate * hours, _hours + hours);
                PlantEvent[] events = [new ProductionReport { Count = 10 * hours, Product = product, LotEnd = true }, new WearReading(Direction * Wear)];
                Array.ForEach(IsReportedFirst ? events : [events[1], events[0]], happened => Send(happened));
            }

            return Advice;
        }
    }
}
