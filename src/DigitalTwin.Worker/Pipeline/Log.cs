namespace DigitalTwin.Worker.Pipeline;

internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Started with the store in {Directory}. Machines: {Machines}.")]
    public static partial void Started(this ILogger log, string directory, int machines);

    [LoggerMessage(LogLevel.Information, "Mqtt:Host is not set, so a broker for trials runs inside the worker, on 127.0.0.1:{Port}.")]
    public static partial void EmbeddedBrokerStarted(this ILogger log, int port);

    [LoggerMessage(LogLevel.Information, "Connected to the broker at {Broker}, and listening on {Filters}.")]
    public static partial void Connected(this ILogger log, object broker, string[] filters);

    [LoggerMessage(
        LogLevel.Warning,
        "The broker at {Broker} has no session for this worker, so what was sent while it was away is lost. "
        + "The session has expired (Mqtt:SessionExpiry, or the broker's own limit), the broker lost its data, or Mqtt:ClientId was changed.")]
    public static partial void SessionLost(this ILogger log, object broker);

    [LoggerMessage(LogLevel.Information, "The board is at {Url}")]
    public static partial void BoardStarted(this ILogger log, string url);

    [LoggerMessage(LogLevel.Information, "{User} signed in from {Address}.")]
    public static partial void SignedIn(this ILogger log, string user, System.Net.IPAddress? address);

    [LoggerMessage(LogLevel.Warning, "A sign-in from {Address} had a wrong name or password.")]
    public static partial void SignInRefused(this ILogger log, System.Net.IPAddress? address);

    [LoggerMessage(LogLevel.Warning, "{Problem}")]
    public static partial void Problem(this ILogger log, string problem);

    [LoggerMessage(LogLevel.Information, "{Part} is working again.")]
    public static partial void Recovered(this ILogger log, Part part);

    [LoggerMessage(
        LogLevel.Warning,
        "Rejected a message on {Topic}: {Reason} Rejections are logged every few seconds at most; the topic 'rejected' has them all.")]
    public static partial void Rejected(this ILogger log, string topic, string reason);

    [LoggerMessage(LogLevel.Information, "Created the machine {Machine} from the type {Type}.")]
    public static partial void Discovered(this ILogger log, string machine, string type);

    [LoggerMessage("{Machine}: {Reason}")]
    public static partial void Advised(this ILogger log, LogLevel level, string machine, string reason);

    [LoggerMessage(LogLevel.Error, "The twin of {Machine} failed, and its last advice stands. The other machines are not affected.")]
    public static partial void TwinFailed(this ILogger log, Exception failure, string machine);

    [LoggerMessage(LogLevel.Warning, "The board could not draw the forecast and costs of {Machine}. Its advice is not affected.")]
    public static partial void ChartsFailed(this ILogger log, Exception failure, string machine);

    [LoggerMessage(LogLevel.Error, "A message on {Topic} made the decoder fail, and was rejected.")]
    public static partial void DecoderFailed(this ILogger log, Exception failure, string topic);

    [LoggerMessage(LogLevel.Warning, "InfluxDB refused {Count} points, which are set aside; 'digitaltwin set-aside' lists them. The first: {Reason}")]
    public static partial void SetAside(this ILogger log, int count, string reason);

    [LoggerMessage(LogLevel.Warning, "The oldest {Count} points set aside were deleted, to keep within their share of Storage:MaxMegabytes.")]
    public static partial void SetAsideTrimmed(this ILogger log, int count);

    [LoggerMessage(LogLevel.Information, "Reloaded the configuration. Machines: {Machines}.")]
    public static partial void Reloaded(this ILogger log, int machines);

    [LoggerMessage(LogLevel.Warning, "The changes under {Sections} apply from the next restart.")]
    public static partial void NeedsRestart(this ILogger log, List<string> sections);
}
