using System.Globalization;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Reads a column of times: plain numbers as they stand, dates and clock times in the chosen time unit.</summary>
internal sealed class TimeColumn
{
    private static readonly Dictionary<string, double> SecondsIn = new()
    {
        ["second"] = 1,
        ["minute"] = 60,
        ["hour"] = 3600,
        ["day"] = 86_400,
        ["week"] = 7 * 86_400,
        ["month"] = 365.25 * 86_400 / 12,
        ["year"] = 365.25 * 86_400,
    };

    private readonly Table _table;
    private readonly Column _column;
    private readonly Column? _clock;
    private readonly NumberColumn _numbers;
    private readonly double _unitSeconds;
    private readonly Func<Row, double?>? _readSeconds;
    private bool? _hasZone;

    /// <param name="clock">The time of day, where it has a column of its own beside the date.</param>
    /// <param name="hasAgeMarks">Whether a number may carry an <see cref="AgeMark"/>.</param>
    public TimeColumn(Table table, Column column, Column? clock = null, bool hasAgeMarks = false)
    {
        (_table, _column, _clock) = (table, column, clock);
        _numbers = new NumberColumn(table, column, hasAgeMarks);
        if (!SecondsIn.TryGetValue(UnitName, out _unitSeconds))
        {
            throw new InputException($"--time-unit {Cell.Quote(table.Options.TimeUnit)} must be one of {Listing.Of(SecondsIn.Keys)}.");
        }

        if (table.HoldsWrittenDates(column))
        {
            var order = table.Options.DateOrder ?? new DateOrderFinder(table, column).Find();
            (_readSeconds, IsDate) = (row => ReadDate(row, order), true);
        }
        else if (table.HoldsClockTimes(column))
        {
            _readSeconds = row => ReadClock(row, column);
        }
        else if (CodedDates.Recognise(table, column) is var (kind, decode))
        {
            table.Notes.Add("dates-as-numbers", $"Column {column} was read as {kind}.");
            (_readSeconds, IsDate) = (row => _numbers.Read(row) is { } code ? decode(code) : null, true);
        }

        if (table.Options.HoursPerDay is { } hours && IsDate)
        {
            _unitSeconds *= TimeSpan.HoursPerDay / hours;
            table.Notes.Tell($"A day of the calendar counts as {hours.Show()} hours of running time.");
        }
    }

    public Column Column => _column;

    /// <summary>Dates have no zero of their own, so only their differences mean anything.</summary>
    public bool IsDate { get; }

    /// <summary>The unit of the times, where they were converted; null for plain numbers.</summary>
    public string? Unit => _readSeconds is null ? null : UnitName;

    private string UnitName => _table.Options.TimeUnit.ToLowerInvariant().TrimEnd('s');

    /// <summary>A point in time, for <see cref="Between"/>. Null where the row is left out, which is noted.</summary>
    public double? Read(Row row) => _readSeconds is null || row[_column].IsMissing ? _numbers.Read(row)
        : _clock is null ? _readSeconds(row)
        : _readSeconds(row) + ReadClock(row, _clock);

    /// <summary>A point as the user knows it: a date, or a number.</summary>
    public string Show(double point) =>
        IsDate ? DateTime.UnixEpoch.AddSeconds(point).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) : Between(0, point).Show(6);

    /// <summary>The point that the value of a flag stands for.</summary>
    public double Parse(string flag, string text)
    {
        if (!IsDate)
        {
            return NumberText.Parse(text, DecimalMark.Point) is { } number and >= 0
                ? number / Between(0, 1)
                : throw new InputException($"{flag} {Cell.Quote(text)} must be a number from 0 up, as column {_column} holds no dates.");
        }

        DateOrder[] orders = _table.Options.DateOrder is { } given ? [given] : text.Contains('.') ? [DateOrder.Dmy] : [DateOrder.Dmy, DateOrder.Mdy];
        return orders.Select(order => DateText.Parse(text, order)).OfType<WrittenDate>().Distinct().ToList() is [var date]
            ? (date.Instant - DateTimeOffset.UnixEpoch).TotalSeconds
            : throw new InputException($"{flag} {Cell.Quote(text)} must be a date such as 2024-12-31, as column {_column} holds dates.");
    }

    /// <summary>Subtracts before it divides, so that whole hours between dates stay whole.</summary>
    public double Between(double origin, double point) => (point - origin) / (_readSeconds is null ? 1 : _unitSeconds);

    private double? ReadClock(Row row, Column source)
    {
        var duration = DateText.ParseDuration(row[source].Text);
        if (duration is null)
        {
            _table.Notes.Reject(row, source, "is not a clock time like the rest of its column");
        }

        return duration?.TotalSeconds;
    }

    private double? ReadDate(Row row, DateOrder order)
    {
        if (DateText.Parse(row[_column].Text, order) is not { } date)
        {
            _table.Notes.Reject(row, _column, $"is not a date (read with --date-order {order.Spelling()})");
            return null;
        }

        if ((_hasZone ??= date.HasZone) != date.HasZone)
        {
            var fault = date.HasZone ? "has a time zone, but the dates above it have none" : "has no time zone, but the dates above it have one";
            _table.Notes.Reject(row, _column, fault);
            return null;
        }

        return (date.Instant - DateTimeOffset.UnixEpoch).TotalSeconds;
    }
}
