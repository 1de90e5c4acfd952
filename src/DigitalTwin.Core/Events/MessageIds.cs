using System.Globalization;

namespace DigitalTwin.Core.Events;

/// <summary>The two ids by which a message is known: the sender's, if it has one, and one that follows from its place in the journal.</summary>
internal static class MessageIds
{
    /// <summary>The kinds of event that can carry a sender's id.</summary>
    public static readonly string[] Kinds =
        ["wear", "production", "quality", "maintenance", "demand", "conditions", "meter", OrderChange.Topic, Withdrawal.Topic];

    private const string Prefix = "msg-";

    public static string Given(long sequence) => string.Create(CultureInfo.InvariantCulture, $"{Prefix}{sequence}");

    public static string Of(PlantEvent happened, long sequence) => happened.Id ?? Given(sequence);

    /// <summary>Null unless the id has the form of those that are given.</summary>
    public static long? SequenceOf(string id) => id.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase)
        && long.TryParse(id.AsSpan(Prefix.Length), NumberStyles.None, CultureInfo.InvariantCulture, out var sequence) ? sequence : null;

    /// <summary>Stored twins hold these, so the formula is part of the storage format.</summary>
    public static long Fingerprint(string kind, string id) => StableHash.Of(id, StableHash.Of(kind));

    /// <summary>Whether somebody sent it. The other events are the worker's own.</summary>
    public static bool IsMessage(PlantEvent happened) => Kinds.Contains(happened.Kind());
}
