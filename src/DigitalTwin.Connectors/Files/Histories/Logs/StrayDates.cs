namespace DigitalTwin.Connectors.Files.Histories.Logs;

/// <summary>One wrong year at either end of a unit's record would add decades without a failure.</summary>
internal static class StrayDates
{
    // Programs write 1 January 1900 or 1970, or a year such as 2099 or 9999, for no date at all.
    private static readonly double Earliest = (new DateTime(1901, 1, 1) - DateTime.UnixEpoch).TotalSeconds;
    private static readonly double Latest = (new DateTime(2099, 1, 1) - DateTime.UnixEpoch).TotalSeconds;

    /// <summary>A shorter gap is never remarked on. A slip in the tens of the year is twice this.</summary>
    private static readonly double LongGap = TimeSpan.FromDays(5 * 365).TotalSeconds;

    /// <summary>Takes the placeholders out of a unit's entries, which are in order, and warns of a first or last date far from the others.</summary>
    public static void Check(List<LogEntry> entries)
    {
        static bool IsPlaceholder(LogEntry entry) =>
            entry.Point >= Latest || (entry.Kind != EventKind.Start && (entry.Point == 0 || entry.Point < Earliest));
        entries.FindAll(IsPlaceholder).ForEach(entry => entry.Reject("stands for no date"));
        entries.RemoveAll(IsPlaceholder);
        if (entries.FindAll(entry => entry.Kind is not (EventKind.Start or EventKind.End)) is not [var first, var second, .., _] events)
        {
            return;
        }

        var (lastButOne, last) = (events[^2], events[^1]);
        foreach (var (entry, gap) in new[] { (first, second.Point - first.Point), (last, last.Point - lastButOne.Point) })
        {
            if (gap > LongGap && 2 * gap > last.Point - first.Point)
            {
                entry.File.Table.Notes.AddLine("stray-date", "Years away from the unit's other dates, so check that the year is right", entry.Row);
            }
        }
    }
}
