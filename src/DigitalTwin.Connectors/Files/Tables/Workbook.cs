using System.Globalization;
using System.IO.Compression;
using DigitalTwin.Core;
using ExcelDataReader;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Reads one sheet of an Excel workbook into rows.</summary>
internal static class Workbook
{
    /// <summary>By content, because exports often put the wrong extension on a file.</summary>
    public static bool Holds(byte[] bytes) => IsZip(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static CellStore Read(byte[] bytes, string? sheet)
    {
        try
        {
            CheckUnpackedSize(bytes);
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            return Choose(reader, sheet);
        }
        catch (Exception damage) when (damage is not (InputException or OutOfMemoryException))
        {
            // The library reports damage with whatever exception its parser happens to meet.
            throw new InputException(
                $"The file cannot be opened as an Excel workbook ({damage.Message}). Save it again as xlsx or CSV, with no password.", damage);
        }
    }

    private static bool IsZip(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>The declared sizes can be trusted, since .NET unpacks no more of an entry than it declares.</summary>
    private static void CheckUnpackedSize(byte[] bytes)
    {
        using var archive = IsZip(bytes) ? new ZipArchive(new MemoryStream(bytes)) : null;
        if (archive?.Entries.Sum(entry => (double)entry.Length) > FileLimits.UnpackedBytes)
        {
            throw FileLimits.Exceeded($"The workbook unpacks to more than the limit of {FileLimits.UnpackedBytes / FileLimits.Megabyte} MB");
        }
    }

    private static CellStore Choose(IExcelDataReader reader, string? wanted)
    {
        var names = new List<string>();
        var candidates = new List<(string Name, CellStore Cells)>();
        long cells = 0;
        do
        {
            names.Add(reader.Name);
            var isNamed = string.Equals(reader.Name.Trim(), wanted?.Trim(), StringComparison.OrdinalIgnoreCase);
            if (isNamed || wanted == $"{names.Count}" || (wanted is null && reader.VisibleState == "visible"))
            {
                FileLimits.CheckCells(cells += (long)reader.RowCount * reader.FieldCount, reader.FieldCount);
                candidates.Add((reader.Name, Rows(reader)));
            }

            if (isNamed)
            {
                return candidates[^1].Cells;
            }
        }
        while (reader.NextResult());

        // A cover sheet or a sheet of notes holds a date or two at most.
        var tables = candidates.FindAll(sheet => sheet.Cells.Where(row => row.Cells.Any(cell => cell.IsValue)).Skip(2).Any());
        return (tables.Count > 0 ? tables : candidates.FindAll(sheet => sheet.Cells.Count > 0)) switch
        {
            [var only] => only.Cells,
            [] when wanted is null => new CellStore(),
            [] => throw new InputException(
                $"--sheet {Cell.Quote(wanted)} names no sheet with data. The sheets are {Listing.Of(names.Select(Cell.Quote))}."),
            var several => throw new InputException(
                $"Several sheets hold data: {Listing.Of(several.Select(sheet => Cell.Quote(sheet.Name)))}. Choose one with --sheet."),
        };
    }

    private static CellStore Rows(IExcelDataReader reader)
    {
        var rows = new CellStore();
        for (var line = 1; reader.Read(); line++)
        {
            rows.Add(line, [.. Enumerable.Range(0, reader.FieldCount).Select(index => ToCell(reader.GetValue(index)))]);
        }

        return rows;
    }

    private static Cell ToCell(object? value) => value switch
    {
        double or int => new Cell(Convert.ToString(value, CultureInfo.InvariantCulture)!, IsExactNumber: true),

        // Excel stores a time of day alone as a date at the start of its calendar.
        DateTime { Year: < 1900 } clock => ToCell(clock.TimeOfDay),
        DateTime date => new Cell(date.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture)),
        TimeSpan span => new Cell($"{(long)span.TotalHours}:{span:mm\\:ss\\.fff}"),
        _ => Cell.From(value?.ToString() ?? ""),
    };
}
