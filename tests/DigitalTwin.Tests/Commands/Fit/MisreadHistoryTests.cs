using System.Text.Json.Nodes;

namespace DigitalTwin.Tests.Commands.Fit;

/// <summary>Made-up files of the kinds that invite a confident wrong fit.</summary>
public sealed class MisreadHistoryTests
{
    [Theory]
    [InlineData("repairs", "job-duration-taken-for-time.csv", "", 2, 1.177, 1821)]
    [InlineData("repairs", "time-between-failures.csv", "", 1, 2.372, 1649)]
    [InlineData("repairs", "replacements-not-failures.csv", "--event replacement=failure", 3, 1.645, 359)]
    [InlineData("repairs", "sap-order-types.csv", "--event PM01=failure --event PM02=pm", 2, 1.177, 1821)]
    [InlineData("repairs", "sap-list-dashes.tsv", "", 2, 1.177, 1821)]
    [InlineData("life", "failed-and-suspended-counts.csv", "", 98, 1.794, 10581)]
    [InlineData("life", "count-column-ignored.csv", "", 27, 2.590, 4047)]
    [InlineData("life", "failure-mode-column.csv", "", 14, 2.633, 3740)]
    [InlineData("life", "left-right-interval.csv", "", 73, 1.875, 3579)]
    public async Task The_fit_is_right(string kind, string file, string flags, double units, double shape, double scale)
    {
        var fit = await FitAsync(kind, file, flags);

        Assert.Equal((units, shape, scale), ((double)fit["units"]!, Math.Round((double)fit["shape"]!, 3), Math.Round((double)fit["scale"]!)));
    }

    [Fact]
    public async Task Hours_that_start_again_are_a_new_tool_for_fit_and_backtest()
    {
        var path = Repository.Fixture("histories/wear-hours-restart.csv");
        var named = string.Join(" / ", File.ReadLines(path).Select((line, index) => index == 0 ? line : line.Replace("Lathe 1", $"T{(index - 1) / 7}")));

        var fit = await FitAsync("wear", "wear-hours-restart.csv", "--failure-level 0.3");
        var backtest = await Cli.RunAsync("backtest", path, "--config", Repository.File("appsettings.json"), "--details");

        Assert.Equal(["Lathe 1 #1", "Lathe 1 #2", "Lathe 1 #3"], fit["units"]!.AsObject().Select(unit => unit.Key));
        Assert.Equal((double)(await FitRun.OnRowsAsync("wear", named, "--failure-level 0.3")).Json["shapeRate"]!, (double)fit["shapeRate"]!, 1e-9);
        Assert.Contains("Lathe 1 #3", backtest.Output);
    }

    [Fact]
    public async Task Slips_in_spacing_make_no_new_tools()
    {
        var fit = await FitAsync("wear", "one-row-unit.csv");

        Assert.Equal(["Insert A", "Insert B", "Insert C"], fit["units"]!.AsObject().Select(unit => unit.Key));
        Assert.Contains("names-joined", fit.Codes());
    }

    [Fact]
    public async Task A_log_of_replacements_alone_says_what_they_were_taken_for() =>
        Assert.Contains("--event \\u0022replacement=failure", (await FitAsync("repairs", "replacements-not-failures.csv"))["warnings"]!.ToJsonString());

    [Fact]
    public async Task Unknown_codes_are_listed_with_their_counts() => FitRun.AssertAsks(
        await FitRun.OnFileAsync("repairs", Repository.Fixture("histories/sap-order-types.csv")), "'PM01' (18 rows), 'PM02' (6 rows)", "--event");

    [Fact]
    public async Task A_printed_list_has_the_names_between_its_rules() =>
        Assert.Contains("time from column 4 'Bas. start date'", (string?)(await FitAsync("repairs", "sap-list-dashes.tsv"))["columns"]);

    [Fact]
    public async Task Failures_on_the_day_that_opens_a_record_are_not_counted()
    {
        var fit = await FitAsync("repairs", "two-failures-first-day.csv", "--unit-column machine");

        // Crow's closed form for a record that ends in its last failure, here on days 64, 163, 205 and 238.
        Assert.Equal(4 / Math.Log(238.0 * 238 * 238 / (64 * 163 * 205)), (double)fit["shape"]!, 1e-6);
        Assert.Contains("mixed-components", fit.Codes());
    }

    [Theory]
    [InlineData("Seal", 4)]
    [InlineData("Bearing", 7)]
    public async Task Each_failure_mode_is_fitted_with_the_others_as_suspensions(string mode, double failures)
    {
        var rows = File.ReadLines(Repository.Fixture("histories/failure-mode-column.csv")).Skip(1).Select(line => line.Split(','));
        var expected = (await FitRun.OnRowsAsync("life", "time,failed / " + string.Join(" / ", rows.Select(row => $"{row[0]},{row[1] == mode}")))).Json;

        Assert.Equal(failures, (double)expected["failures"]!);
        FitRun.AssertSame(expected, (await FitAsync("life", "failure-mode-column.csv"))["modes"]![mode]!);
        FitRun.AssertSame(expected, (await FitAsync("life", "failure-mode-column.csv", "--by 'Failure mode'"))["groups"]![mode]!);
        FitRun.AssertSame(expected, await FitAsync("life", "failure-mode-column.csv", $"--where 'Failure mode={mode}'"));
    }

    [Fact]
    public async Task A_column_of_failures_and_one_of_suspensions_are_two_lists()
    {
        var fit = await FitAsync("life", "failures-suspensions-columns.csv");

        Assert.Equal((9, 5), ((int)fit["failures"]!, (int)fit["suspensions"]!));
    }

    [Fact]
    public async Task Early_failures_have_a_shape_even_where_the_scale_is_out_of_reach()
    {
        var fit = await FitAsync("life", "early-failures-no-shape.csv");

        Assert.Equal(0.1814, (double)fit["shape"]!, 5e-5);
        Assert.Contains("early-failures", fit.Codes());
        Assert.All(["scale", "b10Life", "meanLife", "configuration"], field => Assert.Null(fit[field]));
    }

    [Fact]
    public async Task A_fit_that_is_not_to_be_planned_on_offers_no_keys()
    {
        var printed = (await Cli.RunAsync("fit", "life", Repository.Fixture("histories/do-not-plan-but-paste.csv"))).Output;

        Assert.Contains("Do not plan on this", printed);
        Assert.DoesNotContain("\"Shape\"", printed);
        Assert.Null((await FitAsync("life", "do-not-plan-but-paste.csv"))["configuration"]);
    }

    private static async Task<JsonNode> FitAsync(string kind, string file, string flags = "") =>
        (await FitRun.OnFileAsync(kind, Repository.Fixture($"histories/{file}"), flags)).Json;
}
