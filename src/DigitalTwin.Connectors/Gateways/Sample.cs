using DigitalTwin.Connectors.Mqtt;

namespace DigitalTwin.Connectors.Gateways;

/// <summary>One named value out of a message.</summary>
/// <param name="Time">As it was sent; null if it was not.</param>
/// <param name="Flaw">Why the value cannot be used, such as bad quality.</param>
/// <param name="IsRestated">The gateway is repeating a value that it holds, as in a birth, so nothing has just happened.</param>
internal readonly record struct Sample(string Name, FieldValue Value, FieldValue Time = default, string? Flaw = null, bool IsRestated = false)
{
    public const string BadQuality = "bad quality";
}

/// <summary>A node or device came or went.</summary>
/// <param name="Path">The start of its samples' names.</param>
/// <param name="Names">Its samples' names, as far as they are known.</param>
internal sealed record LinkState(string Path, IReadOnlyCollection<string> Names, bool Online);

/// <summary>What a format found in a message.</summary>
internal sealed record Parsed(IReadOnlyList<Sample> Samples)
{
    public LinkState? Link { get; init; }

    /// <summary>A message for the gateway.</summary>
    public OutgoingMessage? Request { get; init; }

    /// <summary>Parts that could not be read, where the rest could.</summary>
    public IReadOnlyList<string> Faults { get; init; } = [];
}

/// <summary>Turns a message into named samples, knowing nothing of twins. It throws <see cref="Core.InputException"/> if it cannot.</summary>
internal interface IFormat
{
    Parsed Parse(IncomingMessage message);
}
