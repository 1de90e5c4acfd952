using System.Globalization;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Reads a column of times: plain numbers as they stand, dates and clock times in the chosen time unit.</summary>
internal sealed class TimeColumn
{
    private static readonly Dictionary<string, double> SecondsIn = new(StringComparer.OrdinalIgnoreCase)
    {
        ["second"] = 1,
        ["minute"] = 60,
        ["hour"] = 3600,
        ["day"] = 86_400,
        ["week"] = 7 * 86_400,
        ["month"] = 365.25 * 86_400 / 12,
        ["year"] = 365.25 * 86_400,
    };

    private readonly Table table;
    private readonly Column column;
    private readonly Column? clock;
    private readonly NumberColumn numbers;
    private readonly double unitSeconds;
    private readonly Func<Row, double?>? readSeconds;
    private bool? hasZone;

    /// <param name="clock">The time of day, where it has a column of its own beside the date.</param>
    public TimeColumn(Table table, Column column, Column? clock = null)
    {
        (this.table, this.column, this.clock) = (table, column, clock);
        numbers = new NumberColumn(table, column);
        if (!SecondsIn.TryGetValue(table.Options.TimeUnit.TrimEnd('s'), out unitSeconds))
        {
            throw new InputException($"--time-unit {Cell.Quote(table.Options.TimeUnit)} must be one of {Listing.Of(SecondsIn.Keys)}.");
        }

        if (table.HoldsDates(column))
        {
            var order = table.Options.DateOrder ?? DetectOrder();
            (readSeconds, IsDate) = (row => ReadDate(row, order), true);
        }
        else if (table.HoldsClockTimes(column))
        {
            readSeconds = row => ReadClock(row, column);
        }
        else if (CodedDates.Recognise(table, column) is { } decode)
        {
            (readSeconds, IsDate) = (row => numbers.Read(row) is { } code ? decode(code) : null, true);
        }
    }

    public Column Column => column;

    /// <summary>Dates have no zero of their own, so only their differences mean anything.</summary>
    public bool IsDate { get; }

    /// <summary>The unit of the times, where they were converted; null for plain numbers.</summary>
    public string? Unit => readSeconds is null ? null : table.Options.TimeUnit.ToLowerInvariant().TrimEnd('s');

    /// <summary>A point in time, for <see cref="Between"/>. Null where the row is left out, which is noted.</summary>
    public double? Read(Row row) => readSeconds is null || row[column].IsMissing ? numbers.Read(row)
        : clock is null ? readSeconds(row)
        : readSeconds(row) + ReadClock(row, clock);

    /// <summary>Subtracts before it divides, so that whole hours between dates stay whole.</summary>
    public double Between(double origin, double point) => (point - origin) / (readSeconds is null ? 1 : unitSeconds);

    private double? ReadClock(Row row, Column source)
    {
        var duration = DateText.ParseDuration(row[source].Text);
        if (duration is null)
        {
            table.Notes.Reject(row, source, "is not a clock time like the rest of its column");
        }

        return duration?.TotalSeconds;
    }

    private double? ReadDate(Row row, DateOrder order)
    {
        if (DateText.Parse(row[column].Text, order) is not { } date)
        {
            table.Notes.Reject(row, column, $"is not a date (read with --date-order {order.Spelling()})");
            return null;
        }

        if ((hasZone ??= date.HasZone) != date.HasZone)
        {
            table.Notes.Reject(row, column, date.HasZone ? "has a time zone, but the dates above it have none" : "has no time zone, but the dates above it have one");
            return null;
        }

        return (date.Instant - DateTimeOffset.UnixEpoch).TotalSeconds;
    }

    /// <summary>The first date that can be read in only one order settles it for all; the others must then agree.</summary>
    private DateOrder DetectOrder()
    {
        (Row Row, DateTimeOffset DayFirst, DateTimeOffset MonthFirst)? open = null;
        foreach (var row in table.Rows)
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
        return open is not { } doubt ? DateOrder.Dmy
            : doubt.Row[column].Text.AsSpan(0, 3).Contains('.') ? DayFirstUnlessYearFirst(doubt.Row)
            : throw Ambiguous(doubt.Row, doubt.DayFirst, DateOrder.Mdy, doubt.MonthFirst);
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
        $"Line {row.Line}, column {column}: {row[column].Quoted} is {dayFirst:d MMMM yyyy} with --date-order dmy and {otherwise:d MMMM yyyy} with --date-order {other.Spelling()}. Say which."));
}
