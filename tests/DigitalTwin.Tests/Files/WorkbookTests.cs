using System.IO.Compression;
using DigitalTwin.Connectors.Files;
using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core;

namespace DigitalTwin.Tests.Files;

public sealed class WorkbookTests : IDisposable
{
    /// <summary>Made-up readings: a cover sheet, then "Hall 1" (a title, date cells, a merged unit) and "Hall 2" (a column per unit).</summary>
    private static readonly string Sample = Repository.Fixture("histories/wear.xlsx");

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("hall 1", "A 0:1.234 36:1.5 | B 0:2 24:2.5")]
    [InlineData("3", "101 1:0.1 2:0.2 3:0.3 | 102 1:0.15 3:0.35")]
    public void A_sheet_is_chosen_by_name_or_position(string sheet, string expected) =>
        Assert.Equal(expected, WearHistoryFileTests.Show(WearHistoryFile.Read(Sample, new() { Sheet = sheet, DecimalMark = DecimalMark.Comma })));

    [Fact]
    public void Several_sheets_of_data_need_a_choice() => Assert.Contains("data: 'Hall 1', 'Hall 2'. Choose one with --sheet", Refusal(Sample));

    [Fact]
    public void A_cut_off_workbook_is_refused()
    {
        File.WriteAllBytes(_folder.File("cut.xlsx"), File.ReadAllBytes(Sample)[..2000]);

        Assert.Contains("cannot be opened as an Excel workbook", Refusal(_folder.File("cut.xlsx")));
    }

    [Fact]
    public void A_workbook_that_unpacks_past_the_limit_is_refused()
    {
        using (var archive = ZipFile.Open(_folder.File("large.xlsx"), ZipArchiveMode.Create))
        using (var entry = archive.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open())
        {
            var block = new byte[FileLimits.Megabyte];
            for (var written = 0; written <= FileLimits.UnpackedBytes; written += block.Length)
            {
                entry.Write(block);
            }
        }

        Assert.Contains("limit of 256 MB", Refusal(_folder.File("large.xlsx")));
    }

    private static string Refusal(string path) => Assert.Throws<InputException>(() => WearHistoryFile.Read(path)).Message;
}
