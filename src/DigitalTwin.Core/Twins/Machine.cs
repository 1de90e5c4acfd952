using System.Buffers;
using DigitalTwin.Core.Policies;

namespace DigitalTwin.Core.Twins;

/// <summary>A configured machine.</summary>
/// <param name="Revision">A hash of its settings, which tells whether an edit touched this machine.</param>
internal sealed record Machine(string Id, IPolicy Policy, MachineOptions Options, long Revision = 0)
{
    private const int LongestId = 128;

    private static readonly SearchValues<char> Reserved = SearchValues.Create("/+#\\:");

    /// <summary>Why the text cannot be an id, which must stay one topic level, one InfluxDB tag and one configuration key.</summary>
    public static string? ObjectionToId(string id) =>
        id.Length is 0 or > LongestId ? $"a machine id has 1 to {LongestId} characters"
        : id.AsSpan().ContainsAny(Reserved) ? @"a machine id cannot contain / + # \ or :"
        : id.EnumerateRunes().Any(IsUnsendable) ? "a machine id cannot contain control characters or damaged text"
        : id != id.Trim() ? "a machine id cannot start or end with a space"
        : null;

    /// <summary>A broker drops the connection of a client that puts a control character or a non-character in a topic.</summary>
    public static bool IsUnsendable(System.Text.Rune rune) =>
        System.Text.Rune.IsControl(rune) || rune.Value is 0xFFFD or (>= 0xFDD0 and <= 0xFDEF) || (rune.Value & 0xFFFE) == 0xFFFE;
}
