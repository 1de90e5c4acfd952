using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace DigitalTwin.Tests.Commands.Fit;

public sealed class FitHazardCommandTests : IDisposable
{
    private const string Lives = "time,failed\n24,1\n48,1\n48,1\n96,0\n";
    private const string Repairs = "unit,time,event\na,48,failure\na,48,pm\na,72,failure\na,120,end\nb,96,failure\nb,96,end\n";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("life", "bearing_cage", 2.035319, 11792.18, -76.436896)]
    [InlineData("life", "ball_bearing", 2.101847, 81.87456, -113.691959)]
    [InlineData("life", "hong_transformer", 1.472616, 156.6233, -361.092740)]
    [InlineData("life", "turbine_cracks_interval", 1.484768, 2182.004, -309.631181)]
    [InlineData("repairs", "valve_seat", 1.399579, 553.6430, null)]
    [InlineData("repairs", "offroad_engines", 2.151327, 16777.71, null)]
    public async Task Public_data_give_the_values_that_scipy_gives(string kind, string name, double shape, double scale, double? logLikelihood)
    {
        Assert.SkipUnless(PublicData.IsPresent, PublicData.Missing);

        var result = (await Cli.RunAsync("fit", kind, PublicData.File($"{kind}/{name}.csv"), "--json")).Json;

        Assert.Equal(1, (double)result["shape"]! / shape, 1e-6);
        Assert.Equal(1, (double)result["scale"]! / scale, 1e-6);
        Assert.True(logLikelihood is null || Math.Abs((double)result["logLikelihood"]! - logLikelihood.Value) < 1e-6);
    }

    [Theory]
    [InlineData("life", Lives, "Hours;Censored;Qty\n96;yes;1\n48;no;2\n24;no;1\n")]
    [InlineData("life", Lives, "part,age,what happened\np,24,Failed\nq,48,failed\nr,48,F\ns,96,still running\n")]
    [InlineData("life", Lives, "lower,upper\n24,24\n48,48\n48,48\n96,\n")]
    [InlineData("life", Lives, "Installed,Removed,Status\n"
        + "2024-01-01,2024-01-02,1\n2024-02-01,2024-02-03,1\n2024-01-01,2024-01-03,1\n2024-01-05,2024-01-09,0\n")]
    [InlineData("repairs", Repairs, "Type;Machine;Hours\nEnd;b;96\nPM;a;48\nBreakdown;a;48\nrepair;a;72\nend;a;120\nCM;b;96\n")]
    [InlineData("repairs", Repairs, "unit,date,event\na,2024-01-01,start\na,2024-01-03,failure\na,2024-01-03,pm\n"
        + "a,2024-01-04,failure\na,2024-01-06,end\nb,2024-03-01,start\nb,2024-03-05,failure\nb,2024-03-05,end\n")]
    public async Task Another_layout_gives_the_same_fit(string kind, string clean, string other) =>
        Assert.Equal((double)(await FitAsync(kind, clean)).Json["logLikelihood"]!, (double)(await FitAsync(kind, other)).Json["logLikelihood"]!, 1e-9);

    [Theory]
    [InlineData("life", "time,failed\n100,0\n200,0\n", "no-failures", false)]
    [InlineData("life", "time,failed\n0,0\n", "no-failures", false)]
    [InlineData("life", "time\n100\n", "shape-undetermined", false)]
    [InlineData("life", "time,failed\n100,1\n100,1\n100,1\n50,0\n", "shape-undetermined", false)]
    [InlineData("life", "lower,upper,count\n0,100,4\n100,,6\n", "shape-undetermined", false)]
    [InlineData("life", "lower,upper\n0,100\n0,200\n", "shape-undetermined", false)]
    [InlineData("life", "lower,upper\n10,30\n20,40\n", "shape-undetermined", false)]
    [InlineData("life", "time,failed\n100,1\n300,0\n", "few-failures", true)]
    [InlineData("life", "time\n1\n3\n20\n150\n4000\n", "hazard-not-rising", true)]
    [InlineData("repairs", "time,event\n50,pm\n100,end\n", "no-failures", false)]
    [InlineData("repairs", "time\n50\n", "shape-undetermined", false)]
    [InlineData("repairs", "time\n50\n70\n80\n", "no-end", true)]
    public async Task Thin_data_get_a_plain_answer_and_a_chart(string kind, string text, string warning, bool hasEstimate)
    {
        var result = (await FitAsync(kind, text, "--plot", _folder.File("fit.svg"))).Json;

        Assert.Contains(warning, result["warnings"]!.AsArray().Select(found => (string?)found!["code"]));
        Assert.Equal(hasEstimate, result["shape"] is not null);
        Assert.Equal(hasEstimate && !result.Codes().Contains("open-interval"), result["configuration"] is not null);
        Assert.DoesNotContain("NaN", XElement.Load(_folder.File("fit.svg")).ToString());
    }

    [Theory]
    [InlineData("life", "time,failed\n5,1\n-3,1\n", "Line 3, column 1 'time': '-3'")]
    [InlineData("life", "time,failed\n0,1\n", "failure at age 0")]
    [InlineData("life", "time,failed\n5,maybe\n", "'maybe' should be")]
    [InlineData("life", "time,failed,entry\n5,1,9\n", "column 3 'entry': '9'")]
    [InlineData("life", "lower,upper\n9,5\n", "column 2 'upper': '5'")]
    [InlineData("life", "time,flag\n5,1\n6,0\n", "--censored-column")]
    [InlineData("life", "start,end,event\n2,5,1\n1,6,0\n", "--entry-column 1 --time-column 2")]
    [InlineData("life", "date,failed\n2024-01-01,1\n", "--installed-column")]
    [InlineData("repairs", "time,event\n5,end\n9,failure\n", "Line 3, column 1 'time': '9' comes after the end")]
    [InlineData("repairs", "time,event\nabout 5,pm\n9,failure\n", "Line 2, column 1 'time': 'about 5'")]
    [InlineData("repairs", "time,event\nsoon,failure\n9,failure\n", "Line 2, column 1 'time': 'soon'")]
    [InlineData("repairs", "time,event\n5,lunch\n", "'lunch' should be")]
    public async Task An_impossible_row_is_named(string kind, string text, string message)
    {
        var result = await FitAsync(kind, text);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(message, result.Error);
    }

    [Fact]
    public async Task The_printed_block_is_configuration()
    {
        var shape = (double)(await FitAsync("repairs", Repairs)).Json["shape"]!;

        var printed = await Cli.RunAsync("fit", "repairs", _folder.File("history.csv"), "--config", "absent.json");

        var block = JsonNode.Parse($"{{{printed.Output.Split('\n').Single(line => line.Contains("\"Failures\""))}}}")!;
        Assert.Equal(shape, (double)block["Failures"]!["Shape"]!, 1e-4);
    }

    private Task<CliResult> FitAsync(string kind, string text, params string[] flags) =>
        Cli.RunAsync(["fit", kind, _folder.Write("history.csv", text), "--json", .. flags]);
}
