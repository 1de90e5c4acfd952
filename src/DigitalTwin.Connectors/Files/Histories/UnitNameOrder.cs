using System.Text.RegularExpressions;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>Orders names as people do: T2 before T10.</summary>
internal sealed partial class UnitNameOrder : IComparer<string>
{
    public static UnitNameOrder Instance { get; } = new();

    public int Compare(string? x, string? y) => string.CompareOrdinal(Padded(x), Padded(y)) is not 0 and var order ? order : string.CompareOrdinal(x, y);

    private static string Padded(string? name) => Digits().Replace(name ?? "", digits => digits.Value.PadLeft(20, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
