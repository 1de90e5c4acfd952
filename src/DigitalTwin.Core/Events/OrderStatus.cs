namespace DigitalTwin.Core.Events;

internal enum OrderStatus
{
    Open,
    Accepted,
    Postponed,
    Done,

    /// <summary>A person turned it down.</summary>
    Dismissed,

    /// <summary>The twin no longer advises it, or another system has called it off.</summary>
    Cancelled,
}
