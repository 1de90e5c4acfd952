using DigitalTwin.Connectors.Influx;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Twins.Desk;
using DigitalTwin.Core.Twins.Ordering;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>The worker's bookkeeping for one machine. Unlike the twin's state, a late event does not take it back.</summary>
internal sealed class TwinLedger
{
    /// <summary>Late points take the second half of a microsecond, and those in order the first.</summary>
    private const int LateNanoseconds = 500;

    /// <summary>The last journal entry that the twin has seen.</summary>
    public long Sequence { get; set; }

    /// <summary>The entry that caused the last advice.</summary>
    public long AdvisedAt { get; set; }

    public MachineSummary? Summary { get; set; }

    public Trail Trail { get; set; } = new();

    /// <summary>How many steps of the last plan went to InfluxDB.</summary>
    public int PlanSteps { get; set; }

    /// <summary>The components or products of the last estimate that went to InfluxDB.</summary>
    public List<string> Parts { get; set; } = [];

    /// <summary>When the worker received the twin's latest event.</summary>
    public DateTimeOffset Received { get; set; }

    public EventWindow Window { get; set; } = new();

    public OrderBook Orders { get; set; } = new();

    public MessageLog Log { get; set; } = new();

    /// <summary>The latest instant of each measurement, and how many points it has had.</summary>
    public Dictionary<string, PointInstant> Instants { get; set; } = [];

    /// <summary>What the twin says cannot be later than the message that it answers, whatever the sender's clock shows.</summary>
    public DateTimeOffset NotAhead(DateTimeOffset time) => Received != default && Received < time ? Received : time;

    /// <summary>For a point that replaces the one before. A reader takes the last by time, so it never lies before that one.</summary>
    public long StampLatest(string measurement, DateTimeOffset time)
    {
        var last = Instants.GetValueOrDefault(measurement);
        return (Instants[measurement] = new(Math.Max(InfluxPoint.Nanoseconds(time), last.At + last.Repeats + 1), 0, 0)).At;
    }

    /// <summary>InfluxDB merges the points of one series and instant, so each further one is moved on by a nanosecond.</summary>
    public long Stamp(string measurement, DateTimeOffset time)
    {
        var (at, last) = (InfluxPoint.Nanoseconds(time), Instants.GetValueOrDefault(measurement));
        var now = Instants[measurement] = at > last.At ? new(at, 0, last.Late)
            : at == last.At ? last with { Repeats = last.Repeats + 1 }
            : last with { Late = last.Late + 1 };

        // What an earlier instant already holds is not known, so late points use a range of their own.
        return at + (at < last.At ? LateNanoseconds + now.Late % LateNanoseconds : now.Repeats);
    }
}

internal readonly record struct PointInstant(long At, long Repeats, long Late);
