using System.Text.RegularExpressions;

namespace DigitalTwin.Connectors.Gateways;

/// <summary>A sample's name with wildcards: <c>{machine}</c>, <c>*</c> for any text, and MQTT's <c>+</c> and <c>#</c> as whole levels.</summary>
internal sealed class NamePattern
{
    public const string MachineMark = "{machine}";
    public const int LongestName = 1024;

    private readonly string _text;
    private readonly Regex? _regex;

    public NamePattern(string text)
    {
        _text = text.Replace("//", "/", StringComparison.Ordinal);
        var levels = _text.Split('/');
        if (_text.Contains('*', StringComparison.Ordinal) || _text.Contains(MachineMark, StringComparison.Ordinal) || levels.Any(level => level is "+" or "#"))
        {
            var pattern = $"^{string.Join('/', levels.Select(Translate))}\\z";
            _regex = new Regex(pattern, RegexOptions.NonBacktracking | RegexOptions.IgnoreCase | RegexOptions.Singleline);
        }
    }

    public static Core.InputException TooLong() => new($"A name is longer than {LongestName} characters.");

    /// <summary>The pattern's first levels alone.</summary>
    public NamePattern Start(int levels) => new(string.Join('/', _text.Split('/').Take(levels)));

    /// <param name="machine">What <c>{machine}</c> matched, if the pattern has it.</param>
    public bool Matches(string name, out string? machine)
    {
        var single = name.Replace("//", "/", StringComparison.Ordinal);
        var match = _regex?.Match(single);
        machine = match?.Groups["machine"] is { Success: true } group ? group.Value : null;
        return match?.Success ?? _text.Equals(single, StringComparison.OrdinalIgnoreCase);
    }

    private static string Translate(string level) => level switch
    {
        "+" => "[^/]*",
        "#" => ".*",
        _ => string.Join("(?<machine>[^/]+)", level.Split(MachineMark).Select(part => string.Join(".*", part.Split('*').Select(Regex.Escape)))),
    };
}
