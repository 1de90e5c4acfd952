using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Repairs;

namespace DigitalTwin.Connectors.Files.Histories.Logs;

/// <summary>Turns each unit's entries into running times since it was new, and says what had to be assumed for that.</summary>
internal sealed class UnitLogBuilder(LogColumns main, LogClock clock, bool failuresRenew)
{
    /// <summary>Powers of larger times overflow.</summary>
    private const double LongestTime = 1e100;

    private readonly List<string> _newAtFirstRow = [];
    private readonly List<string> _newAtStart = [];
    private readonly List<string> _unended = [];
    private readonly LateStarts _lateStarts = new();
    private (double First, double Last) _span = (double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>Null for a unit of which nothing lies within the span.</summary>
    public UnitLog? Build(string name, List<LogEntry> entries)
    {
        entries = InOrder(entries);
        if (clock.Time.IsDate)
        {
            StrayDates.Check(entries);
        }

        if (!main.Table.Options.KeepDuplicates)
        {
            Duplicates.Remove(entries, clock.Time.IsDate);
        }

        // A date with no time of day takes in that whole day.
        var lastCounted = clock.End + (clock.Time.IsDate && clock.End % TimeSpan.SecondsPerDay == 0 ? TimeSpan.SecondsPerDay - 1 : 0);
        var isCutShort = LeaveOut(entries, entry => entry.Point > lastCounted, "after --end");
        LeaveOut(entries, entry => entry.Point < clock.Start && entry.Kind == EventKind.Failure && !failuresRenew, "before --start");
        if ((entries.Count == 0 && !(isCutShort && (clock.Start is not null || !clock.Time.IsDate))) || Share(entries) is not { } share)
        {
            return null;
        }

        var (origin, isAssumed) = Origin(name, entries);
        var from = clock.StartsAtFirstRow && entries.Count > 0 ? entries[0].Point : Math.Max(origin, clock.Start ?? origin);
        double TimeAt(double point) => share * clock.Time.Between(origin, point);
        var events = new List<RepairEvent>(entries.Count + 1);
        foreach (var entry in entries)
        {
            // A failure that opens the record is why it begins there, and so is no evidence.
            var opensRecord = entry.Point < from || (entry.Point == from && (isAssumed || from > origin));
            Add(events, name, entry, TimeAt(entry.Point), isCounted: !opensRecord);
        }

        var last = entries.Count > 0 ? entries[^1].Point : from;
        if (events is not [.., { Kind: RepairKind.End }])
        {
            _unended.AddRange(clock.End is null ? [name] : []);
            last = Math.Max(last, clock.End ?? last);
            events.Add(new RepairEvent(TimeAt(last), RepairKind.End));
        }

        if (last < from)
        {
            return null;
        }

        _span = (Math.Min(_span.First, from), Math.Max(_span.Last, last));
        if (!isAssumed && main.Table.Options.Start is null && clock.Count == TimeCount.Cumulative && entries is [{ Kind: not EventKind.Start }, ..])
        {
            _lateStarts.Add(name, events);
        }

        return new UnitLog(name, events, TimeAt(from));
    }

    /// <summary>Notes what was assumed of these units, once all are built.</summary>
    public void Account(List<UnitLog> logs)
    {
        var notes = main.Table.Notes;
        void Note(string code, List<string> units, string lacks, string consequence)
        {
            if (units.Count > 0)
            {
                notes.Add(code, $"No '{lacks}' row for {Listing.Of(units.Select(Cell.Quote), most: 4)}. {consequence}");
            }
        }

        if (logs.Count == 0)
        {
            return;
        }

        _lateStarts.Check(main);
        Note("no-start", _newAtFirstRow, "start", "The unit is taken as new at its first row, which is not counted as a failure.");
        Note("no-start", _newAtStart, "start", "The unit is taken as new at --start. If it was older, failures seem to come earlier in life than they do.");
        Note("no-end", _unended, "end", "The record is taken to stop at its last event; running time after that is missed, so failures look more frequent. "
            + "Say when the records end with --end.");

        var counts = logs.SelectMany(log => log.Events.Where(happening => happening.Time >= log.WatchedFrom))
            .CountBy(happening => happening.Kind).ToDictionary();
        var (pms, replacements) = (counts.GetValueOrDefault(RepairKind.Pm), counts.GetValueOrDefault(RepairKind.Replacement));
        notes.Tell($"The records run from {clock.Time.Show(_span.First)} to {clock.Time.Show(_span.Last)}, on {Phrases.Count(logs.Count, "unit")}, "
            + $"with {Phrases.Count(pms, "PM")} and {Phrases.Count(replacements, "replacement")}.");
        if (replacements > 0 && !counts.ContainsKey(RepairKind.Failure) && main.Events is { } codes
            && main.Table.Rows.FirstOrDefault(row => main.KindOf(row) == EventKind.Replacement) is { Store: not null } example)
        {
            var code = example[codes.Column].Text;
            notes.Add(
                "replacements-not-failures",
                $"Each {Cell.Quote(code)} was taken as a planned replacement of the whole unit, and not as a failure. If a part failed and the unit ran on, "
                + $"give --event \"{code}=failure\". If the unit itself failed and was replaced, give --event \"{code}=failure+replacement\".");
        }
    }

    private static bool LeaveOut(List<LogEntry> entries, Predicate<LogEntry> isOutside, string where)
    {
        entries.FindAll(isOutside).ForEach(entry => entry.File.Table.Notes.LeaveOut(entry.Row, where));
        return entries.RemoveAll(isOutside) > 0;
    }

    private List<LogEntry> InOrder(List<LogEntry> entries)
    {
        if (clock.Count == TimeCount.Cumulative)
        {
            return [.. entries.OrderBy(entry => (entry.Point, entry.Kind))];
        }

        var (counted, zero) = (new List<LogEntry>(), 0.0);
        foreach (var entry in entries.OrderBy(entry => (clock.GapDates?.Read(entry.Row), entry.Row.Index)))
        {
            if (zero + entry.Point < (counted is [.., var previous] ? previous.Point : 0))
            {
                entry.Reject("goes back in time (see --times)");
                continue;
            }

            counted.Add(entry with { Point = zero + entry.Point });
            zero += clock.Count == TimeCount.Gaps || entry.Kind != EventKind.Failure || failuresRenew ? entry.Point : 0;
        }

        return counted;
    }

    /// <summary>The share of the calendar in which the unit runs.</summary>
    private double? Share(List<LogEntry> entries)
    {
        if (main.Usage is not { } usage || entries.Count == 0)
        {
            return 1;
        }

        var rows = entries.Where(entry => entry.File == main && usage.IsFilled(entry.Row)).Select(entry => entry.Row).ToList();
        var shares = rows.Select(usage.Share).OfType<double>().ToList();
        if (shares.Count == 0)
        {
            entries[0].Reject("is of a unit whose hours in a day are not given (see --hours-per-day)");
        }
        else if (shares.Distinct().Count() > 1)
        {
            main.Table.Notes.AddLine("usage-averaged", "The hours in a day differ between a unit's rows, and their mean was used for the units on", rows[0]);
        }

        return shares.Count > 0 ? shares.Average() : null;
    }

    /// <summary>The point at which the unit was new, and whether that is only assumed.</summary>
    private (double Point, bool IsAssumed) Origin(string name, List<LogEntry> entries)
    {
        var installed = Installed(name, entries);
        if (entries is [{ Kind: EventKind.Start } start, ..])
        {
            return (start.Point, false);
        }

        if (installed is not null || !clock.Time.IsDate)
        {
            return (installed ?? 0, false);
        }

        if (clock.Start is { } given && !(entries.Count > 0 && entries[0].Point <= given))
        {
            _newAtStart.Add(name);
            return (given, true);
        }

        var isRenewed = entries.TakeWhile(entry => entry.Point == entries[0].Point)
            .Any(entry => entry.Kind is EventKind.Pm or EventKind.Replacement or EventKind.FailureAndReplacement || (failuresRenew && entry.Kind.IsFailure()));
        _newAtFirstRow.AddRange(isRenewed ? [] : [name]);
        return (entries[0].Point, true);
    }

    private static double? Installed(string name, List<LogEntry> entries)
    {
        var dated = entries.FindAll(entry => entry.File.Installed is { } column && !entry.Row[column.Column].IsMissing);
        var points = dated.Select(entry => entry.File.Installed!.Read(entry.Row)).OfType<double>().Distinct().ToList();
        return points.Count <= 1 ? points.Cast<double?>().FirstOrDefault() : throw new InputException(
            $"Column {dated[0].File.Installed!.Column} has several times for {Cell.Quote(name)}. If each row is the life of a part, use 'fit life'. "
            + $"If the rows are events, give {Roles.Installed.Flag} none.");
    }

    private void Add(List<RepairEvent> events, string name, LogEntry entry, double time, bool isCounted)
    {
        var fails = entry.Kind.IsFailure() && entry.Count > 0 && isCounted;
        var isNew = time == 0 || (failuresRenew && events is [.., var previous] && previous.Time == time);
        var fault = entry.Kind switch
        {
            _ when time is < 0 or > LongestTime => clock.Time.IsDate ? "is before the unit was installed" : "is not a running time",
            EventKind.Start when time > 0 => $"starts {Cell.Quote(name)} after its record has begun (a new unit in its place is a 'replacement')",
            _ when events is [.., { Kind: RepairKind.End } end] && (entry.Kind != EventKind.End || time != end.Time) =>
                $"comes after the end of the record of {Cell.Quote(name)} (--event says what a code means)",
            _ when fails && (isNew || (failuresRenew && entry.Count > 1)) =>
                $"is a failure at age 0, which {(failuresRenew ? "no Weibull life has" : "a power-law process cannot have")}",
            _ => null,
        };
        if (fault is not null)
        {
            entry.Reject(fault);
            return;
        }

        events.AddRange(Enumerable.Repeat(new RepairEvent(time, RepairKind.Failure), fails ? entry.Count : 0));
        RepairKind? work = entry.Kind switch
        {
            EventKind.Start => RepairKind.Start,
            EventKind.Pm => RepairKind.Pm,
            EventKind.Replacement or EventKind.FailureAndReplacement => RepairKind.Replacement,
            EventKind.End => RepairKind.End,
            _ => failuresRenew && !isCounted ? RepairKind.Start : null,
        };
        events.AddRange(work is { } kind ? [new RepairEvent(time, kind)] : []);
    }
}
