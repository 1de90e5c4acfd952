using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Gateways.Sparkplug;

/// <summary>What the births of one edge node and its devices have declared.</summary>
internal sealed class EdgeNode
{
    private const int MostMetrics = 100_000;

    private static readonly TimeSpan BetweenRequests = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestBetweenRequests = TimeSpan.FromMinutes(5);

    /// <summary>By the start of their names. The specification makes aliases unique in a node, but some reuse them in each device.</summary>
    private readonly Dictionary<(string Owner, ulong Alias), string> _names = [];
    private readonly Dictionary<string, uint> _types = [];
    private readonly HashSet<string> _born = [];
    private ulong? _lastSequence;
    private DateTimeOffset? _lastRequest;
    private TimeSpan _wait = BetweenRequests;

    /// <summary>The <c>bdSeq</c> of the present session, which its death repeats.</summary>
    public double? Session { get; private set; }

    public void StartSession(double? session)
    {
        _names.Clear();
        _types.Clear();
        _born.Clear();
        (Session, _lastSequence) = (session, null);
    }

    public void NoteBirth(string owner) => _born.Add(_born.Count < MostMetrics ? owner : throw TooMany());

    public bool IsBorn(string owner) => _born.Contains(owner);

    public void Declare(string owner, string name, WireMetric metric)
    {
        _types[name] = _types.Count < MostMetrics && _names.Count < MostMetrics ? metric.Datatype : throw TooMany();
        if (metric.HasAlias)
        {
            _names[(owner, metric.Alias)] = name;
        }
    }

    public string? NameOf(string owner, WireMetric metric) => metric.HasAlias ? _names.GetValueOrDefault((owner, metric.Alias)) : null;

    public uint TypeOf(string name, WireMetric metric) => metric.Datatype != 0 ? metric.Datatype : _types.GetValueOrDefault(name);

    public List<string> NamesUnder(string owner) => [.. _types.Keys.Where(name => name.StartsWith(owner + '/', StringComparison.Ordinal))];

    /// <summary>Notes a message's sequence number, and tells whether any was missed before it.</summary>
    public bool HasGapBefore(WirePayload payload)
    {
        var expected = (_lastSequence + 1) % 256;
        _lastSequence = payload.HasSeq ? payload.Seq : expected;
        return payload.HasSeq && expected is not null && payload.Seq % 256 != expected;
    }

    /// <summary>A rebirth is heavy for a node and for every other host, so the wait doubles while the need keeps coming back.</summary>
    public bool MayRequestRebirth(DateTimeOffset now)
    {
        var since = now - _lastRequest;
        if (since < _wait && since >= TimeSpan.Zero)
        {
            return false;
        }

        var doubled = TimeSpan.FromTicks(Math.Min(2 * _wait.Ticks, LongestBetweenRequests.Ticks));
        _wait = since is null || since > 2 * LongestBetweenRequests ? BetweenRequests : doubled;
        _lastRequest = now;
        return true;
    }

    private static InputException TooMany() => new($"The node declares more than {MostMetrics:N0} metrics.");
}
