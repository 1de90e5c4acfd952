using System.Text.Json;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins.Bookings;
using DigitalTwin.Core.Twins.Screening;

namespace DigitalTwin.Core.Twins;

/// <summary>
/// One machine's twin. It is a deterministic function from state and event to state and outputs, with no clock and no I/O,
/// so the live worker, crash recovery, backtests and simulations all run the same code.
/// </summary>
internal sealed class Twin
{
    private readonly IMachineModel _model;
    private readonly StreamScreen _screen;
    private readonly string _key;
    private (bool IsFresh, IPeerEvidence? Value) _evidence;

    /// <summary>The policy's last decision, kept for a scheduled machine until it learns more, so that a booking does not have it solve again.</summary>
    private Decision? _own;

    public Twin(Machine machine, TwinState? state = null)
    {
        Machine = machine;
        State = state ?? new TwinState();
        _key = $"{machine.Policy.StateName}/{machine.Options.TimeUnit.Spelling()}";
        _model = machine.Policy.CreateModel(machine.Options, State.Models.GetValueOrDefault(_key));
        State.Models[_key] = _model.State;
        _screen = new StreamScreen(State, _model, machine.Options.TimeUnit, machine.Options.RunningCalendar);
    }

    public Machine Machine { get; }

    public TwinState State { get; }

    /// <summary>The part of the state that is the present policy's.</summary>
    public object Learned => _model.State;

    public DateTimeOffset? WakeAt => _model.WakeAt;

    /// <inheritdoc cref="IMachineModel.Gauge"/>
    public WearGauge? Gauge => _model.Gauge;

    public RunningDates Dates => new(Machine.Options, State.Share);

    /// <summary>What other machines of this type can learn from this one.</summary>
    public IPeerEvidence? Evidence => (_evidence = _evidence.IsFresh ? _evidence : (true, Share())).Value;

    public static Twin Load(Machine machine, ReadOnlySpan<byte> saved) => new(machine, JsonSerializer.Deserialize<TwinState>(saved, Json.State));

    /// <summary><see cref="Learned"/>, for a caller that knows the machine's policy.</summary>
    public TState LearnedAs<TState>() => (TState)Learned;

    public byte[] Save() => JsonSerializer.SerializeToUtf8Bytes(State, Json.State);

    /// <summary>Learns from the event, and advises if that is due.</summary>
    public Reaction Step(PlantEvent happened, IReadOnlyList<IPeerEvidence>? peers = null)
    {
        var reaction = Learn(happened);
        return reaction.IsAdviceDue ? reaction with { Advice = Advise(peers ?? []) } : reaction;
    }

    /// <inheritdoc cref="IMachineModel.Refuse"/>
    public string? Refuse(PlantEvent happened) => _model.Refuse(happened);

    /// <summary>Whether the event would count, which one from a signal that holds its level does only on an edge.</summary>
    public bool Counts(PlantEvent happened) =>
        happened.Level is not { } level || level.IsEdgeFrom(State.SignalLevels.TryGetValue(level.Signal, out var last) ? last : null);

    /// <param name="correction">What hindsight knows about the event, when it is learned again.</param>
    public Reaction Learn(PlantEvent happened, Correction? correction = null)
    {
        if (Refuse(happened) is { } refusal)
        {
            return new Reaction { Refusal = refusal };
        }

        if (happened is Scheduled scheduled)
        {
            return Book(scheduled);
        }

        (State.Events, _own) = (State.Events + 1, null);
        var (findings, wasTripped) = (State.Screen.Findings.Open, State.Guard.IsTripped);
        var notices = new List<Notice>();
        var reaction = happened is Discarded discarded ? Discard(discarded) : Take(happened, correction ?? Correction.None, notices);
        var isNews = State.Screen.Findings.Announce(findings, notices) || (State.Guard.IsTripped && !wasTripped && !State.Guard.IsAdvised);
        return reaction with { Notices = notices, IsAdviceDue = reaction.IsAdviceDue || isNews };
    }

    public Advice Advise(IReadOnlyList<IPeerEvidence> peers)
    {
        State.AdvisedRevision = Machine.Revision;
        var time = State.LastTime ?? default;
        var decision = UnderSchedule(_own ?? Decide(peers), time);
        State.Guard.IsAdvised = decision.Action is AdviceAction.PreventiveMaintenance or AdviceAction.CorrectiveMaintenance;
        return new Advice(Machine, ++State.Epoch, time, State.IsOffline ? Stale(decision) : decision, State.IsOffline)
        {
            Forecasts = _model.Forecasts.Score,
            MaintenanceDueAt = decision.MaintenanceDueAt ?? (decision.MaintenanceDueIn is { } dueIn ? Dates.After(time, dueIn) : null),
        };
    }

