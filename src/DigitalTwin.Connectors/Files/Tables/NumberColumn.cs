using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Reads a column's numbers. Where one could be read two ways, as 1,234 can, the other cells decide.</summary>
/// <param name="hasAgeMarks">Whether a number may carry an <see cref="AgeMark"/>, which the caller then reads.</param>
internal sealed class NumberColumn(Table table, Column column, bool hasAgeMarks = false)
{
    private readonly Lazy<DecimalMark?> _columnMark = new(() => ProvenBy(table.AllRows.Select(row => row[column])));
    private readonly string _suffix = SharedSuffix(table, column);

    public Column Column => column;

    public bool HoldsOnlyNumbers => table.Filled(column).All(cell => NumberText.IsNumber(cell.Text[..^_suffix.Length].TrimEnd()));

    /// <summary>Null where the row is left out, which is noted.</summary>
    public double? Read(Row row)
    {
        if (row[column].IsMissing)
        {
            table.Notes.LeaveOut(row, $"with no value in column {column}");
            return null;
        }

        var value = Parse(row);
        if (value is null)
        {
            var mark = table.Options.DecimalMark is { } given ? $" with --decimal-mark {given.Spelling()}" : "";
            table.Notes.Reject(row, column, $"is not a number{mark}");
        }

        return value;
    }

    /// <summary>The one decimal mark that some of these cells prove and none contradicts.</summary>
    public static DecimalMark? ProvenBy(IEnumerable<Cell> cells) =>
        cells.Where(cell => !cell.IsExactNumber).Select(cell => NumberText.Proves(NumberText.WithoutSuffix(AgeMark.Split(cell.Text).Age)))
            .Where(mark => mark is not null).Distinct().ToList() is [var only] ? only : null;

    /// <summary>The unit of measure that every filled cell ends in, or none.</summary>
    private static string SharedSuffix(Table table, Column column)
    {
        var suffixes = table.Filled(column).Select(cell => NumberText.Suffix(AgeMark.Split(cell.Text).Age));
        return suffixes.FirstOrDefault() is [_, ..] first && suffixes.All(found => found == first) ? first : "";
    }

    private double? Parse(Row row)
    {
        var cell = row[column];
        var text = hasAgeMarks ? AgeMark.Split(cell.Text).Age : cell.Text;
        text = text.EndsWith(_suffix, StringComparison.Ordinal) ? text[..^_suffix.Length].TrimEnd() : text;
        if ((cell.IsExactNumber ? DecimalMark.Point : table.Options.DecimalMark) is { } known)
        {
            return NumberText.Parse(text, known);
        }

        var (withPoint, withComma) = (NumberText.Parse(text, DecimalMark.Point), NumberText.Parse(text, DecimalMark.Comma));
        if (withPoint is null || withComma is null || withPoint == withComma)
        {
            return withPoint ?? withComma;
        }

        // A lone point is a decimal point, except among semicolons: those come from countries that write 1.234 for 1234.
        var usual = text.Contains('.') && table.Separator != ";" ? DecimalMark.Point : (DecimalMark?)null;
        return (_columnMark.Value ?? table.ProvenMark ?? usual) switch
        {
            DecimalMark.Point => withPoint,
            DecimalMark.Comma => withComma,
            _ => throw new InputException(
                $"Line {row.Line}, column {column}: {row[column].Quoted} is {withPoint} with --decimal-mark point "
                + $"and {withComma} with --decimal-mark comma. Say which."),
        };
    }
}
