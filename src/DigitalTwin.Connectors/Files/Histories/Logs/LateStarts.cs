using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Repairs;

namespace DigitalTwin.Connectors.Files.Histories.Logs;

/// <summary>Notices a log that was begun when its units were already old. Read as kept from new, it would show years without a failure.</summary>
internal sealed class LateStarts
{
    /// <summary>Under a power law of shape 3, the first failure takes about this many times as long as the longest later gap.</summary>
    private const double Suspicious = 3;

    /// <summary>It takes a shape of about 10 to wait this many times as long.</summary>
    private const double Implausible = 10;

    private const int FewestEvents = 3;

    private readonly List<(string Name, double Ratio, bool SpansRenewals)> _units = [];

    public void Add(string name, List<RepairEvent> events)
    {
        var times = events.ConvertAll(happening => happening.Time);
        if (times.Distinct().Count() >= FewestEvents)
        {
            // After a renewal the unit is as it was when new, so it should again go as long without an event.
            var hasRenewals = events.SkipWhile(happening => happening.Kind is not (RepairKind.Pm or RepairKind.Replacement)).Skip(1)
                .Any(happening => happening.Kind != RepairKind.End);
            _units.Add((name, times[0] / times.Skip(1).Zip(times, (later, earlier) => later - earlier).Max(), hasRenewals));
        }
    }

    public void Check(LogColumns log)
    {
        var late = _units.FindAll(unit => unit.Ratio > Suspicious);
        if (2 * late.Count <= _units.Count)
        {
            return;
        }

        var finding = $"Nothing is recorded of {Listing.Of(late.Select(unit => Cell.Quote(unit.Name)), most: 4)} for a long time after "
            + $"{(log.Installed is { } installed ? $"the time in column {installed.Column}" : $"time 0 in column {log.Time.Column}")}. "
            + "If the records began later, give --start first, or the time at which they began.";
        if (log.Installed is not null || Headings.Meter.IsIn(log.Time.Column)
            || 2 * late.Count(unit => unit.SpansRenewals || unit.Ratio > Implausible) > _units.Count)
        {
            throw new InputException($"{finding} If they were kept from new, give --start {(log.Time.IsDate ? "1900-01-01" : "0")}.");
        }

        log.Table.Notes.Add("start-assumed", finding);
    }
}
