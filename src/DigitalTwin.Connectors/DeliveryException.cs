namespace DigitalTwin.Connectors;

/// <summary>The broker or InfluxDB did not take something. It is kept and tried again; the message names the cause for the user.</summary>
internal sealed class DeliveryException(string message, TimeSpan? retryAfter = null) : IOException(message)
{
    /// <summary>The wait that the server asked for.</summary>
    public TimeSpan? RetryAfter => retryAfter;
}
