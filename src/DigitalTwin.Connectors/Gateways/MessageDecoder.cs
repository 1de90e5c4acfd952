using DigitalTwin.Connectors.Gateways.Formats;
using DigitalTwin.Connectors.Gateways.Sparkplug;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Connectors.Gateways;

/// <summary>Hands each message to the sources whose topic it is on. It remembers Sparkplug births, so one thread uses it.</summary>
internal sealed class MessageDecoder
{
    private const int MostRememberedTopics = 100_000;
    private const int LongestRememberedTopic = 200;

    private readonly Dictionary<string, SourceDecoder[]?> _sourcesByTopic = [];
    private readonly SourceDecoder[] _sources;
    private readonly SourceDecoder _native;
    private readonly MappedMetrics _metrics;
    private readonly string[] _ownFilters;
    private readonly int _largestPayload;

    public MessageDecoder(MqttOptions mqtt, EventOptions events, IEnumerable<SourceOptions> sources, MachineDirectory machines, MappedMetrics metrics)
    {
        _metrics = metrics;
        _sources = [.. sources.Select(source => new SourceDecoder(source, events, machines, metrics))];
        var native = new SourceOptions { Format = FormatCatalog.Native, Topic = $"{mqtt.InputPrefix}/{NamePattern.MachineMark}/+" };
        _native = new SourceDecoder(native, events, machines, metrics);
        _ownFilters = Array.ConvertAll(
            ["+/recommendation", "+/estimate", "+/forecast", "+/work-order", $"+/{RightsProbe.TopicLevel}", "rejected", "status"],
            topic => $"{mqtt.OutputPrefix}/{topic}");
        _largestPayload = events.MaxPayloadKilobytes << 10;
        Filters = TopicFilters.Disjoint(_sources.Append(_native).Select(source => source.Filter));
    }

    /// <summary>What to subscribe to.</summary>
    public string[] Filters { get; }

    /// <summary>A request for each Sparkplug node that a source has taken values from. Any thread may ask.</summary>
    public List<OutgoingMessage> RebirthRequests(DateTimeOffset now) =>
    [
        .. _metrics.Topics()
            .Where(topic => Array.Exists(_sources, source => source.RequestsRebirth && TopicFilters.Matches(source.Filter, topic)))
            .Select(topic => SparkplugFormat.RebirthRequest(topic, now)),
    ];

    /// <summary>Never throws for anything that a message can hold. The worker's own output, which a wide filter brings back, gives nothing.</summary>
    public Decoded Decode(IncomingMessage message, bool isTraced = false)
    {
        var decoded = new Decoded(isTraced);
        if (RememberedSourcesOf(message.Topic) is not { } sources)
        {
            return decoded;
        }

        if (sources.Length == 0 && TopicFilters.ExplainRewritten(message.Topic, _sources.Append(_native).Select(source => source.Filter)) is { } cause)
        {
            decoded.Reject(cause);
        }

        foreach (var source in sources)
        {
            try
            {
                if (!message.IsRetained || source.ReadsRetained)
                {
                    source.Decode(message.Payload.Length <= _largestPayload ? message : throw TooLarge(message), decoded);
                }
            }
            catch (InputException bad)
            {
                decoded.Reject(bad.Message);
            }
        }

        if (decoded.Traces is { } traces && UntracedOutcome(message, decoded.Rejection, traces, sources) is { } outcome)
        {
            traces.Add(new SampleTrace("", Payloads.Excerpt(message.Payload), null, outcome));
        }

        return decoded;
    }

    /// <summary>What became of the message as a whole, unless the traces of its samples already say.</summary>
    private string? UntracedOutcome(IncomingMessage message, string? rejection, List<SampleTrace> traces, SourceDecoder[] sources)
    {
        if (rejection is not null)
        {
            return traces.Exists(trace => trace.Outcome.StartsWith("rejected", StringComparison.Ordinal)) ? null : $"rejected: {rejection}";
        }

        return traces.Count > 0 ? null
            : sources.Length == 0 ? $"not read: no source has this topic, and native messages go to {_native.Filter}"
            : message.IsRetained ? "passed over: retained, so not new"
            : "holds no values";
    }

    private InputException TooLarge(IncomingMessage message) =>
        new($"The payload is too large: {message.Payload.Length:N0} bytes, where Events:MaxPayloadKilobytes allows {_largestPayload:N0}.");

    private SourceDecoder[]? RememberedSourcesOf(string topic)
    {
        if (_sourcesByTopic.TryGetValue(topic, out var sources))
        {
            return sources;
        }

        if (_sourcesByTopic.Count >= MostRememberedTopics)
        {
            _sourcesByTopic.Clear();
        }

        return topic.Length > LongestRememberedTopic ? SourcesOf(topic) : _sourcesByTopic[topic] = SourcesOf(topic);
    }

    /// <summary>A source takes its topics from the native format, unless it only catches them with a #.</summary>
    /// <returns>Null for the worker's own output.</returns>
    private SourceDecoder[]? SourcesOf(string topic)
    {
        if (Array.Exists(_ownFilters, filter => TopicFilters.Matches(filter, topic)))
        {
            return null;
        }

        var sources = Array.FindAll(_sources, source => TopicFilters.Matches(source.Filter, topic));
        var isOnlyCaught = EventField.Kinds.Contains(topic[(topic.LastIndexOf('/') + 1)..]) && sources.All(source => source.Filter.EndsWith('#'));
        return TopicFilters.Matches(_native.Filter, topic) && (sources.Length == 0 || isOnlyCaught) ? [_native] : sources;
    }
}
