using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories.Logs;

/// <summary>What the times of a log count, and the span over which failures were recorded.</summary>
internal sealed class LogClock
{
    private const string First = "first";

    /// <summary>Gaps go back in every other step, and a log that is typed by hand only now and then.</summary>
    private const double ManyStepsBack = 0.2;

    private readonly LogColumns _main;

    public LogClock(List<LogColumns> files)
    {
        _main = files[0];
        var (options, notes) = (_main.Table.Options, _main.Table.Notes);
        if (files.Find(file => file.Time.IsDate != Time.IsDate) is { } odd)
        {
            throw FileComplaint.About(odd.Table.Notes.Path, $"Column {odd.Time.Column} and the times in {notes.Path} must both be dates, or "
                + $"both running times.");
        }

        StartsAtFirstRow = First.Equals(options.Start, StringComparison.OrdinalIgnoreCase);
        Start = options.Start is null || StartsAtFirstRow ? null : Time.Parse("--start", options.Start);
        End = options.End is null ? null : Time.Parse("--end", options.End);
        if (End <= Start)
        {
            throw new InputException($"--end {options.End} must be after --start {options.Start}.");
        }

        Count = Time.IsDate ? TimeCount.Cumulative : options.Times
            ?? (Headings.SaysSinceRenewal(Time.Column) ? TimeCount.SinceRenewal : Headings.SaysGaps(Time.Column) ? TimeCount.Gaps : CountByOrder());
        if (Count != TimeCount.Cumulative)
        {
            if (files.Count > 1)
            {
                throw new InputException($"The times in column {Time.Column} count from earlier rows, so they cannot be merged with those of another file.");
            }

            var from = Count == TimeCount.Gaps ? "the event before" : "the last PM or replacement";
            notes.Tell($"Each time in column {Time.Column} counts from {from}, and they were added up (see --times).");
            GapDates = _main.Chooser.Free.FindAll(_main.Table.HoldsDates) is [var dates] ? new TimeColumn(_main.Table.Quietly(), dates) : null;
        }

        if (options.Start is null && files.Count > 1 && files.Skip(1).Min(Earliest) < Earliest(_main) && Time.IsDate)
        {
            notes.Add(
                "start-assumed",
                $"The other files begin on {Time.Show(files.Min(Earliest)!.Value)}, before the first failure on {Time.Show(Earliest(_main)!.Value)}. "
                + "If failures were not recorded from the beginning, give the date from which they were with --start.");
        }
    }

    public TimeColumn Time => _main.Time;

    public double? Start { get; }

    public bool StartsAtFirstRow { get; }

    public double? End { get; }

    public TimeCount Count { get; }

    /// <summary>The dates that put gaps in their order, where the file has them.</summary>
    public TimeColumn? GapDates { get; }

    private static double? Earliest(LogColumns file) => file.Table.Rows.Min(new TimeColumn(file.Table.Quietly(), file.Time.Column).Read);

    /// <summary>Running times since new are seldom written in no order, unless each unit's end is marked, and comes last.</summary>
    private TimeCount CountByOrder()
    {
        var table = _main.Table;
        var times = new TimeColumn(table.Quietly(), Time.Column);
        var runs = UnitRows.Runs(table, [.. _main.Units.Columns, .. table.Selecting]);
        bool EndsLast(List<Row> rows) => rows.Where(row => _main.KindOf(row) == EventKind.End).Max(times.Read) >= rows.Max(times.Read);
        List<int> Steps(Func<Row, (EventKind?, Cell?)> part) =>
        [
            .. runs.Where(rows => !EndsLast(rows)).SelectMany(rows => rows.GroupBy(part, times.Read)).Select(points => points.OfType<double>().ToList())
                .SelectMany(points => points.Zip(points.Skip(1), (earlier, later) => Math.Sign(later - earlier))),
        ];

        // A file may be sorted by the kind of event, or have its newest row first.
        var steps = Steps(row => (_main.KindOf(row), _main.Component is { } component ? row[component] : null));
        var back = Math.Min(steps.Count(step => step < 0), steps.Count(step => step > 0));
        if (back > 1 && back >= ManyStepsBack * steps.Count)
        {
            // Only gaps let a unit's last row be its end and yet not its greatest time, and let a time fall after a mere failure.
            var areGaps = runs.TrueForAll(rows => _main.KindOf(rows[^1]) == EventKind.End) && 2 * runs.Count(EndsLast) < runs.Count
                && runs.Sum(rows => rows.Zip(rows.Skip(1))
                    .Count(step => _main.KindOf(step.First) == EventKind.Failure && times.Read(step.Second) < times.Read(step.First))) > runs.Count;
            return areGaps ? TimeCount.Gaps : throw new InputException(
                $"The times in column {Time.Column} go up and down within a unit. If each counts from the event before, give --times gaps; "
                + "if from the last PM or replacement, --times since-renewal; if from when the unit was new, --times cumulative.");
        }

        if (back > 0 || (steps.Contains(-1) && !steps.Contains(1)))
        {
            table.Notes.Add(
                "times-out-of-order",
                $"Times in column {Time.Column} go back, and were sorted as running times since new. If each counts from the event before, give --times gaps. "
                + "If a meter was changed, add its last reading to the later ones.");
        }

        return TimeCount.Cumulative;
    }
}
