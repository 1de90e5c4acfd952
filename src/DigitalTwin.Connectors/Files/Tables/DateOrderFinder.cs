using System.Globalization;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Works out whether a column's dates start with the day, the month or the year, and asks where it cannot.</summary>
internal sealed class DateOrderFinder(Table table, Column column)
{
    /// <summary>The first date that can be read in only one order settles it for all; the others must then agree.</summary>
    /// <remarks>Where no date of the column does, one in another column of the table may.</remarks>
    public DateOrder Find()
    {
        (Row Row, DateTimeOffset DayFirst, DateTimeOffset MonthFirst)? open = null;
        foreach (var row in table.AllRows)
        {
            var text = row[column].Text;
            switch (DateText.Parse(text, DateOrder.Dmy), DateText.Parse(text, DateOrder.Mdy))
            {
                case (not null, null):
                    return DayFirstUnlessYearFirst(row);
                case (null, not null):
                    return DateOrder.Mdy;
                case ({ } dayFirst, { } monthFirst) when dayFirst != monthFirst:
                    open ??= (row, dayFirst.Instant, monthFirst.Instant);
                    break;
            }
        }

        // Nobody writes the month first with points between the parts.
        return open is not { } ambiguous ? DateOrder.Dmy
            : ambiguous.Row[column].Text.AsSpan(0, 3).Contains('.') ? DayFirstUnlessYearFirst(ambiguous.Row)
            : ProvenByOtherColumns() ?? throw Ambiguous(ambiguous.Row, ambiguous.DayFirst, DateOrder.Mdy, ambiguous.MonthFirst);
    }

    private DateOrder? ProvenByOtherColumns()
    {
        // Only dates with the same mark between their parts are written by the same rule.
        static char Mark(Cell cell) => cell.Text.FirstOrDefault(letter => !char.IsAsciiDigit(letter));
        var mark = Mark(table.Filled(column).First());
        var proofs = table.Columns.Where(other => other != column && table.HoldsWrittenDates(other))
            .SelectMany(table.Filled)
            .Where(cell => Mark(cell) == mark)
            .Select(cell => (DayFirst: DateText.Parse(cell.Text, DateOrder.Dmy) is not null, MonthFirst: DateText.Parse(cell.Text, DateOrder.Mdy) is not null))
            .Where(proof => proof.DayFirst != proof.MonthFirst);
        return proofs.Distinct().ToList() is [var only] ? (only.DayFirst ? DateOrder.Dmy : DateOrder.Mdy) : null;
    }

    /// <summary>With two-digit years, 24-03-15 may also start with the year.</summary>
    private DateOrder DayFirstUnlessYearFirst(Row example)
    {
        var text = example[column].Text;
        return text.AsSpan(0, 3).Contains('.') || DateText.Parse(text, DateOrder.Ymd) is not { } yearFirst
            || table.Filled(column).Any(cell => DateText.Parse(cell.Text, DateOrder.Ymd) is null)
            ? DateOrder.Dmy
            : throw Ambiguous(example, DateText.Parse(text, DateOrder.Dmy)!.Value.Instant, DateOrder.Ymd, yearFirst.Instant);
    }

    private InputException Ambiguous(Row row, DateTimeOffset dayFirst, DateOrder other, DateTimeOffset otherwise) => new(string.Create(
        CultureInfo.InvariantCulture,
        $"Line {row.Line}, column {column}: {row[column].Quoted} is {dayFirst:d MMMM yyyy} with --date-order dmy "
        + $"and {otherwise:d MMMM yyyy} with --date-order {other.Spelling()}. Say which."));
}
