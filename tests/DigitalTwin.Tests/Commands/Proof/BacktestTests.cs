using System.Text.Json.Nodes;
using DigitalTwin.Testing.Wear;

namespace DigitalTwin.Tests.Commands.Proof;

public sealed class BacktestTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task No_advice_depends_on_later_readings()
    {
        var rows = Rows(units: 6);

        var (whole, start) = (Advice(await RunAsync(rows)), Advice(await RunAsync(rows[..(rows.Count / 2)])));

        Assert.InRange(start.Count, 10, whole.Count - 10);
        Assert.Equal(start, whole[..start.Count]);
    }

    [Fact]
    public async Task A_life_is_costed_as_the_practice_would_have_run_it()
    {
        // Wear of 1 an hour. Current practice inspects every 2.7263 hours, and finds 2.73 at the first.
        var report = await RunAsync([.. Enumerable.Range(1, 6).Select(hour => $"a,{hour},{hour}")]);

        var life = report["lives"]![0]!;
        Assert.Equal(5.15, (double)life["failedAt"]!, 1e-9);
        Assert.Equal(5.15 - (double)life["advisedAt"]!, (double)life["warningTime"]!, 1e-9);
        Assert.Equal(5.15 - 2.7263, (double)life["current"]!["lifeGivenUp"]!, 1e-9);
        Assert.Equal((50 + 5 * 2.7263 * 2.7263 + 10 + 202) / 5.4526, (double)report["current"]!["costRate"]!, 1e-9);
    }

    [Fact]
    public async Task The_fixed_alarm_is_chosen_on_the_earlier_lives_and_the_counts_agree()
    {
        // Each life pauses at 4, so an alarm just above that runs longest.
        static double WearAt(int hour) => hour < 40 ? Math.Min(hour, 4) : 4 + 0.1 * (hour - 39);

        var report = await RunAsync([.. "abc".SelectMany(unit => Enumerable.Range(1, 60).Select(hour => $"{unit},{hour},{WearAt(hour)}"))]);

        var levels = report["lives"]!.AsArray().Select(life => (double)life!["alarmLevel"]!).ToList();
        Assert.Equal(2.49, levels[0]);
        Assert.InRange(levels[1], 4.01, 5.15);
        Assert.Equal((int)report["failures"]!, (int)report["failuresAvoided"]! + (int)report["twin"]!["failures"]!);
        Assert.InRange((int)report["failuresWarned"]!, (int)report["failuresAvoided"]!, 3);
        Assert.Equal(1 - (double)report["twin"]!["costRate"]! / (double)report["fixedAlarm"]!["costRate"]!, (double)report["savingOverAlarm"]!, 1e-12);
    }

    [Fact]
    public async Task On_real_bearings_the_advice_is_steady_and_no_dearer_than_a_fixed_alarm()
    {
        Assert.SkipUnless(PublicData.IsPresent, PublicData.Missing);

        var report = (await Cli.RunAsync(
            "backtest", PublicData.File("onset/femto.csv"), "--config", Repository.File("examples/backtest/public-data.json"), "--machine", "bearing",
                "--json")).Json;

        var advice = report["lives"]!.AsArray()
            .Select(life => life!["inspections"]!.AsArray().Select(at => ((string)at!["action"]!).EndsWith("maintenance", StringComparison.Ordinal)).ToList());
        Assert.InRange((double)report["savingOverAlarm"]!, 0, 1);
        Assert.InRange(advice.Sum(life => life.Zip(life.Skip(1)).Count(pair => pair is (true, false))), 0, 2);
    }

    [Fact]
    public async Task A_spike_is_no_failure_and_an_unreported_change_starts_a_life()
    {
        var rows = Enumerable.Range(1, 120).Select(step => $"a,{step / 10.0},{(step == 20 ? 9 : 0.1 * ((step - 1) % 40 + 1) + 0.01 * (step % 3))}");

        var report = await RunAsync([.. rows]);

        Assert.Equal(0, (int)report["failures"]!);
        Assert.Equal([0, 4, 8], report["lives"]!.AsArray().Select(life => (double)life!["start"]!));
        Assert.Contains("splits a at 4", (string?)report["warnings"]!.AsArray().Single(warning => (string?)warning!["code"] == "renewal-inferred")!["message"]);
        Assert.Contains(report["limits"]!.AsArray(), limit => ((string)limit!).StartsWith("3 of 3 lives never reached", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("a,0,0")]
    [InlineData("a,0,9")]
    [InlineData("a,1,1", "a,1,2", "a,1,3")]
    [InlineData("a,1,2", "a,2,2", "a,3,2", "b,5,-9999")]
    [InlineData("a,1,9000", "a,2,19000", "a,3,29000")]
    public async Task A_history_that_tells_little_still_gets_an_answer_and_a_report(params string[] rows)
    {
        var report = await RunAsync([.. rows], "--report", _folder.File("proof.html"));

        Assert.Equal(rows.Length, (int)report["readings"]!);
        Assert.Contains("What this history cannot tell", await File.ReadAllTextAsync(_folder.File("proof.html"), TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task A_units_name_stays_text_in_a_report_that_fetches_nothing()
    {
        await RunAsync([.. Rows(units: 2).Select(row => $"<script>{row}")], "--report", _folder.File("proof.html"));

        var page = await File.ReadAllTextAsync(_folder.File("proof.html"), TestContext.Current.CancellationToken);
        Assert.Contains("&lt;script&gt;", page);
        Assert.DoesNotMatch("<script|src=|href=", page);
    }

    [Fact]
    public async Task A_history_of_another_signal_is_pointed_out_and_can_be_given_its_own_levels()
    {
        var rows = Rows(units: 4, scale: 0.01);

        var (asConfigured, withLevel) = (await RunAsync(rows), await RunAsync(rows, "--failure-level", "0.0515"));

        Assert.Equal("levels-do-not-fit", (string?)asConfigured["warnings"]![0]!["code"]);
        Assert.Equal((4, 0), ((int)withLevel["failures"]!, withLevel["warnings"]!.AsArray().Count));
    }

    [Theory]
    [InlineData("gaas_laser", "laser", 3)]
    [InlineData("nasa_milling", "face-mill", 7)]
    [InlineData("luh_milling", "end-mill", 3)]
    public async Task On_the_public_histories_the_bands_hold_and_most_failures_are_foreseen(string set, string machine, int failures)
    {
        Assert.SkipUnless(PublicData.IsPresent, PublicData.Missing);

        var (history, config) = (PublicData.File($"wear/{set}.csv"), Repository.File("examples/backtest/public-data.json"));
        var report = (await Cli.RunAsync("backtest", history, "--config", config, "--machine", machine, "--json")).Json;

        Assert.Equal(failures, (int)report["failures"]!);
        Assert.InRange((int)report["failuresWarned"]!, failures - 1, failures);
        Assert.InRange((double)report["nextReadingCoverage"]!["share"]!, 0.72, 0.88);
    }

    private static List<string> Advice(JsonNode report) =>
        [.. report["lives"]!.AsArray().SelectMany(life => life!["inspections"]!.AsArray()).Select(at => at!.ToJsonString())];

    private static List<string> Rows(int units, double scale = 1)
    {
        var (truth, rows) = (new SimulatedWear(1, 5, 0.2), new List<string>());
        for (var unit = 1; unit <= units; unit++, truth.Renew())
        {
            while (truth.Wear < 5.15)
            {
                var reading = truth.Run(1);
                rows.Add($"{unit},{truth.Age},{scale * reading}");
            }
        }

        return rows;
    }

    private async Task<JsonNode> RunAsync(List<string> rows, params string[] flags)
    {
        var history = _folder.Write("history.csv", string.Join('\n', rows.Prepend("unit,time,value")));
        return (await Cli.RunAsync(["backtest", history, "--config", Reference.Plant, "--machine", "lathe-adaptive", "--json", .. flags])).Json;
    }
}
