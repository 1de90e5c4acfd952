using System.ComponentModel;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Worker.Configuration;

internal sealed record HttpOptions : ICheckedOptions
{
    public const string DefaultUrl = "http://127.0.0.1:8080";

    [Description("Where the board, the API, health and metrics are served. They are read-only and have no login.")]
    public string Url { get; init; } = DefaultUrl;

    public IEnumerable<SettingsError> Check()
    {
        if (!Uri.TryCreate(Url.Replace("://*", "://0.0.0.0", StringComparison.Ordinal).Replace("://+", "://0.0.0.0", StringComparison.Ordinal), UriKind.Absolute, out var url)
            || url is not { Scheme: "http", PathAndQuery: "/", UserInfo: "" })
        {
            yield return new(nameof(Url), $"must be http://, an address and a port, such as {DefaultUrl}. For https, put a reverse proxy in front.");
        }
    }
}
