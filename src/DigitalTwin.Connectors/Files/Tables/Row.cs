namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>A row that is not empty.</summary>
internal readonly record struct Row(CellStore Store, int Index)
{
    /// <summary>The line of the file on which it starts.</summary>
    public int Line => Store.LineOf(Index);

    public int Length => Store.LengthOf(Index);

    public int Filled => Store.Measure(Index).Filled;

    public int Width => Store.Measure(Index).Width;

    public IEnumerable<Cell> Cells
    {
        get
        {
            for (var column = 0; column < Length; column++)
            {
                yield return this[column];
            }
        }
    }

    public Cell this[int column] => Store.CellAt(Index, column);

    public Cell this[Column column] => this[column.Index];
}
