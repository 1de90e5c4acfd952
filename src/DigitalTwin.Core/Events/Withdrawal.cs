namespace DigitalTwin.Core.Events;

/// <summary>Takes back an earlier message of the same machine.</summary>
/// <param name="Target">The id that it was sent with, or the one that it was given.</param>
internal sealed record Withdrawal(string Target) : PlantEvent
{
    public const string Topic = "withdraw";

    public override string Kind() => Topic;
}
