using DigitalTwin.Connectors.Files;
using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core.Estimation.Wear.Studies;
using DigitalTwin.Tests.Commands.Fit;
using DigitalTwin.Worker.Commands.Fit;

namespace DigitalTwin.Tests.Files;

public sealed class WearLayoutTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("unit,0,24,48 / A,1,2,3 / B,2,,5")]
    [InlineData("Wear in mm / ,0,24,48 / A,1,2,3 / B,2,,5")]
    [InlineData("hours,0,24,48 / A,1,2,3 / B,2,,5")]
    [InlineData("Tool;Batch;0 h;24 h;48 h / A;x;1;2;3 / B;y;2;-;5")]
    [InlineData("Fräser,VB_0min,VB_24min,VB_48min / A,1,2,3 / B,2,,5")]
    [InlineData("Tool,0,24h,48h / A,1,2,3 / B,2,,5")]
    [InlineData("Tool,X0,X24,X48 / A,1,2,3 / B,2,,5")]
    [InlineData("Tool,2024-01-01,2024-01-02,2024-01-03 / A,1,2,3 / B,2,,5")]
    [InlineData("No,Year,hours,A,B,Cost / 1,2024,0,1,2,9 / 2,2024,24,2,,9 / 3,2024,48,3,5,7")]
    [InlineData("ID,Tool,Measured on,Duration,Wear / 1,A,2024-01-01,5,1 / 2,A,2024-01-02,3,2 / 3,A,2024-01-03,4,3 / 4,B,2024-01-01,5,2 / 5,B,2024-01-03,1,5")]
    [InlineData("| tool | hours | wear | / |---|--:|---| / | A | 0 | 1 | / | A | 24 | 2 | / | A | 48 | 3 | / | B | 0 | 2 | / | B | 48 | 5 |")]
    public void Another_layout_gives_the_same_readings(string rows) => Assert.Equal("A 0:1 24:2 48:3 | B 0:2 48:5", Read(rows));

    [Theory]
    [InlineData("0,1 / 4,2 / 8,3 / 0,1 / 4,3", "1 #1 0:1 4:2 8:3 | 1 #2 0:1 4:3")]
    [InlineData("2,1 / 5,2 / 9,3 / 3,4 / 6,6 / 8,9", "1 #1 2:1 5:2 9:3 | 1 #2 3:4 6:6 8:9")]
    [InlineData("4,4 / 8,8 / 16,16 / 5,5 / 9,9 / 15,15 / 3,3 / 10,10 / 17,17", "1 #1 4:4 8:8 16:16 | 1 #2 5:5 9:9 15:15 | 1 #3 3:3 10:10 17:17")]
    [InlineData("8,3 / 4,2 / 0,1 / 8,4 / 4,3 / 0,1", "1 #1 0:1 4:3 8:4 | 1 #2 0:1 4:2 8:3")]
    [InlineData("0,1 / 4,3 / 8,5 / 2,2 / 6,4 / 9,6", "1 0:1 2:2 4:3 6:4 8:5 9:6")]
    [InlineData("0,1 / 4,3 / 6,4 / 8,5 / 2,2", "1 0:1 2:2 4:3 6:4 8:5")]
    [InlineData("6,4 / 8,5 / 9,6 / 0,1 / 2,2 / 4,3", "1 0:1 2:2 4:3 6:4 8:5 9:6")]
    public void Times_that_start_again_are_told_from_rows_out_of_order(string rows, string expected) => Assert.Equal(expected, Read($"time,value / {rows}"));

    [Theory]
    [InlineData("Tool,30 min,1 h,2 h / A,1,2,3", "2 '30 min'")]
    [InlineData("Tool,T1,T2,T3 / A,1,2,3", "--time-column")]
    public async Task Headings_that_are_no_one_series_of_times_are_asked_about(string rows, string remedy) =>
        FitRun.AssertAsks(await FitRun.OnRowsAsync("wear", rows), remedy);

    [Fact]
    public void A_flag_keeps_a_life_together() =>
        Assert.Equal("1 0:1 0:1 4:2 4:3", Read("time,value / 0,1 / 4,2 / 0,1 / 4,3", new() { OneLifePerUnit = true }));

    [Fact]
    public void A_selection_takes_the_whole_block_of_a_unit_that_is_named_once() =>
        Assert.Equal("B 0:2 4:5", Read("tool,time,value / A,0,1 / ,4,2 / B,0,2 / ,4,5", new() { Where = ["tool=B"] }));

    [Fact]
    public async Task Each_group_has_the_fit_of_its_own_rows_and_its_own_chart()
    {
        const string Rows = "tool,steel,time,value / A,C45,0,0 / A,C45,1,1 / A,C45,2,3 / A,C45,3,4.5 / B,X/5,0,0 / B,X/5,1,4 / B,X/5,2,6 / B,X/5,3,11";

        var groups = (await FitRun.OnRowsAsync("wear", Rows, $"--model stationary --by steel --plot '{_folder.File("fit.svg")}'")).Json["groups"]!;

        Assert.Equal(1.5, (double)groups["C45"]!["meanRate"]!, 1e-6);
        Assert.Equal(11.0 / 3, (double)groups["X/5"]!["meanRate"]!, 1e-6);
        Assert.Equal(["fit-C45.svg", "fit-X-5.svg"], Directory.GetFiles(_folder.Path).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_very_long_history_is_thinned_with_a_warning_and_keeps_all_its_wear()
    {
        double[] times = [.. Enumerable.Range(0, 600_002).Select(time => (double)time)];
        var history = new WearHistory([new("A", times, [.. times.Select(time => (2 * time) + (time % 3))], [])], new("", null, [], []));
        WearUnit? fitted = null;

        var study = WearThinning.Study(history, keepsAll: false, units =>
            StationaryStudy.Of([(fitted = units[0]) with { Readings = [.. fitted.Readings.Take(9)] }]));

        Assert.Equal((120_002, 600_001.0, 1_200_003.0), (fitted!.Readings.Count, fitted.Readings[^1].Time, fitted.Readings[^1].Value));
        Assert.Equal((600_002, "readings-thinned"), (study.Units[0].Readings, study.Warnings[0].Code));
    }

    [Theory]
    [InlineData("Montag, 1. März 2021", "2021-03-01")]
    [InlineData("01. Mrz 21", "2021-03-01")]
    [InlineData("24-Dez-2021 08:30", "2021-12-24 08:30")]
    [InlineData("1er août 2021 à 08:30", "2021-08-01 08:30")]
    [InlineData("14 juil. 2021", "2021-07-14")]
    [InlineData("5 de enero de 2021", "2021-01-05")]
    [InlineData("05-dic-21", "2021-12-05")]
    [InlineData("2 giugno 2021", "2021-06-02")]
    [InlineData("7 de out. de 2021", "2021-10-07")]
    [InlineData("3 mei 2021", "2021-05-03")]
    [InlineData("11 października 2021 r.", "2021-10-11")]
    [InlineData("6. července 2021", "2021-07-06")]
    [InlineData("6. června 2021", "2021-06-06")]
    [InlineData("Oktober 2021", "2021-10-01")]
    [InlineData("3 Sept 2021", "2021-09-03")]
    [InlineData("3 jui 2021", null)]
    [InlineData("Gen 12", null)]
    [InlineData("Set 10", null)]
    public void Months_are_known_by_their_European_names(string text, string? iso) =>
        Assert.Equal(iso is null ? null : DateText.Parse(iso, DateOrder.Ymd), DateText.Parse(text, DateOrder.Dmy));

    private string Read(string rows, HistoryFileOptions? options = null) =>
        WearHistoryFileTests.Show(WearHistoryFile.Read(_folder.Write("history.csv", rows.Replace(" / ", "\n", StringComparison.Ordinal)), options));
}
