using System.ComponentModel;
using DigitalTwin.Connectors;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Worker.Configuration;

internal sealed record TokenOptions : ICheckedOptions
{
    [Shorthand]
    [Description("The token. Set it from the environment, as Http__Tokens__{name}.")]
    public string? Token { get; init; }

    [Description("A file that holds the token.")]
    public string? TokenFile { get; init; }

    [Description("Whether the program may only read.")]
    public bool ReadOnly { get; init; }

    /// <summary>Without the spaces around it, which a header could not carry.</summary>
    public string Read() => Secret.Read(Token, TokenFile)!.Trim();

    public IEnumerable<SettingsError> Check() => Secret.Check(nameof(Token), Token, TokenFile).Concat(SettingsError.Broken(
    [
        (Token is null && TokenFile is null, nameof(Token), $"or {nameof(TokenFile)} is required."),
        (Token?.Trim().Any(letter => letter is < ' ' or > '~') == true, nameof(Token), "must be plain ASCII, since it travels in a header."),
    ]));

    /// <summary>A record would print its secrets.</summary>
    public override string ToString() => nameof(TokenOptions);
}
