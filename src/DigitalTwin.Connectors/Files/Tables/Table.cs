namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>The data rows of a file under their column names, with titles, totals and markers taken away.</summary>
internal sealed record Table(IReadOnlyList<Column> Columns, IReadOnlyList<Row> Rows, string? Separator, HistoryFileOptions Options, ReadingNotes Notes)
{
    private const int SampledCells = 200;

    private readonly Lazy<DecimalMark?> _provenMark = new(() => NumberColumn.ProvenBy(Rows.SelectMany(row => row.Cells)));

    /// <summary>The decimal mark that the table as a whole shows, if any.</summary>
    public DecimalMark? ProvenMark => _provenMark.Value;

    public IEnumerable<Cell> Filled(Column column) => Rows.Select(row => row[column]).Where(cell => !cell.IsMissing);

    public bool HoldsNumbers(Column column) => Mostly(column, cell => NumberText.IsNumber(NumberText.WithoutSuffix(cell.Text)));

    public bool HoldsClockTimes(Column column) => Mostly(column, cell => DateText.ParseDuration(cell.Text) is not null);

    public bool HoldsDates(Column column) =>
        Mostly(column, cell => Enum.GetValues<DateOrder>().Any(order => DateText.Parse(cell.Text, order) is not null));

    public bool Mostly(Column column, Func<Cell, bool> test)
    {
        var sample = Filled(column).Take(SampledCells).ToList();
        return sample.Count > 0 && 2 * sample.Count(test) >= sample.Count;
    }
}
