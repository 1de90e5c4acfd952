using System.Globalization;
using System.Text.RegularExpressions;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Numbers with either decimal mark, and with or without marks between the thousands.</summary>
internal static partial class NumberText
{
    public static bool IsNumber(string text) => Parse(text) is not null;

    /// <summary>With a decimal point if the text allows, and otherwise with a comma.</summary>
    public static double? Parse(string text) => Parse(text, DecimalMark.Point) ?? Parse(text, DecimalMark.Comma);

    public static double? Parse(string text, DecimalMark mark)
    {
        if (mark == DecimalMark.Comma)
        {
            text = text.Replace('.', '\0').Replace(',', '.').Replace('\0', ',');
        }

        return Plain(text) ?? (Grouped().IsMatch(text) ? Plain(GroupMark().Replace(text, "")) : null);
    }

    /// <summary>The decimal mark that this text proves, if it can be read with only one.</summary>
    public static DecimalMark? Proves(string text) => (Parse(text, DecimalMark.Point), Parse(text, DecimalMark.Comma)) switch
    {
        (not null, null) => DecimalMark.Point,
        (null, not null) => DecimalMark.Comma,
        _ => null,
    };

    /// <summary>The unit of measure after a number, as in "0.3 mm"; empty if there is none.</summary>
    public static string Suffix(string text) => text is [.., >= '0' and <= '9'] ? "" : WithSuffix().Match(text).Groups[1].Value;

    public static string WithoutSuffix(string text) => text[..^Suffix(text).Length];

    private static double? Plain(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    // Groups of two are the Indian way: 1,23,456.
    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?:([, '’])[0-9]{3}(?:\1[0-9]{3})*|(?:,[0-9]{2})+,[0-9]{3})(?:\.[0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex("[, '’]")]
    private static partial Regex GroupMark();

    [GeneratedRegex(@"^[-+0-9.,' ]*[0-9] ?([\p{L}%°""]{1,10})$")]
    private static partial Regex WithSuffix();
}
