namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>A row that is not empty, with the line on which it starts.</summary>
internal sealed record Row(int Line, Cell[] Cells)
{
    public Cell this[int index] => index < Cells.Length ? Cells[index] : new Cell("");

    public Cell this[Column column] => this[column.Index];

    public int Filled => Cells.Count(cell => !cell.IsBlank);

    public int Width => Array.FindLastIndex(Cells, cell => !cell.IsBlank) + 1;
}
