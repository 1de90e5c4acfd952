using System.Text.Json.Nodes;
using DigitalTwin.Testing.Wear;

namespace DigitalTwin.Tests.Commands.Fit;

public sealed class FitWearTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("gaas_laser", 0.0287836, 0.0708010)]
    [InlineData("alloy_a", 364.829, 0.0155248)]
    public async Task The_stationary_model_is_the_published_maximum_likelihood_fit(string set, double shapeRate, double scale)
    {
        Assert.SkipUnless(PublicData.IsPresent, PublicData.Missing);
        var fit = (await Cli.RunAsync("fit", "wear", PublicData.File($"wear/{set}.csv"), "--model", "stationary", "--json")).Json;

        Assert.Equal(1, (double)fit["shapeRate"]! / shapeRate, 1e-5);
        Assert.Equal(1, (double)fit["scale"]! / scale, 1e-5);
        Assert.Contains("poor-fit", Codes(fit));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("stationary")]
    public async Task A_falling_signal_is_forecast_in_its_own_units_and_only_ahead(string model)
    {
        var rows = Rows(units: 6, (_, wear) => 100 - wear).Where(row => row.Unit != 0 || row.Time <= 10);
        var fit = (await Fit(rows, "--model", model, "--failure-level", "70", "--forecast-at", "15", "--forecast-at", "25", "--json")).Json;
        var (young, old) = (fit["units"]!["u0"]!, fit["units"]!["u1"]!);
        var band = young["forecast"]![0]!;

        Assert.Equal(1, (double)fit["meanRate"]!, 0.1);
        Assert.Equal([15, 25], young["forecast"]!.AsArray().Select(at => (double)at!["time"]!));
        Assert.Equal([25], old["forecast"]!.AsArray().Select(at => (double)at!["time"]!));
        Assert.Equal((double)young["wear"]! - 5, (double)band["p50"]!, 0.7);
        Assert.InRange((double)band["p50"]!, (double)band["p10"]! + 0.5, (double)band["p90"]! - 0.5);
        Assert.Equal((double)young["wear"]! - 70, (double)young["remainingLife"]!["p50"]!, 2.5);
        Assert.Equal(100, (double)fit["configuration"]!["Wear"]!["NewLevel"]!);
    }

    [Fact]
    public async Task A_spike_is_left_out_and_reported()
    {
        var fit = (await Fit(Rows(units: 6, (time, wear) => time == 7 && wear > 7 ? 500 : wear), "--json")).Json;
        var clean = (await Fit(Rows(units: 6, (_, wear) => wear), "--json")).Json;

        Assert.Contains("spikes-ignored", Codes(fit));
        Assert.DoesNotContain("last-reading-doubted", Codes(fit));
        Assert.Empty(Codes(clean));
        Assert.Equal(1, (double)fit["meanRate"]!, 0.1);
    }

    [Theory]
    [InlineData(500, true)]
    [InlineData(-500, false)]
    public async Task A_last_reading_that_may_be_a_sudden_failure_is_not_left_out_quietly(double last, bool isDoubted)
    {
        var rows = Rows(units: 6, (_, wear) => wear);
        rows[^1] = rows[^1] with { Value = last };

        var fit = (await Fit(rows, "--json")).Json;

        Assert.Contains("spikes-ignored", Codes(fit));
        Assert.Equal(isDoubted, Codes(fit).Contains("last-reading-doubted"));
    }

    [Fact]
    public async Task Tool_changes_within_one_log_are_found()
    {
        var fit = (await Fit(Rows(units: 6, (_, wear) => wear).Select(row => (0, 21 * row.Unit + row.Time, row.Value)), "--json")).Json;

        Assert.Contains("renewal-inferred", Codes(fit));
        Assert.Equal(1, (double)fit["meanRate"]!, 0.1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public async Task A_log_of_many_tool_changes_is_read_in_the_direction_of_its_wear(int direction)
    {
        // A twelfth of this log is just short of one life, so readings that far apart mostly move against the wear.
        var rows = Rows(units: 11, (_, wear) => 50 + direction * wear).Select(row => (0, 21 * row.Unit + row.Time, row.Value));
        var fit = (await Fit(rows, "--json")).Json;

        Assert.Equal(direction > 0 ? "rising" : "falling", (string?)fit["direction"]);
        Assert.Equal(1, (double)fit["meanRate"]!, 0.1);
    }

    [Theory]
    [InlineData("0,1", "too-little-data")]
    [InlineData("5,1\n5,1.2\n5,0.9", "too-little-data")]
    [InlineData("0,3\n1,3\n2,3\n3,3", "constant-signal")]
    public async Task Data_that_fix_no_process_get_a_reason_and_no_figures(string rows, string code)
    {
        foreach (var model in new[] { "auto", "stationary" })
        {
            var file = _folder.Write("few.csv", $"time,value\n{rows}\n");
            var fit = (await Cli.RunAsync("fit", "wear", file, "--model", model, "--failure-level", "10", "--json")).Json;

            Assert.Equal("none", (string?)fit["model"]);
            Assert.Null(fit["meanRate"]);
            Assert.Contains(code, Codes(fit));
        }
    }

    [Fact]
    public async Task A_perfect_line_gives_its_slope()
    {
        var fit = (await Fit(Enumerable.Range(0, 12).Select(time => (0, time, 0.5 * time)), "--failure-level", "10", "--json")).Json;

        Assert.Equal(0.5, (double)fit["meanRate"]!, 1e-3);
        Assert.Equal(9, (double)fit["units"]!["u0"]!["remainingLife"]!["p50"]!, 0.05);
    }

    [Theory]
    [InlineData("-5", "never reach the failure level")]
    [InlineData("NaN", "--failure-level must be an ordinary number")]
    public async Task An_impossible_failure_level_is_refused(string level, string message)
    {
        var result = await Fit(Rows(units: 2, (_, wear) => wear), "--failure-level", level);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error);
    }

    [Fact]
    public async Task The_text_has_a_block_to_paste_and_the_chart_is_written()
    {
        var chart = _folder.Write("wear.svg", "");
        var result = await Fit(Rows(units: 3, (_, wear) => wear), "--failure-level", "30", "--plot", chart);
        var block = JsonNode.Parse($"{{{result.Output.TrimEnd().Split('\n')[^1]}}}")!["Wear"]!;

        Assert.Equal(1, (double)block["ShapeRate"]! * (double)block["Scale"]!, 0.15);
        Assert.Contains("Failure level", File.ReadAllText(chart));
    }

    private static IEnumerable<string?> Codes(JsonNode fit) => fit["warnings"]!.AsArray().Select(warning => (string?)warning!["code"]);

    /// <summary>Simulated units that wear by 1 in a unit of time.</summary>
    private static List<(int Unit, int Time, double Value)> Rows(int units, Func<int, double, double> reading) =>
    [
        .. Enumerable.Range(0, units).SelectMany(unit =>
        {
            var truth = new SimulatedWear(unit, 5, 0.2);
            return Enumerable.Range(0, 21).Select(time => (unit, time, reading(time, time == 0 ? 0 : truth.Run(1))));
        }),
    ];

    private Task<CliResult> Fit(IEnumerable<(int Unit, int Time, double Value)> rows, params string[] flags)
    {
        var text = "unit,time,value\n" + string.Concat(rows.Select(row => $"u{row.Unit},{row.Time},{row.Value}\n"));
        return Cli.RunAsync(["fit", "wear", _folder.Write("wear.csv", text), .. flags]);
    }
}
