using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Delays;
using DigitalTwin.Core.Policies.ProductCycle;
using DigitalTwin.Testing.Oracles;
using DigitalTwin.Tests.Policies.Ageing;

namespace DigitalTwin.Tests.Policies.ProductCycle;

public class CycleSearchTests
{
    [Fact]
    public void The_reference_mill_is_reproduced()
    {
        var (solution, expected) = (Machines.Reference("mill").Solve<CyclePlan>(), Reference.Expected("mill"));
        var best = solution.Best!;

        Assert.Equal((int)expected["best"]!["cycles"]!, best.Cycles);
        Assert.Equal(expected["best"]!["pmAfter"]!.AsArray().Select(name => (string)name!), best.PmAfter);
        Near.Equal(expected["best"].Number("totalCost"), best.TotalCost, 1e-6);
        Near.Equal(expected["current"].Number("totalCost"), solution.Current!.TotalCost, 1e-6);
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void Random_machines_agree_with_trying_every_plan()
    {
        var partialSets = 0;
        for (var seed = 0; seed < 60; seed++)
        {
            var machine = RandomAgeingMachines.Cycle(seed, products: 1 + seed % 5) with { MaxCycles = 80 };
            var best = machine.Solve().Best!;

            Near.Equal(new PlainCycleModel(machine).Cheapest(80), best.TotalCost, 1e-7);
            partialSets += best.PmAfter.Count > 1 && best.PmAfter.Count < best.Lots.Count ? 1 : 0;
        }

        Assert.True(partialSets >= 3, "Some machines must need a set of PMs that the paper does not try.");
    }

    [Fact]
    public void No_plan_costs_less_than_its_bounds()
    {
        var random = new Random(1);
        for (var seed = 0; seed < 3000; seed++)
        {
            var model = Problem(RandomAgeingMachines.Cycle(seed, products: 6));
            var (cycles, set) = (random.Next(1, 90), random.Next(1, 64));
            var cost = new PlainCycleModel(model.Machine).Cost(cycles, set) * (1 + 1e-9);

            Assert.True(
                double.IsInfinity(cost)
                    || (CycleLowerBounds.At(model, cycles, int.PopCount(set)) <= cost && CycleLowerBounds.From(model, cycles) <= cost),
                $"Seed {seed}");
        }
    }

    [Fact]
    public void Twenty_products_are_searched_in_full_and_a_search_cut_short_says_how_far_off_it_may_be()
    {
        var model = Problem(RandomAgeingMachines.Cycle(5, products: 20));
        var (best, gap) = CycleSearch.Run(model);
        var (hurried, hurriedGap) = CycleSearch.Run(model, budget: 1);

        Assert.Equal(0, gap);
        Assert.InRange(best.TotalCost, hurried.TotalCost * (1 - hurriedGap), hurried.TotalCost);
        Assert.Contains(CycleWarnings.For(model, hurried, hurriedGap), warning => warning.Code == "search-not-exact");
    }

    [Theory]
    [InlineData("demand-above-capacity", "Products:0:TotalDemand=9000")]
    [InlineData("no-room-for-setups", "Setup:Duration=9", "Current:Cycles=2")]
    [InlineData("shortage", "ShortageCost=0.01")]
    [InlineData("pm-does-not-pay", "Defects:DelayScale=0.01")]
    [InlineData("pm-does-not-pay", "Defects:Rate=0")]
    [InlineData("at-max-cycles", "MaxCycles=5")]
    [InlineData("no-defect-parameters", "Defects:Rate=")]
    public void A_doubtful_plan_is_explained(string code, params string[] changes) =>
        Assert.Contains(code, Machines.Reference("mill", changes).Solve().Codes());

    [Theory]
    [InlineData("Setup:Duration=140", "Setup:Duration: leaves no room")]
    [InlineData("Products:1:Rate=20", "Products:1:Rate: is 20, below the product's demand of 25 per day")]
    [InlineData("Products:2:Name=a", "Products:2:Name: 'a' is the name of an earlier product")]
    [InlineData("Current:PmAfter:0=CC", "Current:PmAfter:0: 'CC' is not a product")]
    [InlineData("Current:Cycles=500", "Current:Cycles: leaves no room")]
    public void An_impossible_machine_is_refused_by_key(string change, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Machines.Reference("mill", change)).Message, StringComparison.Ordinal);

    private static CycleCostModel Problem(ProductCycleOptions machine) =>
        new(machine, new DelayTime(machine.Defects.Rate!.Value, machine.Defects.DelayShape, machine.Defects.DelayScale!.Value));
}
