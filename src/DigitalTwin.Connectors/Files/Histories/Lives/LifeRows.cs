using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Connectors.Files.Histories.Lives;

/// <summary>Reads the lives in a row of a table.</summary>
internal sealed class LifeRows
{
    // Beyond these, powers and sums of the numbers overflow or lose their last digits.
    private const double OldestAge = 1e100;
    private const double MostParts = 1e12;

    private readonly Table _table;
    private readonly LifeColumns _columns;
    private readonly double? _start;
    private readonly double? _end;
    private readonly bool _hasCodesOfR;

    public LifeRows(Table table, LifeColumns columns)
    {
        (_table, _columns) = (table, columns);
        var clock = columns.Installed ?? columns.Age;
        _start = table.Options.Start is { } start ? clock.Parse("--start", start) : null;
        _end = table.Options.End is { } end ? clock.Parse("--end", end) : null;
        _hasCodesOfR = columns.HasBounds && columns.Outcome is { } outcome && OutcomeColumn.HasIntervalCodesOfR(table, outcome.Column);
    }

    public static bool IsOpenEnded(Cell cell) => cell.IsMissing || cell.Text.ToUpperInvariant() is "INF" or "+INF" or "INFINITY" or "∞" or "*";

    /// <summary>None where the row is left out, which is noted.</summary>
    public IEnumerable<Life> Read(Row row)
    {
        if ((_columns.Installed is null ? 0 : _columns.Installed.Read(row)) is not { } origin
            || (_columns.Usage is null ? 1 : _columns.Usage.Share(row)) is not { } share)
        {
            yield break;
        }

        double AgeAt(double point) => share * (_columns.Installed ?? _columns.Age).Between(origin, point);
        var entry = _columns.Entry is null || row[_columns.Entry.Column].IsMissing ? origin : _columns.Entry.Read(row);
        foreach (var span in entry is null ? [] : Spans(row))
        {
            // A part installed after the watch began was watched from new.
            var from = Math.Max(entry!.Value, _columns.Installed is null ? _start ?? entry.Value : Math.Max(origin, _start ?? origin));
            var (lower, upper) = (span.Lower ?? from, span.Upper);
            if ((double.IsFinite(upper) ? upper : lower) < _start || origin > _end)
            {
                _table.Notes.LeaveOut(row, "as outside --start and --end");
                continue;
            }

            lower = _start is null ? lower : Math.Max(lower, from);
            (lower, upper) = upper > _end ? (Math.Min(lower, _end.Value), double.PositiveInfinity) : (lower, upper);
            var life = new Life(AgeAt(lower), AgeAt(upper), span.Count, AgeAt(from));
            if (life.Count != 0 && IsSensible(row, life, span.Column))
            {
                yield return life;
            }
        }
    }

    private IEnumerable<Span> Spans(Row row)
    {
        var ages = _columns.Age;
        if (_columns.FailedCount is { } failedCount)
        {
            return Counted(row, failedCount);
        }

        if (Parts(row, _columns.Count, blank: 1) is not { } count)
        {
            return [];
        }

        if (_columns.SoundAge is { } sound)
        {
            var (hasFailure, hasSuspension) = (!row[ages.Column].IsMissing, !row[sound.Column].IsMissing);
            foreach (var lost in new[] { ages.Column, sound.Column }.Where(column => row[column] is { IsMissing: true, IsBlankOrDash: false }))
            {
                _table.Notes.AddLine("cells-without-value", $"No value in column {lost}, which was taken as a blank", row);
            }

            Span?[] both =
            [
                hasFailure && ages.Read(row) is { } failed ? new Span(failed, failed, count, ages.Column) : null,
                hasSuspension && !(hasFailure && _columns.HasRowPerPart) ? Sound(sound.Read(row), count, sound.Column) : null,
                !hasFailure && !hasSuspension && _columns.HasRowPerPart ? Unfinished(row, count) : null,
            ];
            return both.OfType<Span>();
        }

        var (cell, kind) = (row[ages.Column], _columns.Outcome?.Read(row));
        if (_columns.Outcome is not null && kind is null)
        {
            return [];
        }

        var side = AgeMark.Split(cell.Text).Side;
        if (side > 0 && kind?.IsFailure() == true && _columns.Outcome!.Column != _columns.Mode)
        {
            return Reject(row, ages.Column, $"marks a part as still sound, but column {_columns.Outcome.Column} says that it failed");
        }

        kind = side > 0 ? EventKind.End : side < 0 ? EventKind.FoundFailed : kind;
        return (_columns.Lower is { } lower ? Bounded(row, lower, kind, count) : Single(row, kind, count)) is { } span ? [span] : [];
    }

    private Span? Single(Row row, EventKind? kind, double count)
    {
        var column = _columns.Age.Column;
        if (row[column].IsMissing
            && (kind?.IsFailure() == false || (kind is null && (_columns.Installed is not null || Headings.Failure.IsIn(column) || _end is not null))))
        {
            return Unfinished(row, count);
        }

        return _columns.Age.Read(row) is not { } age ? null : kind switch
        {
            EventKind.FailedBetween => Reject(row, column, $"ends an interval, but no column holds its start (see {Roles.Lower.Flag})").FirstOrDefault(),
            EventKind.FoundFailed => new Span(null, age, count, column),
            _ => kind?.IsFailure() == false ? Sound(age, count, column) : new Span(age, age, count, column),
        };
    }

