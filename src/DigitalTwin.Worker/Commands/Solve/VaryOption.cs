using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using DigitalTwin.Core;

namespace DigitalTwin.Worker.Commands.Solve;

/// <summary>One key and the values to try for it, as they were typed.</summary>
internal sealed record KeyValues(string Key, IReadOnlyList<string> Values);

/// <summary>The <c>--vary KEY=A,B,C</c> flag.</summary>
internal sealed partial class VaryOption : Option<string[]>
{
    /// <summary>More than anyone reads, and few enough to solve while they wait.</summary>
    private const int MostValues = 200;

    public VaryOption()
        : base("--vary")
    {
        Description = "Solve again with each of these values for one of a machine's keys; may be repeated for other keys";
        HelpName = "KEY=A,B,C";
    }

    public List<KeyValues> Read(ParseResult parsed) => [.. (parsed.GetValue(this) ?? []).Select(Parse)];

    /// <summary>A number where the text is one, so that programs need not parse it again.</summary>
    public static object Typed(string value) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : value;

    private static KeyValues Parse(string text)
    {
        // With semicolons between the values, a comma is inside one, and the key's own check says what is wrong with that.
        var parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        var values = parts[^1].Split(text.Contains(';', StringComparison.Ordinal) ? ';' : ',', StringSplitOptions.TrimEntries);
        var objection = parts is not [[_, ..], [_, ..]] ? "it needs a key and its values, as in Maintenance:Corrective:Cost=400,800,1600"
            : values.Contains("") ? "one of its values is empty"
            : values.Length > MostValues ? $"it has {values.Length} values, and at most {MostValues} are solved"
            : values.Skip(1).Any(ThousandsGroup().IsMatch) ? "commas separate its values, so write each with no thousands separator and with a decimal point"
            : null;
        return objection is null ? new KeyValues(parts[0], values) : throw new InputException($"--vary {Spelling.Quote(text)} cannot be used: {objection}.");
    }

    /// <summary>What is left of 1,000 or 0,05 once it is split at the comma.</summary>
    [GeneratedRegex(@"^0\d")]
    private static partial Regex ThousandsGroup();
}
