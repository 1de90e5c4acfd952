using DigitalTwin.Connectors.Gateways.Sparkplug;

namespace DigitalTwin.Connectors.Gateways.Formats;

internal static class FormatCatalog
{
    public const string Native = "native";

    private static readonly Dictionary<string, Func<SourceOptions, EventOptions, IFormat?>> Formats = new(StringComparer.OrdinalIgnoreCase)
    {
        [Native] = (_, _) => null,
        ["sparkplug"] = (source, events) => new SparkplugFormat(source.RequestRebirth, events.MaxPayloadKilobytes << 10),
        ["json"] = (source, _) => new JsonFormat(source.Paths, new()),
        ["kepware"] = (source, _) => new JsonFormat(source.Paths, new() { Records = "values", Name = "id", Value = "v", Time = "t", Quality = "q" }),
        ["umh"] = (source, _) => new JsonFormat(source.Paths, new() { Time = "timestamp_ms" }),
        ["tasmota"] = (source, _) => new JsonFormat(source.Paths, new() { Time = "Time" }),
        ["number"] = (source, _) => new JsonFormat(source.Paths, new()),
        ["opcua"] = (_, _) => new OpcUaFormat(),
        ["opc-publisher"] = (_, _) => new OpcUaFormat(),
        ["thingsboard"] = (_, _) => new ThingsBoardFormat(),
        ["telegraf"] = (source, _) => new TelegrafFormat(source.Tags),
        ["line-protocol"] = (source, _) => new TelegrafFormat(source.Tags),
    };

    public static IEnumerable<string> Names => Formats.Keys;

    /// <summary>Null for the native format, which needs no signals.</summary>
    public static IFormat? Create(SourceOptions source, EventOptions events) => Formats[source.Format](source, events);
}
