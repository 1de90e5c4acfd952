using DigitalTwin.Core;
using DigitalTwin.Core.Policies.ComponentAge;
using DigitalTwin.Testing.Oracles;
using DigitalTwin.Tests.Policies.Ageing;

namespace DigitalTwin.Tests.Policies.ComponentAge;

public class FrontSearchTests
{
    [Fact]
    public void All_76_points_of_the_reference_front_are_reproduced()
    {
        var (solution, expected) = (Machines.Reference("injector").Solve<AgePlan>(), Reference.Expected("injector"));

        Assert.Equal(76, solution.Front!.Count);
        var plans = solution.Front.Append(solution.Current!);
        foreach (var (point, figures) in plans.Zip(expected["front"]!.AsArray().Append(expected["current"])))
        {
            Near.Equal(figures.Number("totalCost"), point.TotalCost, 1e-6);
            Near.Equal(figures.Number("profit"), point.Profit, 1e-8);
        }

        Assert.Equal(
            expected["front"]!.AsArray().SelectMany(point => point!["choice"]!.AsArray()).Select(choice => ((double)choice![0]!, (int)choice[1]!)),
            solution.Front.SelectMany(point => point.Components).Select(plan => (plan.CriticalAge, plan.Intervals)));
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void Random_machines_agree_with_trying_every_plan()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var components = 1 + seed % 4;
            var machine = RandomAgeingMachines.Components(seed, components, ages: components == 4 ? 7 : 13);
            var front = FrontSearch.Run(new AgeCostModel(machine));

            Assert.True(front.IsExact);
            Assert.Equal(
                new PlainComponentModel(machine).Front(),
                front.Points.Select(point => (Cost: point.TotalCost, point.Profit)),
                (one, other) => Math.Abs(one.Item1 / other.Item1 - 1) < 1e-6 && Math.Abs(one.Item2 / other.Item2 - 1) < 1e-7);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_thinned_front_says_so_and_is_close_to_the_exact_one(int seed)
    {
        var machine = RandomAgeingMachines.Components(seed, components: 5, ages: 40);
        var (exact, thinned) = (FrontSearch.Run(new AgeCostModel(machine)), FrontSearch.Run(new AgeCostModel(machine), budget: 0));
        var (best, found) = (FrontChoice.From(exact, machine), FrontChoice.From(thinned, machine));

        Assert.True(exact.IsExact);
        Assert.Contains(FrontChoice.Warnings(thinned, found, machine), warning => warning.Code == "search-not-exact");
        Near.Equal(best.Profit - best.TotalCost, found.Profit - found.TotalCost, 1e-5);
        Assert.All(
            exact.Points,
            point => Assert.Contains(
                thinned.Points, near => near.TotalCost <= point.TotalCost * 1.005 && near.Profit >= point.Profit * 0.9995));
    }

    [Theory]
    [InlineData("Choose=lowest-cost", 118362.43)]
    [InlineData("Choose=highest-profit", 131950.43)]
    [InlineData("Choose=profit-less-cost", 125550.01)]
    [InlineData("Budget=119000", 118928.62)]
    [InlineData("Costs:Margin=", 118362.43)]
    public void The_planner_picks_the_rule(string change, double cost) =>
        Assert.Equal(cost, Machines.Reference("injector", change).Solve<AgePlan>().Best!.TotalCost, 0.05);

    [Theory]
    [InlineData("hazard-not-rising", "Components:0:Shape=0.8")]
    [InlineData("at-max-age", "MaxAge=240")]
    [InlineData("at-min-age", "AgeStep=480")]
    [InlineData("at-max-intervals", "Components:0:PmEffectiveness=1", "Components:0:ReplacementCost=500")]
    [InlineData("budget-unreachable", "Budget=1000")]
    [InlineData("no-failure-parameters", "Components:1:Shape=", "Components:1:Scale=")]
    public void A_doubtful_plan_is_explained(string code, params string[] changes) =>
        Assert.Contains(code, Machines.Reference("injector", changes).Solve().Codes());

    [Fact]
    public async Task A_component_that_does_not_age_is_only_repaired()
    {
        var solved = (await Cli.RunAsync("solve", "--json", "--config", Repository.Fixture("histories/no-optimal-age.json"))).Json["m"]!;

        Assert.Equal("Repair only: maintaining seal by age does not pay.", (string?)solved["summary"]);
        Assert.Equal("hazard-not-rising", (string?)Assert.Single(solved["warnings"]!.AsArray())!["code"]);
    }

    [Theory]
    [InlineData("MaxAge=10", "MaxAge: must be at least AgeStep")]
    [InlineData("AgeStep=0.001", "AgeStep: must be at least 1.25")]
    [InlineData("Current:Components:0:Name=electrik", "Did you mean electric?")]
    [InlineData("Components:0:SpeedLoss=100", "No plan lets this machine make anything")]
    public void An_impossible_machine_is_refused(string change, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Machines.Reference("injector", change).Solve()).Message, StringComparison.Ordinal);
}
