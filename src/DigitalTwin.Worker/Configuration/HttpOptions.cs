using System.ComponentModel;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Worker.Configuration;

internal sealed record HttpOptions : ICheckedOptions
{
    public const int DefaultPort = 8080;

    public static readonly string DefaultUrl = LoopbackUrl(DefaultPort);

    [Description("Where the board, the API, health and metrics are served. They are read-only and have no login.")]
    public string Url { get; init; } = DefaultUrl;

    public static string LoopbackUrl(int port) => $"http://127.0.0.1:{port}";

    public IEnumerable<SettingsError> Check()
    {
        // The web server takes * and + for every address, which Uri does not.
        var plain = Url.Replace("://*", "://0.0.0.0", StringComparison.Ordinal).Replace("://+", "://0.0.0.0", StringComparison.Ordinal);
        if (!Uri.TryCreate(plain, UriKind.Absolute, out var url) || url is not { Scheme: "http", PathAndQuery: "/", UserInfo: "" })
        {
            yield return new(
                nameof(Url), $"must be http://, an address and a port, such as {DefaultUrl}. For https, put a reverse proxy in front.");
        }
    }
}
