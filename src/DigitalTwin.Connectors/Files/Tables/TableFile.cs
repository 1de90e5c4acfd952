using System.Text;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Opens a CSV file or a workbook and finds the table in it.</summary>
internal static class TableFile
{
    private static readonly HashSet<string> SummaryLabels = new(
        ["total", "totals", "grand total", "subtotal", "sum", "average", "mean", "summe", "gesamt", "mittelwert", "合计", "合計"],
        StringComparer.OrdinalIgnoreCase);

    static TableFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Hands the table to <paramref name="interpret"/>, and puts the file's name before any complaint.</summary>
    public static T Read<T>(string path, HistoryFileOptions options, IReadOnlyList<ColumnRole> roles, Func<Table, T> interpret)
    {
        try
        {
            return interpret(Open(path, options, roles));
        }
        catch (InputException bad)
        {
            throw new InputException($"{path}: {bad.Message}", bad);
        }
    }

    private static Table Open(string path, HistoryFileOptions options, IReadOnlyList<ColumnRole> roles)
    {
        var notes = new ReadingNotes(options.SkipBadRows);
        var bytes = Load(path);
        var (rows, separator) = Workbook.Holds(bytes)
            ? (Workbook.Read(bytes, options.Sheet), null)
            : DelimitedText.Read(TextDecoder.Decode(bytes, options.Encoding, notes), options.Separator);
        if (rows.Count == 0)
        {
            throw new InputException("The file is empty.");
        }

        var header = Header.Find(rows, roles, options);
        foreach (var row in rows.Take(header.DataStart))
        {
            if (row.Line > header.Main!.Line)
            {
                notes.LeaveOut(row, "as part of the column names");
            }
            else if (row != header.Main && row.Cells.Count(cell => cell.IsValue) >= (row.Filled >= header.Main.Filled ? 1 : 2))
            {
                notes.LeaveOut(row, "above the column names (see --header-line)");
            }
        }

        var data = rows.Skip(header.DataStart).Where(row => IsData(row, header.Main, notes)).ToList();
        return data.Count == 0
            ? throw new InputException("There are no rows of data below the column names.")
            : new Table(header.Columns, data, separator, options, notes);
    }

    private static bool IsData(Row row, Row? names, ReadingNotes notes)
    {
        var first = Array.Find(row.Cells, cell => !cell.IsBlank).Text;
        var reason = first switch
        {
            _ when names is not null && row.Cells.AsSpan().SequenceEqual(names.Cells) => "as the column names again",
            _ when IsTotal(row, first, names) => "as a total",
            ['$', _, .., '$'] => "as an archive's marker",
            ['`', '`', '`', ..] or ['#', ' ', ..] when row.Filled == 1 => "as a comment",
            _ when names?.Filled > 1 && row.Filled == 1 && !first.Any(char.IsAsciiDigit) => "as text with no data",
            _ => null,
        };
        if (reason is not null)
        {
            notes.LeaveOut(row, reason);
        }
        else if (names is not null && row.Width > names.Cells.Length && row[row.Width - 1].IsValue)
        {
            throw new InputException(
                $"Line {row.Line} has {row.Width} cells, ending in {row[row.Width - 1].Quoted}, but line {names.Line} names only {names.Cells.Length}. "
                + "A number with a comma in it needs quotes or another --separator; if the names are on another line, give --header-line.");
        }

        return reason is null;
    }

    private static bool IsTotal(Row row, string first, Row? names) =>
        SummaryLabels.Contains(first.TrimEnd(':')) || (row.Filled < names?.Filled && SummaryLabels.Contains(row[row.Width - 1].Text));

    private static byte[] Load(string path)
    {
        try
        {
            // Sharing lets the file be read while Excel or a logger has it open. A pipe has no length, so the copy counts too.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            using var copy = new MemoryStream();
            var buffer = new byte[64 * 1024];
            for (int count; (count = file.Read(buffer)) > 0;)
            {
                copy.Write(buffer, 0, count);
                if ((file.CanSeek ? Math.Max(file.Length, copy.Length) : copy.Length) > FileLimits.FileBytes)
                {
                    throw FileLimits.Exceeded($"The file is over the limit of {FileLimits.FileBytes / FileLimits.Megabyte} MB");
                }
            }

            return copy.ToArray();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "This is a folder, not a file." : File.Exists(path) ? failure.Message : "There is no such file.";
            throw new InputException(cause, failure);
        }
    }
}
