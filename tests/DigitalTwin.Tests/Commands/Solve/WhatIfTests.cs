using System.Text.Json.Nodes;
using System.Xml.Linq;
using DigitalTwin.Core;
using DigitalTwin.Core.Policies;
using DigitalTwin.Tests.Policies.Ageing;

namespace DigitalTwin.Tests.Commands.Solve;

public class WhatIfTests
{
    public static TheoryData<string> Policies => [.. PolicyCatalog.All.Select(policy => policy.Name)];

    [Theory]
    [InlineData("lathe", "Maintenance:Corrective:Cost", "300,1100")]
    [InlineData("lathe", "Maintenance:MaxFailureProbability", "0.05")]
    [InlineData("lathe-adaptive", "Wear:Scale", "1")]
    [InlineData("mill", "Products:1:TotalDemand", "2000,12000")]
    [InlineData("press", "Demand:StdDev", "0,3")]
    [InlineData("press", "Demand:Mean:3", "12")]
    [InlineData("injector", "Choose", "lowest-cost")]
    public async Task A_variation_is_a_separate_solve(string id, string key, string values)
    {
        var variations = (await SolveAsync(id, "--vary", $"{key}={values}"))["variations"]!.AsArray();

        Assert.Equal(values.Split(',').Select(value => $"{key} {value}"), variations.Select(each => $"{each!["key"]} {each["value"]}"));
        Assert.All(variations, each =>
            Assert.True(JsonNode.DeepEquals(Json.Merge(Machines.Reference(id, $"{key}={each!["value"]}").Solve().Best), each["best"])));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public async Task Every_policy_can_cost_its_own_plan_on_another_machine(string policy)
    {
        var solved = await Cli.RunAsync("solve", "--json", "--config", Repository.File($"examples/{policy}.json"), "--vary", "PriorStrength=7");

        var same = solved.Json.AsObject().Single().Value!["variations"]![0];

        Near.Equal(same.Number("cost"), same.Number("keptCost"), 1e-4);
        Assert.Equal("the same", (string)same!["planChange"]!);
    }

    [Theory]
    [InlineData("lathe", 550, "costRate")]
    [InlineData("lathe-adaptive", 550, "costRate")]
    [InlineData("mill", 500, "totalCost")]
    [InlineData("press", 3000, "totalCost")]
    public async Task A_kept_plan_pays_the_dearer_failures_that_it_already_had(string id, double cost, string total)
    {
        var solved = await SolveAsync(id, "--vary", $"Maintenance:Corrective:Cost={5 * cost}");
        var (best, dearer) = (solved["best"]!, solved["variations"]![0]!);

        Near.Equal(best.Number(total) + 4 * best["costBreakdown"].Number("corrective"), dearer.Number("keptCost"), 1e-3);
        Near.Equal(dearer.Number("keptCost") - dearer["best"].Number(total), dearer.Number("regret"), 1e-9);
        Assert.True(dearer.Number("regret") > 0);
    }

    [Fact]
    public async Task The_loss_of_a_plan_chosen_for_profit_counts_the_profit()
    {
        var solved = await SolveAsync("injector", "--vary", "components: Electric :scale=1000");
        var kept = Machines.Reference(
            "injector",
            [
                "Components:0:Scale=1000",
                .. solved["best"]!["components"]!.AsArray().SelectMany((plan, index) =>
                    new[] { $"Current:Components:{index}:CriticalAge={plan!["criticalAge"]}", $"Current:Components:{index}:Intervals={plan["intervals"]}" }),
            ]).Solve<Core.Policies.ComponentAge.AgePlan>();

        Near.Equal(kept.Best!.Profit - kept.Best.TotalCost - (kept.Current!.Profit - kept.Current.TotalCost), solved["variations"]![0].Number("regret"), 1e-6);
    }

    [Fact]
    public async Task Sensitivity_moves_each_input_both_ways_and_puts_the_costliest_mistake_first()
    {
        var inputs = (await SolveAsync("press", "--sensitivity", "--step", "20"))["sensitivity"]!.AsArray().ToDictionary(each => (string)each!["key"]!);

        Assert.Equal("Demand:Mean", inputs.Keys.First());
        (double, double) Tried(string key) => (inputs[key]!["low"].Number("value"), inputs[key]!["high"].Number("value"));
        Assert.Equal((2400, 3600), Tried("Maintenance:Corrective:Cost"));
        Assert.Equal((0.88, 0.92), Tried("Demand:ServiceLevel"));
        Near.Equal(Machines.Reference("press", "Failures:Shape=3.6").Solve().Best!.Cost, inputs["Failures:Shape"]!["high"].Number("cost"), 1e-12);
        Assert.Equal("The plan would break a limit.", (string)inputs["Demand:StdDev"]!["high"]!["note"]!);
        Assert.DoesNotContain(inputs.Keys, key => key.StartsWith("Current", StringComparison.Ordinal) || key == "Period");
    }

    [Fact]
    public async Task Keys_of_a_type_are_varied_and_names_stay_text_in_tables_and_charts()
    {
        using var folder = new TemporaryFolder();
        var mill = JsonNode.Parse(File.ReadAllText(Reference.Plant))!["Machines"]!["mill"]!.DeepClone();
        mill["Products"]![1]!["Name"] = "<b>[red]&";
        var plant = new JsonObject { ["Types"] = new JsonObject { ["mill"] = mill }, ["Machines"] = JsonNode.Parse("""{ "m": { "Type": "mill" } }""") };

        var result = await Cli.RunAsync(
            "solve", "--config", folder.Write("plant.json", plant.ToJsonString()), "--sensitivity", "--vary", "Machines:m:Setup:Cost=25,400", "--plot",
            folder.File("chart.svg"));

        Assert.Matches(@"25 +│ 6,503 +│ none +│ the same", result.Output);
        Assert.Contains("Products:<b>[red]&:Rate", result.Output);
        Assert.Contains(XDocument.Load(folder.File("chart.svg")).Descendants(), element => element.Value == "Products:<b>[red]&:Rate");
    }

    [Fact]
    public async Task A_machine_without_the_key_says_so_and_the_others_are_varied()
    {
        var solved = (await Cli.RunAsync("solve", "--json", "--config", Reference.Plant, "--vary", "Setup:Cost=50")).Json;

        Assert.Equal((1, 0), (solved["mill"]!["variations"]!.AsArray().Count, solved["press"]!["variations"]!.AsArray().Count));
        Assert.Equal("not-varied", (string)solved["press"]!["warnings"]![0]!["code"]!);
    }

    [Theory]
    [InlineData("--vary Setup:Cost", "needs a key and its values")]
    [InlineData("--vary Setup:Cost=1,,2", "one of its values is empty")]
    [InlineData("--vary Setup:Cost=1,000,2,000", "no thousands separator")]
    [InlineData("--vary Setup:Cost=0,5;1,5", "a number with a decimal point")]
    [InlineData("--vary Setup:Cots=1", "Did you mean Cost?")]
    [InlineData("--vary Products:D:Rate=1", "'D' is not an entry of Products")]
    [InlineData("--vary Setup=1", "must be a section")]
    [InlineData("--vary Setup:Cost=-1", "Setup:Cost: must be at least 0")]
    [InlineData("--vary Products:A:Rate=1", "below the product's demand")]
    [InlineData("--sensitivity --step 0.2", "must be a percentage")]
    [InlineData("--step 10", "--step is for --sensitivity")]
    [InlineData("--plot chart.svg", "neither is given")]
    public async Task A_question_that_cannot_be_answered_ends_with_2_and_its_cause(string line, string cause)
    {
        var result = await Cli.RunAsync(["solve", "--config", Reference.Plant, "--machine", "mill", .. line.Split(' ')]);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, result.Error);
    }

    private static async Task<JsonNode> SolveAsync(string id, params string[] flags) =>
        (await Cli.RunAsync(["solve", "--json", "--config", Reference.Plant, "--machine", id, .. flags])).Json[id]!;
}
