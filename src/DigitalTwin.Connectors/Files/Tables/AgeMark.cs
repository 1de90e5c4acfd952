using System.Text.RegularExpressions;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>The sign on an age that is only a bound: 4157+, &gt;4157 or 4157* for a part still sound, and &lt;500 for one that had failed already.</summary>
internal static partial class AgeMark
{
    /// <returns>The age without its mark, and 1 if the life is longer, -1 if it is shorter, or 0.</returns>
    public static (string Age, int Side) Split(string text) => text switch
    {
        ['>' or '≥', .. var rest] => (rest.TrimStart('=', ' '), 1),
        ['<' or '≤', .. var rest] => (rest.TrimStart('=', ' '), -1),
        [>= '0' and <= '9', .., '+' or '*'] => (text[..^1].TrimEnd(), 1),
        [>= '0' and <= '9', .., ')'] when Bracketed().Match(text) is { Success: true } match => (match.Groups[1].Value, 1),
        _ => (text, 0),
    };

    [GeneratedRegex(@"^([0-9][0-9.,' ]*?) ?\((?:\+|s|c|susp\.?|suspended|censored|running)\)$", RegexOptions.IgnoreCase)]
    private static partial Regex Bracketed();
}
