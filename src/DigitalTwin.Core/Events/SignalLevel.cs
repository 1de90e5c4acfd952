namespace DigitalTwin.Core.Events;

internal enum Edge
{
    /// <summary>From false or 0 to anything else.</summary>
    Rising,

    Falling,

    /// <summary>Any new value, such as a lot number.</summary>
    Change,

    /// <summary>A counter that falls back to less than half.</summary>
    Reset,

    /// <summary>Every value but false or 0, for a gateway that sends a signal only when something happens.</summary>
    Each,
}

/// <summary>The present level of a signal. The twin remembers the last one, so edges are found across restarts.</summary>
internal sealed record SignalLevel(string Signal, double Value, Edge On)
{
    /// <summary>The first value of a signal is no edge: it may have stood there for weeks.</summary>
    public bool IsEdgeFrom(double? before) => On == Edge.Each ? Value != 0 : before is { } last && On switch
    {
        Edge.Rising => last == 0 && Value != 0,
        Edge.Falling => last != 0 && Value == 0,
        Edge.Reset => Value < last / 2,
        _ => Value != last,
    };
}
