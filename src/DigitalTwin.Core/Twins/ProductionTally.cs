using System.Text.Json.Serialization;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins.Screening;
using DigitalTwin.Core.Twins.Screening.Time;

namespace DigitalTwin.Core.Twins;

/// <summary>Items and lots, from counts or counters.</summary>
internal sealed class ProductionTally
{
    /// <summary>Counts run ahead of the configured rate by up to this factor: it may be cautious, and they are reported in lumps.</summary>
    private const double RateMargin = 1.5;

    /// <summary>A counter is stuck when the meter has run for this many of its usual moves, and it has repeated itself as often.</summary>
    private const int StuckAfter = 4;

    /// <summary>A counter that had reached no more than this many of its moves counts a shift or a lot. A chosen value.</summary>
    private const int ShortCount = 5;

    /// <summary>The machine's running counter.</summary>
    public Counter Items { get; set; } = new();

    /// <summary>The sum of the counts of a machine that sends them, judged as a running counter would be.</summary>
    public Counter? Counts { get; set; }

    /// <summary>The meter's running hours at the last report of items, and when they last moved.</summary>
    public double? HoursAtReport { get; set; }

    public double? HoursAtMove { get; set; }

    public int Repeats { get; set; }

    /// <summary>The one that running time is taken from.</summary>
    [JsonIgnore]
    public Counter Source => Counts ?? Items;

    public Counter Defectives { get; set; } = new();

    public double TotalMade { get; set; }

    public string? Product { get; set; }

    public double InLot { get; set; }

    public double LongestLot { get; set; }

    /// <summary>True from a lot's end until the next item, so that the change of product that follows ends no second lot.</summary>
    public bool IsBetweenLots { get; set; }

    public Moment Unchanged() => new() { TotalMade = TotalMade, Product = Product, IsLotOpen = InLot > 0 };

    /// <param name="meteredHours">The running time by the hour meter; null unless that is sound.</param>
    public Moment Add(ProductionReport report, CounterLimits limits, double? meteredHours, ScreeningContext context)
    {
        var witnessed = (meteredHours - HoursAtReport) * limits.Pace;
        limits = limits with { Margin = RateMargin, Witnessed = witnessed > 0 ? witnessed : null };
        var made = Count(report, limits with { Hindsight = context.Correction.CounterValues }, context);
        var areItemsMissing = report is not { Total: null, Count: null } && WatchCounter(made, report.Total, meteredHours, limits.Pace, context.Findings);
        var isRunningCounter = report.Count is null && (Items.Level is not null || TotalMade == 0);
        var defective = report.Defective is { } bad && isRunningCounter ? Defectives.Advance(bad, limits with { Witnessed = null }).Amount : report.Defective;

        Lot? ended = null;
        if (report.Product is { } product && !product.Equals(Product, StringComparison.OrdinalIgnoreCase))
        {
            ended = Product is null || IsBetweenLots ? null : EndLot(InLot);
            Product = product;
        }

        TotalMade += made;
        InLot += made;
        IsBetweenLots &= made == 0;
        if (report.LotEnd)
        {
            ended = EndLot(InLot);
        }
        else if (report.LotSize is { } size && InLot >= size)
        {
            ended = EndLot(InLot - InLot % size);
        }

        return Unchanged() with { Made = made, Defective = defective, EndedLot = ended, AreItemsMissing = areItemsMissing };
    }

    private double Count(ProductionReport report, in CounterLimits limits, ScreeningContext context)
    {
        if (report.Count is not { } count)
        {
            var moved = report.Total is { } total ? Items.Advance(total, limits) : default;
            TimeFindings.Report(ClockSource.Items, IsRoutineReset(moved, report) ? default : moved, context);
            return moved.Amount;
        }

        Items.Level = report.Total ?? Items.Level;
        if (Counts is null)
        {
            (Counts = new Counter()).Advance(0, limits with { Clock = null, Hindsight = null });
        }

        var sum = Counts.Level!.Value + count;
        var step = Counts.Advance(sum, limits with { WrapAt = null, IsSumOfCounts = true });
        TimeFindings.Report(ClockSource.Items, step, context);
        return step.Verdict is CounterVerdict.Sound or CounterVerdict.Unusual && limits.Hindsight is null ? count : step.Amount;
    }

    /// <summary>A counter that is reset with a lot, soon after it began, or for the second time, is reset as a matter of course.</summary>
    private bool IsRoutineReset(in CounterStep moved, ProductionReport report)
    {
        var isNewLot = IsBetweenLots || report.LotEnd || (report.Product is not null && report.Product != Product);
        if (moved is not { Verdict: CounterVerdict.Restarted, Move: var (from, to) })
        {
            return false;
        }

        // Nothing is in doubt if the new value is 0, or has counted most of a usual move.
        var isShort = from <= ShortCount * Items.Step && (to == 0 || to >= Items.Past.Usual / 2);
        return Items.Restarts > 1 || isShort || (isNewLot && from <= 2 * Math.Max(LongestLot, InLot));
    }

    /// <summary>Where the hour meter gives the running time, a stuck counter would pass for a slow machine.</summary>
    /// <returns>Whether it is stuck, or was until now.</returns>
    private bool WatchCounter(double made, double? total, double? hours, double rate, Findings findings)
    {
        var (wasStuck, hasRun) = (Repeats >= StuckAfter, hours > HoursAtReport);
        var isOverdue = Source.Step > 0 && hours - HoursAtMove > StuckAfter * Math.Max(1, Source.Step / rate);
        Repeats = made > 0 || total is null ? 0 : hasRun ? Math.Min(Repeats + 1, isOverdue ? StuckAfter : StuckAfter - 1) : Repeats;
        (HoursAtReport, HoursAtMove) = (hours, made > 0 ? hours : HoursAtMove ?? hours);
        if (Repeats >= StuckAfter)
        {
            findings.Raise(TimeFindings.Stalled(ClockSource.Items, total, ClockSource.HourMeter));
        }
        else if (wasStuck)
        {
            findings.End(TimeFindings.StallCode(ClockSource.Items));
        }

        return wasStuck;
    }

    private Lot EndLot(double items)
    {
        (InLot, LongestLot) = (InLot - items, Math.Max(LongestLot, items));
        IsBetweenLots = InLot == 0;
        return new Lot(Product, items);
    }
}
