using System.ComponentModel;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Connectors.Influx;

internal sealed record InfluxOptions : ICheckedOptions
{
    [Description("The server, such as http://localhost:8086. Without it, nothing is written to InfluxDB.")]
    public string? Url { get; init; }

    [Bounds(1, 3)]
    [Description("The server's major version: 1, 2 or 3.")]
    public int Version { get; init; } = 2;

    [Description("The bucket, or the database in versions 1 and 3.")]
    public string Bucket { get; init; } = "digitaltwin";

    [Description("The organisation, which version 2 needs.")]
    public string? Org { get; init; }

    [Description("The API token for versions 2 and 3. Set it from the environment, as Influx__Token.")]
    public string? Token { get; init; }

    [Description("A file that holds the token.")]
    public string? TokenFile { get; init; }

    [Description("The user, for version 1.")]
    public string? Username { get; init; }

    [Description("The password for version 1. Set it from the environment, as Influx__Password.")]
    public string? Password { get; init; }

    [Description("A file that holds the password.")]
    public string? PasswordFile { get; init; }

    [Description("How long a write may take before it is tried again.")]
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    public IEnumerable<SettingsError> Check()
    {
        foreach (var error in Secret.Check(nameof(Token), Token, TokenFile).Concat(Secret.Check(nameof(Password), Password, PasswordFile)))
        {
            yield return error;
        }

        if (Url is null)
        {
            yield break;
        }

        // The value is not quoted back, in case it holds a password.
        if (!Uri.TryCreate(Url, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
        {
            yield return new(nameof(Url), "must be an address that starts with http:// or https://, such as http://localhost:8086.");
        }
        else if (url.UserInfo.Length > 0 || url.Query.Length > 0)
        {
            yield return new(nameof(Url), "must hold no login and no query. Use the keys Username, Password, Token and Bucket.");
        }

        if (Version == 2 && Org is null)
        {
            yield return new(nameof(Org), "is required for InfluxDB 2. For another version, set Influx:Version to 1 or 3.");
        }
    }

    /// <summary>A record would print its secrets.</summary>
    public override string ToString() => $"InfluxDB {Version} at {Url}";
}
