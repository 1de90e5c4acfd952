namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>The data rows of a file under their column names, with titles, totals and markers taken away.</summary>
/// <param name="AllRows">Every row of data. How the file writes its dates, numbers and codes is learned from these, whichever are selected.</param>
internal sealed record Table(IReadOnlyList<Column> Columns, RowList AllRows, string? Separator, HistoryFileOptions Options, ReadingNotes Notes)
{
    private readonly Lazy<DecimalMark?> _provenMark = new(() => NumberColumn.ProvenBy(AllRows.SelectMany(row => row.Cells)));

    /// <summary>The rows that <c>--where</c> keeps.</summary>
    public RowList Rows { get; init; } = AllRows;

    /// <summary>The columns of <c>--where</c> and <c>--by</c>, which the user has thereby accounted for.</summary>
    public IReadOnlyList<Column> Selecting { get; init; } = [];

    /// <summary>Lines of text between the rows, which were left out.</summary>
    public IReadOnlyList<Row> Captions { get; init; } = [];

    /// <summary>The decimal mark that the table as a whole shows, if any.</summary>
    public DecimalMark? ProvenMark => _provenMark.Value;

    public IEnumerable<Cell> Filled(Column column) => Rows.Select(row => row[column]).Where(cell => !cell.IsMissing);

    /// <summary>For trying a reading, which must leave no notes and stop at no cell.</summary>
    public Table Quietly() => this with { Notes = new ReadingNotes(Notes.Path, skipBadRows: true) };
}
