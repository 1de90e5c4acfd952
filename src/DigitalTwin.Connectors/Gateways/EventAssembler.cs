using DigitalTwin.Core.Events;

namespace DigitalTwin.Connectors.Gateways;

/// <summary>Gathers the samples of one message into events: those of one machine and one time belong together.</summary>
internal sealed class EventAssembler(DateTimeOffset received)
{
    /// <summary>
    /// Within an instant the count comes first, as it moves the clock; then what was measured; then what was done; then what holds from now on.
    /// </summary>
    private static readonly string[] Order = ["production", "wear", "quality", "demand", "maintenance", ConditionFields.Kind];

    private readonly List<Instant> _instants = [];
    private readonly Dictionary<(string Machine, DateTimeOffset? Time), Instant> _open = [];

    public void Add(string machine, Route route, Sample sample, DateTimeOffset? time)
    {
        var (signal, field) = (route.Signal, route.Field);
        if (!_open.TryGetValue((machine, time), out var instant) || instant.Plain.Has(field))
        {
            _instants.Add(_open[(machine, time)] = instant = new Instant(machine, time, new EventDraft(time, received), [], []));
        }

        var edge = signal.EdgeOrDefault;
        var value = signal.Value is { } text ? new FieldValue(text) : field == EventField.LotEnd ? new FieldValue(true) : Scaled(sample.Value, signal);
        value = field.Kind == ConditionFields.Kind && signal.Value is null && value.Number is { } number ? new FieldValue(number) : value;
        var level = edge is { } on ? new SignalLevel(route.LevelName(sample), sample.Value.Level, on) : null;
        var draft = level is null ? instant.Plain : new EventDraft(time, received) { Level = level };
        draft.Set(field, value);
        (draft.WrapAt, draft.LotSize) = (draft.WrapAt ?? signal.Modulus, draft.LotSize ?? signal.LotSize);
        if (signal.Component is { } component)
        {
            draft.Set(EventField.Component, new FieldValue(component));
        }

        if (edge is not null)
        {
            instant.OnEdges.Add((field, draft));
        }
        else if (field.Kind == "maintenance" && field != EventField.Work)
        {
            instant.WorkDetails.Add((field, value));
        }
    }

    /// <summary>Each event is built when it is asked for, and may throw then, so that one bad one does not take the others with it.</summary>
    public IEnumerable<(string Machine, Func<PlantEvent> Build)> Events()
    {
        foreach (var instant in _instants.OrderBy(instant => instant.Time ?? received))
        {
            // Details of maintenance mean nothing without the work itself, and polled tags hold them all the time.
            var kinds = Order.Where(kind => kind == "maintenance" ? instant.Plain.Has(EventField.Work) : instant.Plain.HasAny(kind)).ToList<string?>();
            foreach (var kind in kinds.Count == 0 && instant.Plain.Has(EventField.OperatingHours) ? [null] : kinds)
            {
                yield return (instant.Machine, () => instant.Plain.Build(kind));
            }

            foreach (var (field, draft) in instant.OnEdges.OrderBy(each => Array.IndexOf(Order, each.Field.Kind)))
            {
                instant.WorkDetails.ForEach(detail => draft.Set(detail.Field, detail.Value));
                yield return (instant.Machine, () => draft.Build(field.Kind));
            }
        }
    }

    private static FieldValue Scaled(FieldValue value, SignalOptions signal) =>
        (signal.Scale != 1 || signal.Offset != 0) && value.Number is { } number ? new FieldValue(number * signal.Scale + signal.Offset) : value;

    private sealed record Instant(
        string Machine,
        DateTimeOffset? Time,
        EventDraft Plain,
        List<(EventField Field, EventDraft Draft)> OnEdges,
        List<(EventField Field, FieldValue Value)> WorkDetails);
}
