using System.ComponentModel;
using DigitalTwin.Connectors.Gateways.Formats;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core;
using DigitalTwin.Core.Settings;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Connectors.Gateways;

/// <summary>A gateway's topics, their format, and what their signals mean.</summary>
internal sealed record SourceOptions : ICheckedOptions
{
    [Description("How the messages are written.")]
    public required string Format { get; init; }

    [Description("The topic filter to subscribe to. A level written {machine} names the machine.")]
    public required string Topic { get; init; }

    [Description("Which samples to use, and as what. Others are passed over.")]
    public IReadOnlyList<SignalOptions> Signals { get; init; } = [];

    [Description("The zone of times that name none. By default Events:TimeZone.")]
    public string? TimeZone { get; init; }

    [Description("Creates a machine of this type when {machine} matches one that is not configured.")]
    public string? Type { get; init; }

    [Bounds(1, MachineDirectory.MostMachines)]
    [Description("How many machines may be created from Type.")]
    public int MaxMachines { get; init; } = 100;

    [Description("For json: where the parts of a message are. It also overrides a preset's paths.")]
    public JsonPaths? Paths { get; init; }

    [Description("The quality codes that mean good, as numbers or texts. They replace the format's own.")]
    public IReadOnlyList<string>? GoodQuality { get; init; }

    [Description("For telegraf and line-protocol: the tags whose values go into a sample's name. By default all, in the order of their keys.")]
    public IReadOnlyList<string>? Tags { get; init; }

    [Description("For sparkplug: whether to ask a node to repeat its births when something was missed.")]
    public bool RequestRebirth { get; init; } = true;

    public string Filter => Topic.Replace(NamePattern.MachineMark, "+", StringComparison.Ordinal);

    public bool IsNative => Format.Equals(FormatCatalog.Native, StringComparison.OrdinalIgnoreCase);

    private bool TopicNamesMachine => Topic.Contains(NamePattern.MachineMark, StringComparison.Ordinal);

    public IEnumerable<SettingsError> Check()
    {
        var isFormat = FormatCatalog.Names.Contains(Format, StringComparer.OrdinalIgnoreCase);
        var unnamed = Signals.Index().Where(signal => !TopicNamesMachine && signal.Item.Machine is null && !signal.Item.NamesMachine);
        (bool IsBroken, string Key, string Message)[] rules =
        [
            (!isFormat, nameof(Format), $"{Spelling.Quote(Format)} is not a format. {Spelling.Suggest(Format, FormatCatalog.Names)}"),
            (!TopicFilters.IsValid(Filter), nameof(Topic), "is not a topic filter: +, # and {machine} must each be a whole level, and # the last."),
            (Topic.StartsWith("$share/", StringComparison.Ordinal), nameof(Topic),
                "cannot be a shared subscription, which would scatter one machine's messages among workers."),
            (IsNative && !TopicNamesMachine, nameof(Topic), "needs a {machine} level in the native format, as in hall2/{machine}/+."),
            (IsNative && Signals.Count > 0, nameof(Signals), "is not used by the native format, whose fields are fixed."),
            (isFormat && GoodQuality is not null && FormatCatalog.Create(this, new EventOptions())?.HasQuality != true, nameof(GoodQuality),
                "has no quality code to judge. It applies to sparkplug, opcua, opc-publisher and kepware, and to json with Paths:Quality."),
            .. unnamed.Select(signal => (true, $"Signals:{signal.Index}:Machine", "is required unless Match or the source's Topic has {machine}.")),
        ];
        return SettingsError.Broken(rules).Concat(TimeZones.Check(TimeZone));
    }
}
