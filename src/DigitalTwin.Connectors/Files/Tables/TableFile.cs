using System.Text;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Opens a CSV file or a workbook and finds the table in it.</summary>
internal static class TableFile
{
    private const string AsCaption = "as text with no data";

    private static readonly HashSet<string> SummaryLabels = new(
        ["total", "totals", "grand total", "subtotal", "sum", "average", "mean", "summe", "gesamt", "mittelwert", "合计", "合計"],
        StringComparer.OrdinalIgnoreCase);

    static TableFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Hands the table to <paramref name="interpret"/>, and puts the file's name before any complaint.</summary>
    public static T Read<T>(string path, HistoryFileOptions options, IReadOnlyList<ColumnRole> roles, Func<Table, T> interpret)
    {
        var rows = 0;
        var result = FileComplaint.Naming(path, () =>
        {
            var table = Open(path, options, roles);
            LargeHeap.Release(rows = table.Rows.Count);
            return interpret(table);
        });
        LargeHeap.Release(rows);
        return result;
    }

    private static Table Open(string path, HistoryFileOptions options, IReadOnlyList<ColumnRole> roles)
    {
        var notes = new ReadingNotes(path, options.SkipBadRows);
        var bytes = Load(path);
        var (store, separator) = Workbook.Holds(bytes)
            ? (Workbook.Read(bytes, options.Sheet), null)
            : DelimitedText.Read(TextDecoder.Lines(bytes, options.Encoding, notes), StoreFor(bytes), options.Separator);
        if (store.Count == 0)
        {
            throw new InputException("The file is empty.");
        }

        var header = Header.Find(store, roles, options);
        foreach (var row in store.Take(header.DataStart))
        {
            var main = header.Main!.Value;
            if (row.Index > main.Index)
            {
                notes.LeaveOut(row, "as part of the column names");
            }
            else if (row != main && row.Cells.Count(cell => cell.IsValue) >= (row.Filled >= main.Filled ? 1 : 2))
            {
                notes.LeaveOut(row, "above the column names (see --header-line)");
            }
        }

        var (data, captions) = (new RowList(store, store.Count), new RowList(store));
        var names = header.Main is { } line ? new Names(line.Line, [.. line.Cells], line.Filled) : null;
        foreach (var row in store.Skip(header.DataStart))
        {
            var reason = WhyNotData(row, names, data);
            (reason is null ? data : reason == AsCaption ? captions : null)?.Add(row);
            if (reason is not null)
            {
                notes.LeaveOut(row, reason);
            }
        }

        return data.Count == 0
            ? throw new InputException("There are no rows of data below the column names.")
            : new Table(header.Columns, data, separator, options, notes) { Captions = captions };
    }

    /// <summary>Lists that grow by doubling would leave as much behind as they hold.</summary>
    private static CellStore StoreFor(byte[] text) => new(text.Length, Math.Min(text.AsSpan().Count((byte)'\n'), FileLimits.Cells));

    private static string? WhyNotData(Row row, Names? names, RowList above)
    {
        var (filled, width) = row.Store.Measure(row.Index);
        var first = row.Cells.First(cell => !cell.IsBlank).Text;
        var reason = first switch
        {
            _ when names is not null && row.Cells.SequenceEqual(names.Cells) => "as the column names again",
            _ when SummaryLabels.Contains(first.TrimEnd(':')) => "as a total",
            _ when filled < names?.Filled && (SummaryLabels.Contains(row[width - 1].Text) || row[0].Text is "*" or "**") => "as a total",
            ['$', _, .., '$'] => "as an archive's marker",
            ['`', '`', '`', ..] or ['#', ' ', ..] when filled == 1 => "as a comment",
            _ when names?.Filled > 1 && filled == 1 && !first.Any(char.IsAsciiDigit) && !IsLikeNameAbove(first, width - 1, above) => AsCaption,
            _ => null,
        };
        return reason is null && width > names?.Cells.Length && row[width - 1].IsValue
            ? throw new InputException(
                $"Line {row.Line} has {width} cells, ending in {row[width - 1].Quoted}, but line {names.Line} names only {names.Cells.Length}. "
                + "A number with a comma in it needs quotes or another --separator; if the names are on another line, give --header-line.")
            : reason;
    }

    /// <summary>"Pump C" below "Pump B" is a row whose other cells are blank.</summary>
    private static bool IsLikeNameAbove(string text, int column, RowList above) =>
        above is [.., var last] && last[column] is { IsValue: false } name && name.Text.Length == text.Length && name.Text[..^1] == text[..^1];

    private static byte[] Load(string path)
    {
        try
        {
            // Sharing lets the file be read while Excel or a logger has it open. A pipe has no length, so the copy counts too.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            using var copy = new MemoryStream(file.CanSeek && file.Length <= FileLimits.FileBytes ? (int)file.Length : 0);
            var buffer = new byte[64 * 1024];
            for (int count; (count = file.Read(buffer)) > 0;)
            {
                copy.Write(buffer, 0, count);
                if ((file.CanSeek ? Math.Max(file.Length, copy.Length) : copy.Length) > FileLimits.FileBytes)
                {
                    throw FileLimits.Exceeded($"The file is over the limit of {FileLimits.FileBytes / FileLimits.Megabyte} MB");
                }
            }

            return copy.Length == copy.Capacity ? copy.GetBuffer() : copy.ToArray();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "This is a folder, not a file." : File.Exists(path) ? failure.Message : "There is no such file.";
            throw new InputException(cause, failure);
        }
    }

    private sealed record Names(int Line, Cell[] Cells, int Filled);
}
