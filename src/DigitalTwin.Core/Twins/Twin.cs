using System.Text.Json;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;

namespace DigitalTwin.Core.Twins;

/// <summary>
/// One machine's twin. It is a deterministic function from state and event to state and outputs, with no clock and no I/O,
/// so the live worker, crash recovery, backtests and simulations all run the same code.
/// </summary>
internal sealed class Twin
{
    private readonly IMachineModel _model;
    private (bool IsFresh, object? Value) _evidence;

    public Twin(Machine machine, TwinState? state = null)
    {
        Machine = machine;
        State = state ?? new TwinState();
        var key = $"{machine.Policy.StateName}/{machine.Options.TimeUnit.Spelling()}";
        _model = machine.Policy.CreateModel(machine.Options, State.Models.GetValueOrDefault(key));
        State.Models[key] = _model.State;
    }

    public Machine Machine { get; }

    public TwinState State { get; }

    /// <summary>The part of the state that is the present policy's.</summary>
    public object Learned => _model.State;

    public DateTimeOffset? WakeAt => _model.WakeAt;

    /// <summary>What other machines of this type can learn from this one.</summary>
    public object? Evidence => (_evidence = _evidence.IsFresh ? _evidence : (true, Share())).Value;

    public static Twin Load(Machine machine, ReadOnlySpan<byte> saved) => new(machine, JsonSerializer.Deserialize<TwinState>(saved, Json.State));

    public byte[] Save() => JsonSerializer.SerializeToUtf8Bytes(State, Json.State);

    /// <summary>Learns from the event, and advises if that is due.</summary>
    public Reaction Step(PlantEvent happened, IReadOnlyList<object>? peers = null)
    {
        var reaction = Learn(happened);
        return reaction.IsAdviceDue ? reaction with { Advice = Advise(peers ?? []) } : reaction;
    }

    public Reaction Learn(PlantEvent happened)
    {
        if (_model.Refuse(happened) is { } refusal)
        {
            return new Reaction { Refusal = refusal };
        }

        var wasOffline = State.IsOffline;
        NoteContact(happened);
        var notices = new List<Notice>();
        if (State.IsOffline != wasOffline)
        {
            notices.Add(wasOffline ? new Notice("online", "The machine's gateway is back.") : new Notice("offline", "The machine's gateway went offline."));
        }

        var counts = PassesEdge(happened.Level);
        var moment = counts ? Advance(happened) : default;
        var due = counts && _model.Learn(happened, moment, notices);
        _evidence = default;
        var isOutdated = State.Epoch > 0 && (State.IsOffline != wasOffline || (happened is Reconfigured && State.AdvisedRevision != Machine.Revision));
        return new Reaction { Moment = counts ? moment : null, Notices = notices, IsAdviceDue = due || isOutdated };
    }

    public Advice Advise(IReadOnlyList<object> peers)
    {
        State.AdvisedRevision = Machine.Revision;
        var decision = _model.Decide(peers);
        return new Advice(Machine, ++State.Epoch, State.LastTime ?? default, State.IsOffline ? Stale(decision) : decision, State.IsOffline);
    }

    private static Decision Stale(Decision decision)
    {
        const string Cause = "The machine's gateway is offline, so this advice rests on the last data received.";
        var warned = decision with { Warnings = [new Warning("stale", Cause), .. decision.Warnings] };
        return decision.Action == AdviceAction.Continue
            ? warned with { Action = AdviceAction.CheckSensor, Reason = "The machine's gateway is offline: check it and its connection." }
            : warned;
    }

    private object? Share()
    {
        try
        {
            return _model.Share();
        }
        catch (Exception)
        {
            // Its peers do without it. A model in that state fails in its own advice too, and is reported there.
            return null;
        }
    }

    private void NoteContact(PlantEvent happened)
    {
        if (happened is WakeUp or Reconfigured)
        {
            return;
        }

        State.IsOffline = happened is LinkChanged { Online: false };
        State.LastTime = happened.Time;
        State.LastHeard = State.IsOffline ? State.LastHeard : happened.Received;
    }

    private bool PassesEdge(SignalLevel? level)
    {
        if (level is null)
        {
            return true;
        }

        double? before = State.SignalLevels.TryGetValue(level.Signal, out var last) ? last : null;
        State.SignalLevels[level.Signal] = level.Value;
        return level.IsEdgeFrom(before);
    }

    private Moment Advance(PlantEvent happened)
    {
        var unit = Machine.Options.TimeUnit.Hours();
        var moment = happened is ProductionReport report ? State.Production.Add(report) : State.Production.Unchanged();
        var hoursOfItems = happened is ProductionReport { Total: not null } or ProductionReport { Count: not null }
            ? unit * moment.Made / _model.NominalRate(moment.Product)
            : null;
        var ran = State.Clock.Advance(happened, hoursOfItems);
        return moment with { RunningTime = State.Clock.Hours / unit, Ran = ran / unit, Clock = State.Clock.Source };
    }
}

/// <summary>What one event did to a twin.</summary>
internal readonly record struct Reaction()
{
    /// <summary>Why the event was not taken.</summary>
    public string? Refusal { get; init; }

    /// <summary>Null if the event did not count: it was refused, or was a signal that had not changed.</summary>
    public Moment? Moment { get; init; }

    public IReadOnlyList<Notice> Notices { get; init; } = [];

    public bool IsAdviceDue { get; init; }

    public Advice? Advice { get; init; }
}
