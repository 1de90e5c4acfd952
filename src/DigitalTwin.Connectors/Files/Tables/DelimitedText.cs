using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Splits CSV and its relatives into rows.</summary>
internal static partial class DelimitedText
{
    /// <summary>A separator must be in this share of the lines that could have it, which leaves room for titles and notes.</summary>
    private const double MostLines = 2.0 / 3;

    private const int SampleLength = 64 * 1024;

    /// <summary>The comma is last because it also turns up inside numbers.</summary>
    private static readonly string[] Separators = ["\t", ";", "|", ","];

    /// <param name="lines">Gone through twice: once for a sample, and once whole.</param>
    public static (CellStore Rows, string Separator) Read(IEnumerable<string> lines, CellStore rows, string? separator)
    {
        if (SeparatorLine().Match(lines.FirstOrDefault() ?? "") is { Success: true } declared)
        {
            separator ??= declared.Groups[1].Value;
            lines = lines.Skip(1).Prepend("");
        }

        // Lines that hold no data are emptied and not dropped, which keeps the numbers of the others.
        lines = lines.Select(line => Rule().IsMatch(line) ? "" : line);
        var length = 0;
        var sample = lines.TakeWhile(line => (length += line.Length + 1) - line.Length <= SampleLength).ToList();
        separator = separator switch
        {
            null => Detect(string.Join('\n', sample)),
            "tab" or "\\t" => "\t",
            "space" => " ",
            [not ('"' or '\n' or '\r')] => separator,
            _ => throw new InputException($"--separator {Cell.Quote(separator)} must be one character, 'tab' or 'space'."),
        };
        if (separator == "|" && sample.Count(IsFramed) >= MostLines * sample.Count(line => line.Contains('|')))
        {
            // A printed list, as SAP saves it. What stands outside the frame is the title of a page.
            lines = lines.Select(line => IsFramed(line) ? line.Trim()[1..^1] : line.Contains('|') ? line : "");
        }

        return (separator == " " ? Split(lines.Select(line => Spaces().Replace(line, Tab)), "\t", rows) : Split(lines, separator, rows), separator);
    }

    private static bool IsFramed(string line) => line.AsSpan().Trim() is ['|', .., '|'] && line.AsSpan().Count('|') > 2;

    /// <summary>Between columns a run of spaces is one separator; in quotes and at the start of a line it is none.</summary>
    private static string Tab(Match match) => match.Groups["between"].Success ? "\t" : match.Value;

    private static string Detect(string text)
    {
        var sample = QuotedText().Replace(text[..Math.Min(text.Length, SampleLength)], "_");
        var lines = sample.Split('\n').Where(line => !string.IsNullOrWhiteSpace(line)).ToList();
        int LinesWith(string separator) => lines.Count(line => line.Trim(' ').Contains(separator, StringComparison.Ordinal));

        var most = Separators.Max(LinesWith);
        var dates = lines.Count(line => DateText.Parse(line.Trim(), DateOrder.Dmy) is not null || DateText.Parse(line.Trim(), DateOrder.Mdy) is not null);
        return LinesWith(" ") > Math.Max(2 * most, MostLines * lines.Count) && 2 * dates <= lines.Count ? " "
            : most == 0 ? ","
            : Separators.First(separator => LinesWith(separator) >= MostLines * most);
    }

    private static CellStore Split(IEnumerable<string> lines, string separator, CellStore rows)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            BadDataFound = null,
        };
        long cells = 0;
        using var counted = lines.Select(text =>
        {
            FileLimits.CheckCells(cells += text.AsSpan().Count(separator) + 1, columns: 0);
            return text;
        }).GetEnumerator();
        using var parser = new CsvParser(new LineFeed(counted), configuration);
        for (var line = 1; parser.Read();)
        {
            FileLimits.CheckCells(cells: 0, parser.Count);
            var raw = parser.RawRecord.AsSpan().TrimEnd('\n');
            var breaks = raw.Count('\n');
            if (breaks > 0 && raw.Count('"') % 2 == 1)
            {
                throw new InputException($"Line {line}: a quotation mark is opened and never closed, which would hide the rows below it.");
            }

            rows.Add(line, Array.ConvertAll(parser.Record!, Cell.From));
            line += breaks + 1;
        }

        return rows;
    }

    [GeneratedRegex("""\A"?sep=(.)"?[,;\t ]*$""", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorLine();

    // A line of dashes above or below the column names.
    [GeneratedRegex(@"^(?=.*(?:---|===|___|───))[-=_─┼|+: \t]+$")]
    private static partial Regex Rule();

    [GeneratedRegex("""(?<=^|[,;|\t ])"[^"]*" """, RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex QuotedText();

    [GeneratedRegex("""^[ ]+|"[^"\n]*"|(?<between>[ \t]+)""", RegexOptions.Multiline)]
    private static partial Regex Spaces();
}
