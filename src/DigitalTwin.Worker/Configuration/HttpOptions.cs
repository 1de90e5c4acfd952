using System.Collections.ObjectModel;
using System.ComponentModel;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Worker.Configuration;

internal sealed record HttpOptions : ICheckedOptions
{
    public const int DefaultPort = 8080;

    public static readonly string DefaultUrl = LoopbackUrl(DefaultPort);

    [Description("Where the board, the API, health and metrics are served. With https, it needs CertificateFile.")]
    public string Url { get; init; } = DefaultUrl;

    [Description("The address at which people open the board, if that is not Url. The links in Grafana and in calendars start with it.")]
    public string? PublicUrl { get; init; }

    [Description("The certificate for https: PEM, or PKCS#12 with its key.")]
    public string? CertificateFile { get; init; }

    [Description("The PEM key of CertificateFile, if that does not hold it.")]
    public string? KeyFile { get; init; }

    [Description("The password of the key. Set it from the environment, as Http__KeyPassword.")]
    public string? KeyPassword { get; init; }

    [Description("The people who may sign in, by name. The command 'user add' writes an entry.")]
    public IReadOnlyDictionary<string, UserOptions> Users { get; init; } = ReadOnlyDictionary<string, UserOptions>.Empty;

    [Description("The bearer tokens of programs, by name. With no users and no tokens, HTTP is read-only.")]
    public IReadOnlyDictionary<string, TokenOptions> Tokens { get; init; } = ReadOnlyDictionary<string, TokenOptions>.Empty;

    [Description("Whether reading needs a user or a token too.")]
    public bool LoginToRead { get; init; }

    /// <summary>Whether anyone at this computer may write. It is not a key: only the demo sets it.</summary>
    public bool WelcomesVisitors { get; internal init; }

    public bool IsReadOnly => Users.Count == 0 && Tokens.Count == 0 && !WelcomesVisitors;

    public bool IsHttps => Address?.Scheme == Uri.UriSchemeHttps;

    public bool IsLoopback => Address?.IsLoopback == true;

    /// <summary>Where a link to the board leads, with its closing slash.</summary>
    public string BoardAddress =>
        (PublicUrl is null ? Address!.AbsoluteUri.Replace("://0.0.0.0", "://127.0.0.1", StringComparison.Ordinal) : new Uri(PublicUrl).AbsoluteUri)
            .TrimEnd('/') + '/';

    /// <summary>The web server takes * and + for every address, which Uri does not.</summary>
    private Uri? Address => Uri.TryCreate(
        Url.Replace("://*", "://0.0.0.0", StringComparison.Ordinal).Replace("://+", "://0.0.0.0", StringComparison.Ordinal), UriKind.Absolute, out var url)
        ? url
        : null;

    public static string LoopbackUrl(int port) => $"http://127.0.0.1:{port}";

    public HttpOptions WithPaths(Func<string?, string?> resolve) => this with
    {
        CertificateFile = resolve(CertificateFile),
        KeyFile = resolve(KeyFile),
        Tokens = Tokens.ToDictionary(token => token.Key, token => token.Value with { TokenFile = resolve(token.Value.TokenFile) }),
    };

    /// <summary>Takes from an edit who may do what, which needs no restart.</summary>
    public HttpOptions WithAccessOf(HttpOptions edited) => this with { Users = edited.Users, Tokens = edited.Tokens, LoginToRead = edited.LoginToRead };

    public IEnumerable<SettingsError> Check() => SettingsError.Broken(
    [
        (Address is not { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" },
            nameof(Url), $"must be http:// or https://, an address and a port, such as {DefaultUrl}."),
        (PublicUrl is not null
            && !(Uri.TryCreate(PublicUrl, UriKind.Absolute, out var shown) && shown is { Scheme: "http" or "https", UserInfo: "", Query: "", Fragment: "" }),
            nameof(PublicUrl), "must be an address that starts with http:// or https://, with no login and no query."),
        (IsHttps && CertificateFile is null, nameof(CertificateFile), "is required, since Url starts with https://."),
        (!IsHttps && CertificateFile is not null, nameof(Url), "must start with https://, or CertificateFile would not be used."),
        (LoginToRead && IsReadOnly, nameof(LoginToRead), "needs an entry under Users or Tokens, or nobody could read."),
        .. Users.Keys.Select(name => (!UserOptions.IsName(name), $"{nameof(Users)}:{name}", UserOptions.NameRule)),
        .. Tokens.Keys.Select(name => (!UserOptions.IsName(name), $"{nameof(Tokens)}:{name}", UserOptions.NameRule)),
        .. Tokens.Where(token => token.Value.Token is not null).GroupBy(token => token.Value.Token!.Trim(), token => token.Key).Select(
            same => (same.Count() > 1, $"{nameof(Tokens)}:{same.Last()}", $"is the same token as {same.First()}. Give each program its own.")),
    ]);

    /// <summary>A record would print its secrets.</summary>
    public override string ToString() => Url;
}
