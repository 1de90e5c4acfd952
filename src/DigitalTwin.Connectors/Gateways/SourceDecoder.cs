using DigitalTwin.Connectors.Gateways.Formats;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Connectors.Gateways;

/// <summary>Turns the messages of one source into events for machines that exist.</summary>
internal sealed class SourceDecoder(SourceOptions source, EventOptions events, MachineDirectory machines)
{
    private readonly IFormat? _format = FormatCatalog.Create(source, events);
    private readonly SignalMap _signals = new(source);
    private readonly Timestamps _times = new(source.TimeZone ?? events.TimeZone, events.MaxClockAhead);

    public string Filter { get; } = source.Filter;

    /// <summary>Whether an old message is still of use. A retained Sparkplug birth holds the aliases.</summary>
    public bool ReadsRetained => _format is Sparkplug.SparkplugFormat;

    public void Decode(IncomingMessage message, Decoded decoded)
    {
        if (_format is null)
        {
            var happened = NativeMessages.Read(message, _times);
            var machine = Resolve(_signals.MachineIn(message.Topic) ?? "", decoded);
            decoded.Events.Add(new MachineEvent(machine, message.Topic, happened));
            decoded.Traces?.Add(new SampleTrace("", Payloads.Excerpt(message.Payload), happened.Stamp, $"{machine}: {happened.Kind()}"));
            return;
        }

        var parsed = _format.Parse(message);
        if (message.IsRetained)
        {
            return;
        }

        parsed.Faults.ToList().ForEach(decoded.Reject);
        decoded.Requests.AddRange(parsed.Request is { } request ? [request] : []);
        var assembler = new EventAssembler(message.Received);
        foreach (var sample in parsed.Samples)
        {
            Take(sample, message, assembler, decoded);
        }

        foreach (var (machine, build) in assembler.Events())
        {
            Attempt(decoded, machine, () => decoded.Events.Add(new MachineEvent(machine, message.Topic, build())));
        }

        foreach (var machine in (parsed.Link is { } link ? _signals.MachinesOf(message.Topic, link) : []).Select(machines.Find).OfType<Machine>())
        {
            decoded.Events.Add(new MachineEvent(machine.Id, message.Topic, new LinkChanged(parsed.Link!.Online) { Received = message.Received }));
            var (news, state) = parsed.Link.Online ? ("birth", "online") : ("death", "stale");
            decoded.Traces?.Add(new SampleTrace(parsed.Link.Path, news, null, $"{machine.Id}: {state}"));
        }
    }

    /// <returns>The reason if it was rejected.</returns>
    private static string? Attempt(Decoded decoded, string subject, Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (InputException bad)
        {
            decoded.Reject($"{Spelling.Quote(subject)}: {bad.Message}");
            return bad.Message;
        }
    }

    private void Take(Sample sample, IncomingMessage message, EventAssembler assembler, Decoded decoded)
    {
        var routes = _signals.Routes(message.Topic, sample.Name);
        var flaw = sample.Flaw ?? (sample.Value.Raw is null or "" ? "no value" : sample.Value.IsNotANumber ? "not a number" : null);
        if (routes.Length == 0)
        {
            decoded.Traces?.Add(new SampleTrace(sample.Name, sample.Value.ToString(), null, $"no signal matches{(flaw is null ? "" : $"; {flaw}")}"));
        }

        foreach (var route in routes)
        {
            var (time, outcome) = flaw is null ? Assemble(route, sample, message, assembler, decoded) : (null, $"skipped: {flaw}");
            decoded.Skipped += flaw is null ? 0 : 1;
            decoded.Traces?.Add(new SampleTrace(sample.Name, sample.Value.ToString(), time, outcome ?? $"{route.Machine}: {route.Field.FullName}"));
        }
    }

    /// <returns>The sample's time, and why it was not used if it was not.</returns>
    private (DateTimeOffset? Time, string? Outcome) Assemble(Route route, Sample sample, IncomingMessage message, EventAssembler assembler, Decoded decoded)
    {
        if (sample.IsRestated && route.Field.IsOccurrence && route.Signal.EdgeOrDefault is null or Edge.Each)
        {
            return (null, "passed over: a birth repeats an old value");
        }

        DateTimeOffset? time = null;
        var reason = Attempt(decoded, sample.Name, () =>
        {
            time = _times.Read(sample.Time, message.Topic, message.Received);
            if (!route.IsRepeat(sample))
            {
                assembler.Add(Resolve(route.Machine, decoded), route, sample, time);
                route.Remember(sample);
            }
        });
        return (time, reason is null ? null : $"rejected: {reason}");
    }

    /// <summary>The machine's id as it is configured.</summary>
    private string Resolve(string id, Decoded decoded)
    {
        if (machines.Find(id) is { } known)
        {
            return known.Id;
        }

        if (source.Type is not { } type)
        {
            throw new InputException($"There is no machine {Spelling.Quote(id)}. {Spelling.Suggest(id, machines.ConfiguredIds)}");
        }

        var noRoom = machines.HasRoom(type, source.MaxMachines) ? null : $"the source has reached its MaxMachines of {source.MaxMachines}";
        if ((Machine.ObjectionToId(id) ?? noRoom) is { } objection)
        {
            throw new InputException($"The machine {Spelling.Quote(id)} cannot be created: {objection}.");
        }

        machines.Discover(id, type);
        decoded.Discovered.Add((id, type));
        return id;
    }
}
