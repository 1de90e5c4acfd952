using DigitalTwin.Connectors.Gateways.Formats;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Connectors.Gateways;

/// <summary>Hands each message to the sources whose topic it is on. It remembers Sparkplug births, so one thread uses it.</summary>
internal sealed class MessageDecoder
{
    private readonly SourceDecoder[] _sources;
    private readonly SourceDecoder _native;
    private readonly string[] _ownFilters;
    private readonly int _largestPayload;

    public MessageDecoder(MqttOptions mqtt, EventOptions events, IEnumerable<SourceOptions> sources, MachineDirectory machines)
    {
        _sources = [.. sources.Select(source => new SourceDecoder(source, events, machines))];
        _native = new SourceDecoder(new SourceOptions { Format = FormatCatalog.Native, Topic = $"{mqtt.InputPrefix}/{NamePattern.MachineMark}/+" }, events, machines);
        _ownFilters = Array.ConvertAll(["+/recommendation", "+/estimate", "+/forecast", "rejected", "status"], topic => $"{mqtt.OutputPrefix}/{topic}");
        _largestPayload = events.MaxPayloadKilobytes << 10;
        Filters = TopicFilters.Disjoint(_sources.Append(_native).Select(source => source.Filter));
    }

    /// <summary>What to subscribe to.</summary>
    public string[] Filters { get; }

    /// <summary>Never throws for anything that a message can hold. The worker's own output, which a wide filter brings back, gives nothing.</summary>
    public Decoded Decode(IncomingMessage message, bool isTraced = false)
    {
        var decoded = new Decoded(isTraced);
        if (Array.Exists(_ownFilters, filter => TopicFilters.Matches(filter, message.Topic)))
        {
            return decoded;
        }

        var sources = SourcesOf(message.Topic);
        foreach (var source in sources.Where(source => !message.IsRetained || source.ReadsRetained))
        {
            try
            {
                source.Decode(message.Payload.Length <= _largestPayload ? message : throw TooLarge(message), decoded);
            }
            catch (InputException bad)
            {
                decoded.Reject(bad.Message);
            }
        }

        if (decoded.Traces is { } traces && (traces.Count == 0 || (decoded.Rejection is not null && !traces.Exists(trace => trace.Outcome.StartsWith("rejected", StringComparison.Ordinal)))))
        {
            var outcome = decoded.Rejection is { } reason ? $"rejected: {reason}"
                : sources.Length == 0 ? $"not read: no source has this topic, and native messages go to {_native.Filter}"
                : message.IsRetained ? "passed over: retained, so not new"
                : "holds no values";
            traces.Add(new SampleTrace("", Payloads.Excerpt(message.Payload), null, outcome));
        }

        return decoded;
    }

    private InputException TooLarge(IncomingMessage message) =>
        new($"The payload is too large: {message.Payload.Length:N0} bytes, where Events:MaxPayloadKilobytes allows {_largestPayload:N0}.");

    /// <summary>A source takes its topics from the native format, unless it only catches them with a #.</summary>
    private SourceDecoder[] SourcesOf(string topic)
    {
        var sources = Array.FindAll(_sources, source => TopicFilters.Matches(source.Filter, topic));
        var isNative = TopicFilters.Matches(_native.Filter, topic)
            && (sources.Length == 0 || (EventField.Kinds.Contains(topic[(topic.LastIndexOf('/') + 1)..]) && sources.All(source => source.Filter.EndsWith('#'))));
        return isNative ? [_native] : sources;
    }
}
