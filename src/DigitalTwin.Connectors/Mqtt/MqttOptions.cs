using System.ComponentModel;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Connectors.Mqtt;

internal sealed record MqttOptions : ICheckedOptions
{
    private const string PrefixRule = "must be one or more topic levels with no + or #, and no / at the end.";

    [Description("The broker's name or address. Without it, the worker runs a broker of its own on 127.0.0.1, for trials.")]
    public string? Host { get; init; }

    [Bounds(1, 65535)]
    [Description("The broker's port. By default 1883, or 8883 with Tls; over WebSockets 80, or 443.")]
    public int? Port { get; init; }

    [Description("The name of the worker's session at the broker. Each worker needs its own, and must keep it.")]
    public string ClientId { get; init; } = "digitaltwin";

    [Description("The user to log in as.")]
    public string? Username { get; init; }

    [Description("The password. Set it from the environment, as Mqtt__Password.")]
    public string? Password { get; init; }

    [Description("A file that holds the password.")]
    public string? PasswordFile { get; init; }

    [Description("Whether to connect with TLS.")]
    public bool Tls { get; init; }

    [Description("A PEM file of the authorities to trust, in place of the system's.")]
    public string? CaFile { get; init; }

    [Description("The worker's own certificate: PEM, or PKCS#12 with its key.")]
    public string? CertificateFile { get; init; }

    [Description("The PEM key of CertificateFile, if that does not hold it.")]
    public string? KeyFile { get; init; }

    [Description("The password of the key. Set it from the environment, as Mqtt__KeyPassword.")]
    public string? KeyPassword { get; init; }

    [Description("Set to false to accept any certificate. The link is then open to anyone who can intercept it.")]
    public bool VerifyCertificate { get; init; } = true;

    [Description("Connects over WebSockets at this path, such as /mqtt.")]
    public string? WebSocketPath { get; init; }

    [Description("The MQTT version: 5 or 3.1.1.")]
    public string Protocol { get; init; } = "5";

    [Description("How long the broker keeps messages for a worker that is away, under MQTT 5.")]
    public TimeSpan SessionExpiry { get; init; } = TimeSpan.FromDays(30);

    [Description("The start of the topics that the worker reads.")]
    public string InputPrefix { get; init; } = "plant";

    [Description("The start of the topics that the worker writes.")]
    public string OutputPrefix { get; init; } = "twin";

    public bool IsVersion5 => Protocol is "5" or "5.0";

    public string HostOrLoopback => Host?.Trim() ?? "127.0.0.1";

    public int PortOrDefault => Port ?? (WebSocketPath is null ? (Tls ? 8883 : 1883) : (Tls ? 443 : 80));

    public IEnumerable<SettingsError> Check()
    {
        (bool IsBroken, string Key, string Message)[] rules =
        [
            (Host is not null && Uri.CheckHostName(HostOrLoopback) == UriHostNameType.Unknown, nameof(Host),
                "must be a name or an address alone. The port goes in Port, and mqtts:// is Tls."),
            (!IsVersion5 && Protocol != "3.1.1", nameof(Protocol), "must be 5 or 3.1.1."),
            (!IsPrefix(InputPrefix), nameof(InputPrefix), PrefixRule),
            (!IsPrefix(OutputPrefix), nameof(OutputPrefix), PrefixRule),
            (InputPrefix == OutputPrefix, nameof(OutputPrefix), "must differ from InputPrefix, or the worker would read its own messages."),
            (Username is null && (Password ?? PasswordFile) is not null, nameof(Username), "is required with a password."),
            (!Tls && (CaFile ?? CertificateFile) is not null, nameof(Tls), "must be true when CaFile or CertificateFile is set."),
            (KeyFile is not null && CertificateFile is null, nameof(CertificateFile), "is required with KeyFile."),
            (Host is null && (Tls || WebSocketPath is not null), nameof(Host), "is required with Tls or WebSocketPath: the embedded broker has neither."),
            (WebSocketPath is not null and not ['/', ..], nameof(WebSocketPath), "must start with /."),
        ];
        return SettingsError.Broken(rules).Concat(Secret.Check(nameof(Password), Password, PasswordFile));
    }

    /// <summary>A record would print its secrets.</summary>
    public override string ToString() => $"{HostOrLoopback}:{PortOrDefault}";

    private static bool IsPrefix(string prefix) => TopicFilters.IsValid(prefix) && prefix.IndexOfAny(['+', '#']) < 0 && prefix is not ([.., '/'] or ['$', ..]);
}
