using System.Text;
using DigitalTwin.Connectors.Files;
using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core;

namespace DigitalTwin.Tests.Files;

public sealed class WearHistoryFileTests : IDisposable
{
    private const string Clean = "unit,time,value\nA,0,0.5\nA,24,1.25\nB,0,0.75\nB,480,1234.5\n";
    private const string Expected = "A 0:0.5 24:1.25 | B 0:0.75 480:1234.5";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Clean)]
    [InlineData("Value , TIME,Unit,note\r1234.5,480,B,\r\r1.25,24,A,5\" bar\r0.75,0,B\r0.5,0,A")]
    [InlineData("Wear log, hall 2\nDate:;05.01.2024\n\nWerkzeug;Stunden;Verschleiß [mm]\n;h;mm\n"
        + "A;0;0,5\nA;24;1,250\nB;0;0,75\nB;480;1.234,5\nSumme;504;1237\n;;\n")]
    [InlineData("sep=|\nTool ID|Operating hours|Flank wear\nA|0|0.5 mm\n|24|1.25 mm\nB|0|0.75 mm\n|480|1,234.5 mm\n")]
    [InlineData("  unit  time  value\n  A  0  0.5\n  A  24  1.25\n  B  0  0.75\n  B  480  1234.5\n")]
    [InlineData("tool,time,value,unit\nA,0,0.5,mm\nA,24,1.25,mm\nB,0,0.75,mm\nB,480,1234.5,mm\n")]
    [InlineData("hours\tA\tB\n0\t0.5\t0.75\n24\t1.25\t\n480\t\t1234.5\n")]
    [InlineData("unit,date,value\nA,1/2/2024,0.5\nA,1/3/2024,1.25\nB,1/2/2024 12:00 AM,0.75\nB,1/22/2024,1234.5\n")]
    [InlineData("unit,date,value\nA,2 Jan 2024,0.5\nA,\"January 3rd, 2024\",1.25\nB,2024/1/2,0.75\nB,22-Jan-24,1234.5\n")]
    [InlineData("unit,time,value\nA,2024-03-30T12:00+01:00,0.5\nA,2024-03-31T13:00+02:00,1.25\nB,20240101T000000Z,0.75\nB,2024-01-21 00:00:00 UTC,1234.5\n")]
    [InlineData("unit,date,time,value\nA,02.01.24,6:00,0.5\nA,03.01.24,6:00,1.25\nB,02.01.24,0:00,0.75\nB,21.01.24,24:00,1234.5\n")]
    [InlineData("unit,date,value\nA,45000,0.5\nA,45001,1.25\nB,45000,0.75\nB,45020,1234.5\n")]
    [InlineData("unit,timestamp,value\nA,1700000000000,0.5\nA,1700086400000,1.25\nB,1700000000000,0.75\nB,1701728000000,1234.5\n")]
    public void An_ordinary_file_reads_like_a_clean_one(string text) => Assert.Equal(Expected, Show(Read(text)));

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("utf-8", true)]
    [InlineData("latin1", false)]
    public void Usual_encodings_need_no_flag(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(_folder.File("h.csv"), [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("unit,time,value\nFräser,1,2\n")]);
        Assert.Equal("Fräser 1:2", Show(WearHistoryFile.Read(_folder.File("h.csv"))));
    }

    [Fact]
    public void One_damaged_byte_does_not_spoil_the_other_names()
    {
        File.WriteAllBytes(_folder.File("h.csv"), [.. "unit,time,value,note\n刀具一号,1,2,"u8, 0xE9]);
        var history = WearHistoryFile.Read(_folder.File("h.csv"));

        Assert.Equal("刀具一号 1:2", Show(history));
        Assert.Contains("line 2", Assert.Single(history.Source.Warnings).Message);
    }

    [Theory]
    [InlineData("time,101,102\n1,2,3\n2,4,5\n", "101 1:2 2:4 | 102 1:3 2:5")]
    [InlineData("time,T10,T2\n1,2,3\n", "T2 1:3 | T10 1:2")]
    [InlineData("time,depth\n2,4\n1,3\n1,2\n", "1 1:2 1:3 2:4")]
    public void Units_are_named_by_their_columns_or_not_at_all(string text, string expected) => Assert.Equal(expected, Show(Read(text)));

    [Theory]
    [InlineData("time;value\n1;1,234\n", "Line 2", "'1,234'", "--decimal-mark")]
    [InlineData("date,value\n1/1/2024,1\n1/2/2024,2\n", "Line 3", "'1/2/2024'", "--date-order")]
    [InlineData("date,value\n24-03-15,1\n24-03-16,2\n", "Line 2", "'24-03-15'", "--date-order ymd")]
    [InlineData("date,value\n13/1/2024,1\n1/14/2024,2\n", "Line 3", "'1/14/2024'", "--date-order")]
    [InlineData("time,value,note\n1,1,\"two\nlines\"\n\n2,about 3,\n", "Line 5", "'about 3'", "--skip-bad-rows")]
    [InlineData("time,value\n1,0,5\n2,0,7\n", "Line 2", "'5'", "--separator")]
    [InlineData("time,value,note\n1,2,\"open\n2,3,\n", "Line 2", "quotation mark", "never closed")]
    [InlineData("fräser,time,value\nx,1,1\nx,2,2\ny,1,1\ny,2,3\n", "repeat", "'fräser'", "--unit-column")]
    [InlineData("date,hours,value\n2024-01-01,1,1\n", "'date'", "'hours'", "--time-column")]
    [InlineData("1,2\n3,4\n", "No column", "position", "--time-column")]
    public void A_doubtful_file_gets_the_place_the_value_and_the_remedy(string text, string place, string value, string remedy)
    {
        var message = Assert.Throws<InputException>(() => Read(text)).Message;
        Assert.All([place, value, remedy], part => Assert.Contains(part, message));
    }

    [Fact]
    public void Every_row_left_out_is_listed()
    {
        var history = Read("time,value\n1,1\n2,n/a\n3,broken\ntime,value\n4,2\nTotal,3\n", new() { SkipBadRows = true });

        Assert.Equal("1 1:1 4:2", Show(history));
        Assert.Equal(["line 3.", "line 4.", "line 5.", "line 7."], history.Source.Warnings.Select(warning => warning.Message[^7..]).Order());
    }

    [Fact]
    public void A_row_that_several_units_lose_is_listed_once() =>
        Assert.EndsWith(": line 3.", Read("time,A,B\n1,1,1\nn/a,2,2\n3,3,3\n").Source.Warnings[^1].Message);

    [Fact]
    public void Flags_settle_what_the_file_leaves_open()
    {
        var options = new HistoryFileOptions
        {
            Columns = new Dictionary<string, string[]> { ["unit"] = ["1"], ["time"] = ["2"], ["value"] = ["3"] },
            Units = ["a*"],
            DateOrder = DateOrder.Mdy,
            DecimalMark = DecimalMark.Comma,
            TimeUnit = "DAYS",
        };
        Assert.Equal("A1 0:1.234 1:2000", Show(Read("A1;1/2/2024;1,234\nA1;1/3/2024;2.000\nB;?;?\n", options)));
    }

    [Fact]
    public void A_file_over_the_limit_is_refused()
    {
        using (var file = File.Create(_folder.File("big.csv")))
        {
            file.SetLength(FileLimits.FileBytes + 1L);
        }

        Assert.Contains("limit of 64 MB", Assert.Throws<InputException>(() => WearHistoryFile.Read(_folder.File("big.csv"))).Message);
    }

    [Fact]
    public void The_QIT_spreadsheet_gives_the_readings_of_its_tidied_copy()
    {
        Assert.SkipUnless(PublicData.IsPresent, PublicData.Missing);
        var options = new HistoryFileOptions { Columns = new Dictionary<string, string[]> { ["value"] = ["Side teeth*Vbmax*"] } };

        var saved = WearHistoryFile.Read(PublicData.File("as-saved/qit_cemc_tool_wear.csv"), options);

        Assert.Equal(
            WearHistoryFile.Read(PublicData.File("wear/qit_cemc.csv")).Units.Select(unit => unit.Values).OrderBy(values => values.Sum()),
            saved.Units.Select(unit => unit.Values).OrderBy(values => values.Sum()));
    }

    [Fact]
    public void The_panel_archive_needs_only_its_date_order()
    {
        Assert.SkipUnless(PublicData.IsPresent, PublicData.Missing);

        var history = WearHistoryFile.Read(PublicData.File("as-saved/siemens_hmi_archive_demo.csv"), new() { DateOrder = DateOrder.Mdy, TimeUnit = "second" });

        Assert.Equal([65, 65, 65, 66, 66, 66, 66], history.Units.Select(unit => unit.Times.Length));
        Assert.Equal(327, history.Units[^1].Times[^1]);
        Assert.Contains("lines 461, 462", Assert.Single(history.Source.Warnings).Message);
    }

    internal static string Show(WearHistory history) =>
        string.Join(" | ", history.Units.Select(unit => $"{unit.Name} {string.Join(' ', unit.Times.Zip(unit.Values, (time, value) => $"{time}:{value}"))}"));

    private WearHistory Read(string text, HistoryFileOptions? options = null) => WearHistoryFile.Read(_folder.Write("history.csv", text), options);
}
