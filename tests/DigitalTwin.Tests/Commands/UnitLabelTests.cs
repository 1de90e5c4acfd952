using System.Text.Json.Nodes;
using DigitalTwin.Tests.Contract;

namespace DigitalTwin.Tests.Commands;

public class UnitLabelTests
{
    [Theory]
    [InlineData("solve", "PM threshold (µm)", "Cost rate (CHF)", "Cost breakdown (CHF)", "Lot size  ")]
    [InlineData("solve --vary Maintenance:Corrective:Cost=400,90000 --plot FILE", "Best cost (CHF)", "PM threshold (µm) 0.", ">Cost (CHF)<")]
    [InlineData("simulate --runs 2 --lives 4 --report FILE", "│ Cost per hour (CHF)", ">Cost per hour (CHF)</text>")]
    [InlineData("backtest HISTORY --details --report FILE", "│ Wear (µm)", "Estimated cost per hour (CHF)", "Cost of waiting (CHF)", "m)</text>")]
    public async Task Wear_and_costs_are_shown_in_the_plants_units(string line, params string[] shown)
    {
        using var folder = new TemporaryFolder();
        var settings = Schemas.Read("appsettings.json");
        settings["Plant"] = new JsonObject { ["Currency"] = "CHF" };
        settings["Machines"]!["lathe-1"]!["Wear"] = new JsonObject { ["Unit"] = "µm" };
        var file = folder.Write(line.Contains("--plot", StringComparison.Ordinal) ? "chart.svg" : "report.html", "");
        var arguments = line.Split(' ')
            .Select(word => word switch { "FILE" => file, "HISTORY" => Repository.File("examples/backtest/inserts.csv"), _ => word });

        var result = await Cli.RunAsync([.. arguments, "--config", folder.Write("appsettings.json", settings.ToJsonString())]);

        Assert.All(shown, text => Assert.Contains(text, result.Error + result.Output + File.ReadAllText(file)));
    }
}
