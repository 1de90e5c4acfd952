namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>What the values of a column say of it, whatever its heading.</summary>
internal static class ColumnValues
{
    /// <summary>Enough to tell numbers from dates and words.</summary>
    private const int SampledCells = 200;

    /// <summary>Enough to show a column's range and order, and few enough to look at many times.</summary>
    private const int SampledRows = 5000;

    /// <summary>A column with more different texts holds names or measurements, and not codes.</summary>
    private const int MostCodes = 1000;

    /// <summary>Labels repeat: a column with fewer rows than this for each text holds ids or remarks.</summary>
    private const double RowsPerLabel = 1.5;

    public static bool Mostly(this Table table, Column column, Func<Cell, bool> test)
    {
        var sample = table.Filled(column).Take(SampledCells).ToList();
        return sample.Count > 0 && 2 * sample.Count(test) >= sample.Count;
    }

    public static bool HoldsNumbers(this Table table, Column column) => table.Mostly(column, cell => NumberIn(cell) is not null);

    public static bool HoldsClockTimes(this Table table, Column column) => table.Mostly(column, cell => DateText.ParseDuration(cell.Text) is not null);

    public static bool HoldsWrittenDates(this Table table, Column column) =>
        table.Mostly(column, cell => Enum.GetValues<DateOrder>().Any(order => DateText.Parse(cell.Text, order) is not null));

    public static bool HoldsDates(this Table table, Column column) => table.HoldsWrittenDates(column) || CodedDates.Recognise(table, column) is not null;

    public static bool HoldsTimes(this Table table, Column column) => table.HoldsNumbers(column) || table.HoldsClockTimes(column) || table.HoldsDates(column);

    public static bool HoldsCounts(this Table table, Column column) =>
        table.HoldsNumbers(column) && table.Numbers(column).TrueForAll(number => number >= 0 && double.IsInteger(number));

    public static bool HasBlanks(this Table table, Column column) => table.Rows.Any(row => row[column].IsMissing);

    public static bool HoldsYears(this Table table, Column column) =>
        table.HoldsCounts(column) && table.Numbers(column).TrueForAll(number => number is >= 1900 and <= 2100);

    /// <summary>Whether the column goes up by one from each row to the next.</summary>
    public static bool NumbersTheRows(this Table table, Column column)
    {
        var numbers = table.AllRows.Take(SampledCells).Select(row => NumberText.Parse(row[column].Text)).ToList();
        return numbers.Count > 2 && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second - pair.First == 1);
    }

    /// <summary>Whether every row has one of a few repeated texts, as in a column of units.</summary>
    public static bool HoldsLabels(this Table table, Column column)
    {
        var labels = table.Head().Select(row => row[column]).ToList();
        var distinct = labels.Distinct().Count();
        return !labels.Exists(cell => cell.IsMissing) && RowsPerLabel * distinct <= labels.Count
            && (distinct > 1 || table.Filled(column).Any(cell => cell != labels[0]));
    }

    /// <summary>Whether two columns sort the rows alike, as a machine's number and its name do.</summary>
    public static bool SortAlike(this Table table, Column first, Column second)
    {
        var pairs = table.Sample().Select(row => (First: row[first].Text, Second: row[second].Text)).Distinct().ToList();
        return pairs.DistinctBy(pair => pair.First).Count() == pairs.Count && pairs.DistinctBy(pair => pair.Second).Count() == pairs.Count;
    }

    /// <summary>Rows from all over the table.</summary>
    public static IEnumerable<Row> Sample(this Table table)
    {
        var count = Math.Min(table.Rows.Count, SampledRows);
        return Enumerable.Range(0, count).Select(step => table.Rows[(int)((long)step * table.Rows.Count / count)]);
    }

    /// <summary>The first rows, for what shows only between neighbours.</summary>
    public static IEnumerable<Row> Head(this Table table) => table.Rows.Take(SampledRows);

    /// <summary>The numbers in the sample, good for their size only: 1,234 may be read either way.</summary>
    public static List<double> Numbers(this Table table, Column column) => [.. table.Sample().Select(row => NumberIn(row[column])).OfType<double>()];

    public static double? NumberIn(Cell cell) => NumberText.Parse(NumberText.WithoutSuffix(AgeMark.Split(cell.Text).Age));

    /// <summary>Each text of a column with its number of rows, the most frequent first. Past a thousand, further texts are not listed.</summary>
    public static List<(Cell Cell, int Rows)> Tally(this IEnumerable<Row> rows, Column column)
    {
        var counts = new Dictionary<Cell, int>();
        foreach (var cell in rows.Select(row => row[column]).TakeWhile(_ => counts.Count <= MostCodes))
        {
            counts[cell] = counts.GetValueOrDefault(cell) + 1;
        }

        return [.. counts.OrderByDescending(entry => entry.Value).Select(entry => (entry.Key, entry.Value))];
    }
}
