using System.Buffers;
using System.Collections;
using System.Text;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>The cells of a table as one run of UTF-8, which takes about the room of the file. A string for each cell would take twenty times that.</summary>
internal sealed class CellStore(int expectedBytes = 0, int expectedRows = 0) : IReadOnlyList<Row>
{
    // A cell's text holds no control characters, so these can end it.
    private const byte EndOfText = 0;
    private const byte EndOfExactNumber = 1;

    /// <summary>Only one cell in this many has its place recorded. The others are found by reading on from there.</summary>
    private const int CellsPerBookmark = 8;

    private readonly ArrayBufferWriter<byte> _bytes = new(expectedBytes + 4096);
    private readonly List<int> _bookmarks = [];
    private readonly List<int> _firstCells = new(expectedRows + 2) { 0 };

    // A row is usually on the line after the last, so only the exceptions are kept.
    private readonly List<int> _rowsAfterGaps = [];
    private readonly List<int> _linesAfterGaps = [];

    public int Count => _firstCells.Count - 1;

    public Row this[int index] => new(this, index);

    public IEnumerator<Row> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>A row of blanks is not kept.</summary>
    public void Add(int line, Cell[] cells)
    {
        if (Array.TrueForAll(cells, cell => cell.IsBlank))
        {
            return;
        }

        if (Count == 0 || _linesAfterGaps[^1] + Count - _rowsAfterGaps[^1] != line)
        {
            _rowsAfterGaps.Add(Count);
            _linesAfterGaps.Add(line);
        }

        var number = _firstCells[^1];
        foreach (var cell in cells)
        {
            if (number++ % CellsPerBookmark == 0)
            {
                _bookmarks.Add(_bytes.WrittenCount);
            }

            Encoding.UTF8.GetBytes(cell.Text, _bytes);
            _bytes.Write([cell.IsExactNumber ? EndOfExactNumber : EndOfText]);
        }

        _firstCells.Add(number);
        FileLimits.CheckCells(number, cells.Length);
        if (_bytes.WrittenCount > FileLimits.UnpackedBytes)
        {
            throw FileLimits.Exceeded($"The table holds more than the limit of {FileLimits.UnpackedBytes / FileLimits.Megabyte} MB of text");
        }
    }

    public int LengthOf(int row) => _firstCells[row + 1] - _firstCells[row];

    public int LineOf(int row)
    {
        var gap = _rowsAfterGaps.BinarySearch(row) is var found && found >= 0 ? found : ~found - 1;
        return _linesAfterGaps[gap] + row - _rowsAfterGaps[gap];
    }

    public Cell CellAt(int row, int column)
    {
        if (column >= LengthOf(row))
        {
            return new Cell("");
        }

        var bytes = From(_firstCells[row] + column);
        var length = EndOf(bytes);
        return new Cell(Encoding.UTF8.GetString(bytes[..length]), bytes[length] == EndOfExactNumber);
    }

    /// <summary>How many of a row's cells are not blank, and how many there are up to the last of those.</summary>
    public (int Filled, int Width) Measure(int row)
    {
        var bytes = From(_firstCells[row]);
        var (filled, width) = (0, 0);
        for (var column = 0; column < LengthOf(row); column++)
        {
            var length = EndOf(bytes);
            (filled, width) = length > 0 ? (filled + 1, column + 1) : (filled, width);
            bytes = bytes[(length + 1)..];
        }

        return (filled, width);
    }

    private static int EndOf(ReadOnlySpan<byte> bytes) => bytes.IndexOfAny(EndOfText, EndOfExactNumber);

    private ReadOnlySpan<byte> From(int cell)
    {
        var bytes = _bytes.WrittenSpan[_bookmarks[cell / CellsPerBookmark]..];
        for (var skipped = 0; skipped < cell % CellsPerBookmark; skipped++)
        {
            bytes = bytes[(EndOf(bytes) + 1)..];
        }

        return bytes;
    }
}