    /// <summary>What the screen has found in the machine's messages, and whether the twin's forecasts keep missing them.</summary>
    public IEnumerable<Warning> StreamWarnings() => _screen.Warnings().Concat(_model.Forecasts.Warnings());

    /// <summary>Takes over from a later state of this machine all that learning the events again does not bring back.</summary>
    public void Recall(Twin later)
    {
        State.Guard.IsAdvised = later.State.Guard.IsAdvised;
        _model.RecallAdvice(later.Learned);
        Succeed(later);
    }

    /// <summary>Takes the place of a later state of this machine, with its count of advice, its bookings, and what it kept for other policies.</summary>
    public void Succeed(Twin later)
    {
        (State.Epoch, State.AdvisedRevision, State.Booked, _own) = (later.State.Epoch, later.State.AdvisedRevision, later.State.Booked, null);
        foreach (var (key, learned) in later.State.Models.Where(model => model.Key != _key))
        {
            State.Models[key] = learned;
        }
    }

    private static Decision Stale(Decision decision)
    {
        const string Cause = "The machine's gateway is offline, so this advice rests on the last data received.";
        var warned = decision with { Warnings = [new Warning("stale", Cause), .. decision.Warnings] };
        return decision.Action == AdviceAction.Continue
            ? warned with { Action = AdviceAction.CheckSensor, Reason = "The machine's gateway is offline: check it and its connection." }
            : warned;
    }

    private Decision Decide(IReadOnlyList<IPeerEvidence> peers)
    {
        var decision = _model.Decide(peers);
        decision = _screen.Vet(decision with { Warnings = [.. StreamWarnings(), .. Dates.Warnings(), .. decision.Warnings] });
        State.Booked = Machine.Options.IsScheduled ? (State.Booked ?? new()).After(decision, State.Clock.Hours) : null;
        _own = State.Booked is null ? null : decision;
        return decision;
    }

    private Decision UnderSchedule(Decision own, DateTimeOffset time)
    {
        if (State.Booked is not { HasFailed: false } booked)
        {
            return own;
        }

        var advice = new BookedAdvice(own, booked, Dates, time);
        State.Booked = booked with { Advised = advice.Advised };
        return _screen.Vet(advice.Decide());
    }

    /// <summary>The machine may have left its crew and line while the word was on its way.</summary>
    private Reaction Book(Scheduled scheduled)
    {
        State.Booked = State.Booked?.After(scheduled);
        return new Reaction { IsAdviceDue = State.Booked is not null };
    }

    private IPeerEvidence? Share()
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

    private Reaction Discard(Discarded message)
    {
        State.LastTime ??= message.Received;
        State.Screen.Discards.Discard(message, State.Screen.Findings);
        return new Reaction();
    }

    private Reaction Take(PlantEvent happened, Correction correction, List<Notice> notices)
    {
        var (wasOffline, counts) = (State.IsOffline, Counts(happened));
        if (happened.Level is { } level)
        {
            State.SignalLevels[level.Signal] = level.Value;
        }

        var screened = counts ? _screen.Take(happened, correction) : default;
        NoteContact(counts ? screened.Event : happened);
        if (State.IsOffline != wasOffline)
        {
            notices.Add(wasOffline ? new Notice("online", "The machine's gateway is back.") : new Notice("offline", "The machine's gateway went offline."));
        }

        var due = counts && _model.Learn(screened.Event, screened.Moment, notices);
        _evidence = default;
        var isOutdated = State.Epoch > 0 && (State.IsOffline != wasOffline || (happened is Reconfigured && State.AdvisedRevision != Machine.Revision));
        return new Reaction { Event = screened.Event, Moment = counts ? screened.Moment : null, IsAdviceDue = due || isOutdated, Revision = screened.Revision };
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
}

/// <summary>What one event did to a twin.</summary>
internal readonly record struct Reaction()
{
    /// <summary>Why the event was not taken.</summary>
    public string? Refusal { get; init; }

    /// <summary>Null if the event did not count: it was refused, or was a signal that had not changed.</summary>
    public Moment? Moment { get; init; }

    /// <summary>The event as it was believed.</summary>
    public PlantEvent? Event { get; init; }

    /// <summary>Set if the event shows that an earlier one was wrong. Whoever keeps the machine's past can act on it.</summary>
    public Revision? Revision { get; init; }

    /// <summary>The earlier event that this one took back.</summary>
    public PlantEvent? Withdrawn { get; init; }

    public IReadOnlyList<Notice> Notices { get; init; } = [];

    public bool IsAdviceDue { get; init; }

    public Advice? Advice { get; init; }
}