    private Span? Bounded(Row row, TimeColumn lowers, EventKind? kind, double count)
    {
        var (uppers, hasLower) = (_columns.Age, !IsOpenEnded(row[lowers.Column])
            && !row[lowers.Column].Text.Equals("-inf", StringComparison.OrdinalIgnoreCase));
        if (IsOpenEnded(row[uppers.Column]) || (_hasCodesOfR && kind != EventKind.FailedBetween))
        {
            return !hasLower && _columns.Installed is not null ? Unfinished(row, count)
                : lowers.Read(row) is not { } only ? null
                : kind == EventKind.FoundFailed ? new Span(null, only, count, lowers.Column)
                : kind?.IsFailure() == true ? new Span(only, only, count, lowers.Column)
                : Sound(only, count, lowers.Column);
        }

        var lower = hasLower && kind != EventKind.FoundFailed ? lowers.Read(row) : null;
        if (uppers.Read(row) is not { } upper || (hasLower && kind != EventKind.FoundFailed && lower is null))
        {
            return null;
        }

        if (kind?.IsFailure() == false)
        {
            return _columns.HasBounds && hasLower && lower != upper
                ? Reject(row, uppers.Column, "ends an interval, but the part did not fail. "
                    + $"If it was watched over that span, give {Roles.Entry.Flag} {lowers.Column.Index + 1} {Roles.Time.Flag} {uppers.Column.Index + 1}")
                    .FirstOrDefault()
                : Sound(upper, count, uppers.Column);
        }

        if (!hasLower && !_columns.HasBounds && kind != EventKind.FoundFailed)
        {
            _table.Notes.AddLine("never-inspected", $"Blank in column {lowers.Column}, and so taken to have failed at some time before they were found", row);
        }

        return new Span(lower, upper, count, uppers.Column);
    }

    /// <summary>A row with the numbers that failed and that were suspended at an age, or that failed out of those inspected.</summary>
    private IEnumerable<Span> Counted(Row row, NumberColumn failedCount)
    {
        var others = _columns.Inspected ?? _columns.SoundCount;
        if (Parts(row, failedCount, blank: 0) is not { } failed || (others is null ? 0 : Parts(row, others, blank: 0)) is not { } sound)
        {
            return [];
        }

        if (_columns.Inspected is not null && (sound -= failed) < 0)
        {
            return Reject(row, failedCount.Column, $"is more than the parts in column {others!.Column}");
        }

        var kind = _columns.Inspected is null ? EventKind.Failure : EventKind.FoundFailed;
        var isOpen = _columns.Lower is not null && IsOpenEnded(row[_columns.Age.Column]);
        Span?[] both =
        [
            failed == 0 ? null : _columns.Lower is { } lower ? Bounded(row, lower, isOpen ? EventKind.End : kind, failed) : Single(row, kind, failed),
            sound == 0 ? null : Sound((isOpen ? _columns.Lower! : _columns.Age).Read(row), sound, _columns.Age.Column),
        ];
        return both.OfType<Span>();
    }

    /// <summary>Dropping the parts that are still in service would bias the fit, and how long they have run is not in the row.</summary>
    private Span? Unfinished(Row row, double count) => Sound(_end, count, _columns.Age.Column) ?? Reject(
        row,
        _columns.Age.Column,
        $"gives no end. For the parts still in service, give the {(_columns.Installed?.IsDate == true ? "date" : "time")} of the last check with --end")
        .FirstOrDefault();

    private static Span? Sound(double? point, double count, Column column) => point is null ? null : new Span(point, double.PositiveInfinity, count, column);

    private double? Parts(Row row, NumberColumn? counts, double blank)
    {
        if (counts is null || row[counts.Column].IsBlankOrDash)
        {
            if (counts is not null && blank > 0)
            {
                _table.Notes.AddLine("count-assumed", $"Blank in column {counts.Column}, and so taken for one part", row);
            }

            return blank;
        }

        var count = counts.Read(row);
        return count is < 0 or > MostParts ? Reject(row, counts.Column, "is not a number of parts").FirstOrDefault()?.Count : count;
    }

    private bool IsSensible(Row row, Life life, Column column)
    {
        (Column Column, string Fault)? objection = life switch
        {
            { Lower: < 0 } => (life.IsExact || !life.HasFailed ? column : _columns.Lower?.Column ?? column, "gives a negative age"),
            _ when life.Upper < life.Lower => (column, "is before the age at which the part was last sound"),
            { Upper: 0 } => (column, "is a failure at age 0, which no Weibull life has"),
            { LastAge: > OldestAge } => (column, "is too large to be an age"),
            _ when life.Entry < 0 || life.Entry > life.Lower =>
                (_columns.Entry?.Column ?? column, $"must lie between 0 and the part's age, {life.Lower.Show(6)}"),
            _ => null,
        };
        if (objection is var (faulty, fault))
        {
            _table.Notes.Reject(row, faulty, fault);
        }

        return objection is null;
    }

    private Span[] Reject(Row row, Column column, string fault)
    {
        _table.Notes.Reject(row, column, fault);
        return [];
    }

    /// <summary>A life in the file's own points of time.</summary>
    /// <param name="Lower">Null where the part failed at some time after the watch began.</param>
    /// <param name="Column">The one to blame if the life is impossible.</param>
    private sealed record Span(double? Lower, double Upper, double Count, Column Column);
}
