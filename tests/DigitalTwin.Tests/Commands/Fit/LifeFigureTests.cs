using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace DigitalTwin.Tests.Commands.Fit;

public sealed class LifeFigureTests
{
    private static readonly string Counted = Repository.Fixture("histories/count-column-ignored.csv");

    /// <summary>
    /// From R's survival 3.5: the life and its Wald bounds by survreg and predict, and the profile bounds by a search over psurvreg and dsurvreg.
    /// As survreg takes no truncation, all of the transformers' figures come from that search.
    /// </summary>
    [Theory]
    [InlineData("bearing_cage", 1, 1230.321, 810.5214, 1867.549, 862.2437, 2457.273)]
    [InlineData("bearing_cage", 10, 3903.127, 1488.541, 10234.45, 2094.281, 22144.43)]
    [InlineData("bearing_cage", 50, 9848.902, 2143.238, 45259.03, 3640.959, 147223.9)]
    [InlineData("ball_bearing", 1, 9.175766, 4.275608, 19.69186, 3.494682, 17.24982)]
    [InlineData("ball_bearing", 10, 28.06509, 18.05645, 43.62149, 16.28493, 40.75998)]
    [InlineData("ball_bearing", 50, 68.77303, 54.69171, 86.47983, 53.14794, 85.41755)]
    [InlineData("turbine_cracks_interval", 1, 98.47183, 56.04137, 173.0276, 51.74359, 162.2652)]
    [InlineData("turbine_cracks_interval", 10, 479.3174, 363.4229, 632.1703, 350.4711, 614.0904)]
    [InlineData("turbine_cracks_interval", 50, 1704.71, 1487.48, 1953.664, 1491.674, 1969.809)]
    [InlineData("hong_transformer", 1, 6.889855, 3.954916, 12.00281, 3.47646, 10.94377)]
    [InlineData("hong_transformer", 10, 33.97759, 27.86369, 41.43302, 27.18229, 41.10086)]
    [InlineData("hong_transformer", 50, 122.1144, 88.38836, 168.7091, 93.11951, 181.0191)]
    public async Task B_lives_and_their_bounds_are_those_of_R(string name, double percent, double life, double waldFrom, double waldTo, double from, double to)
    {
        Assert.SkipUnless(PublicData.IsPresent, PublicData.Missing);

        var found = BLife((await FitRun.OnFileAsync("life", PublicData.File($"life/{name}.csv"))).Json, percent);

        AssertNear([life, waldFrom, waldTo, from, to], [found["life"], .. Ends(found["waldInterval"]!), .. Ends(found["interval"]!)]);
    }

    [Fact]
    public async Task A_given_shape_has_the_scale_and_bounds_of_survreg_with_a_fixed_scale()
    {
        var fit = (await FitRun.OnFileAsync("life", Counted, "--shape 3")).Json;

        AssertNear([3, 4109.056, 1940.743, 1682.876, 2238.122], [fit["shape"], fit["scale"], fit["b10Life"], .. Ends(BLife(fit, 10)["waldInterval"]!)]);
        Assert.Empty(fit.Codes());
        Assert.Contains("shape-contradicted", (await FitRun.OnFileAsync("life", Counted, "--shape 1")).Json.Codes());
    }

    [Theory]
    [InlineData("")]
    [InlineData("--shape 2")]
    public async Task The_bounds_of_the_reliability_pass_through_those_of_the_B_life(string flags)
    {
        var ages = Ends(BLife((await FitRun.OnFileAsync("life", Counted, $"--b-life 5 {flags}")).Json, 5)["interval"]!);

        var at = (await FitRun.OnFileAsync("life", Counted, $"--reliability-at {ages[0]} --reliability-at {ages[1]} {flags}")).Json["reliability"]!;

        AssertNear([0.95, 0.95], [at[0]!["interval"]!["lower"], at[1]!["interval"]!["upper"]]);
        Assert.InRange(0.95, (double)at[1]!["reliability"]!, (double)at[0]!["reliability"]!);
    }

    [Fact]
    public async Task With_a_given_shape_one_failure_gives_keys_and_none_gives_a_lower_bound()
    {
        var one = (await FitRun.OnRowsAsync("life", "time,failed / 300,0 / 400,1", "--shape 2")).Json;
        var none = (await FitRun.OnRowsAsync("life", "time,failed,count / 1000,0,59", "--shape 2 --reliability-at 1000")).Json;

        // The success-run rule: n parts that all pass show a reliability of 0.05^(1/n) with 95% confidence.
        AssertNear([500, Math.Pow(0.05, 1.0 / 59)], [one["configuration"]!["rate-plan"]!["Failures"]!["Scale"], none["reliability"]![0]!["atLeast"]]);
        Assert.Null(none["configuration"]);
    }

    [Theory]
    [InlineData("--shape 0")]
    [InlineData("--shape NaN")]
    [InlineData("--b-life 100")]
    [InlineData("--reliability-at -1")]
    public async Task A_figure_out_of_range_is_refused(string flag) =>
        FitRun.AssertAsks(await FitRun.OnFileAsync("life", Counted, flag), $"{flag.Split(' ')[0]} must be");

    [Fact]
    public async Task The_plot_is_on_Weibull_paper()
    {
        using var folder = new TemporaryFolder();
        var ages = Enumerable.Range(0, 10).Select(rank => 100 * Math.Sqrt(-Math.Log(1 - ((rank + 0.5) / 10))));

        await FitRun.OnRowsAsync("life", $"time / {string.Join(" / ", ages)}", $"--plot '{folder.File("plot.svg")}'");

        // These are a Weibull's own quantiles, so they must lie on a line. The last mark is the legend's.
        var marks = XElement.Load(folder.File("plot.svg")).Descendants().Where(element => element.Name.LocalName == "ellipse").Take(10)
            .Select(mark => (X: (double)mark.Attribute("cx")!, Y: (double)mark.Attribute("cy")!)).ToList();
        Assert.Equal(10, marks.Count);
        Assert.All(marks, mark => Assert.Equal(double.Lerp(marks[0].Y, marks[^1].Y, (mark.X - marks[0].X) / (marks[^1].X - marks[0].X)), mark.Y, 0.01));
    }

    private static JsonNode BLife(JsonNode fit, double percent) => fit["bLives"]!.AsArray().Single(life => (double)life!["percent"]! == percent)!;

    private static JsonNode?[] Ends(JsonNode interval) => [interval["lower"], interval["upper"]];

    private static void AssertNear(double[] expected, JsonNode?[] actual) =>
        Assert.All(expected.Zip(actual), pair => Assert.Equal(1, (double)pair.Second! / pair.First, 1e-5));
}
