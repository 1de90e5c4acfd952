using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins.Screening;

namespace DigitalTwin.Core.Twins.Ordering;

/// <summary>
/// Makes a twin see each event once, in its true order and with the benefit of hindsight, without holding any back. A late event, or
/// one that contradicts an earlier one, takes the twin back to a checkpoint, and the events since are learned again.
/// </summary>
internal sealed class OrderedTwin
{
    /// <summary>So many messages in a row are discarded only while a fault stands, and a few of them are enough to learn from afterwards.</summary>
    private const int MostUnplaced = 64;

    /// <summary>Advice remembers a little of the advice before it, so after a withdrawal it is worked out again for this many of the last events.</summary>
    private const int Readvised = 24;

    private readonly IEventArchive _archive;
    private readonly EventWindow _window;
    private readonly Timeline _past;
    private readonly EventPlacer _placer;

    public OrderedTwin(Twin twin, EventWindow window, OrderingOptions options, IEventArchive archive)
    {
        (Twin, _window, _past) = (twin, window, new Timeline(window, options, archive, twin.Machine.Id));
        (_placer, _archive) = (new EventPlacer(_past, options), archive);
    }

    public Twin Twin { get; private set; }

    /// <inheritdoc cref="Timeline.Unsaved"/>
    public Dictionary<int, byte[]?> UnsavedCheckpoints => _past.Unsaved;

    public void Reconfigure(Machine machine) => Twin = new Twin(machine, Twin.State);

    /// <summary>Null for a duplicate that changes nothing.</summary>
    public Reaction? Learn(NumberedEvent numbered)
    {
        var happened = numbered.Event;
        switch (Repeats.Judge(numbered, _window, _past))
        {
            case Repeat.Exact:
                return null;
            case Repeat.IdOnly:
                var cause = $"They repeat the id {Spelling.Quote(happened.Id!)} with other content. Give each message an id of its own, or none.";
                var discarded = Discard(numbered, cause);
                return happened.By is not null ? discarded with { Refusal = $"An earlier message has the id {Spelling.Quote(happened.Id!)} and other content." }
                    : discarded.IsAdviceDue ? discarded
                    : null;
        }

        if (Twin.Refuse(happened) is { } refusal)
        {
            return new Reaction { Refusal = refusal };
        }

        var placement = _placer.Place(happened, Twin);
        var entry = new Entry(placement.Ticks, numbered.Sequence, numbered.Fingerprint, placement.Correction is { } known ? [new Amendment(known)] : null);
        return placement.Refusal is { } tooLate ? Discard(numbered, tooLate) with { Refusal = tooLate }
            : placement is { FollowsMisdated: false, Finding: null } && placement.Position == _past.Count ? Append(entry, happened)
            : Insert(entry, happened, placement);
    }

    /// <summary>All that the twin has learned and can still go back to, the latest first.</summary>
    public IEnumerable<Entry> Learned() => _past.Backward().Select(each => each.Entry);

    /// <inheritdoc cref="EventWindow.Unplaced"/>
    public IReadOnlyList<UnplacedEvent> Unplaced => _window.Unplaced;

    /// <summary>Whether the event has left any trace in the twin.</summary>
    public bool Holds(long sequence) => Unplaced.Any(each => each.Sequence == sequence) || Learned().Any(entry => entry.Sequence == sequence);

    /// <summary>Makes the twin what it would be had an event never come. Null, with nothing changed, if that is out of reach.</summary>
    public Reaction? Withdraw(long sequence) => Relive(sequence, null);

    /// <summary>Makes it what it would be had an earlier event not been left out.</summary>
    /// <inheritdoc cref="Withdraw"/>
    public Reaction? Restore(NumberedEvent numbered) => _window.Checkpoints.Count == 0 ? Learn(numbered) : Relive(numbered.Sequence, numbered);

    /// <summary>
    /// An event decides where later ones are placed, how they are corrected and whether they count at all. So it is not enough to learn the same past
    /// without it: all that has come since arrives again.
    /// </summary>
    private Reaction? Relive(long sequence, NumberedEvent? restored)
    {
        if (_past.RewindToArrival(sequence) is not var (state, learned))
        {
            return null;
        }

        var first = Math.Min(sequence, _window.Checkpoints[^1].Sequence);
        var arrivals = learned.ConvertAll(each => new NumberedEvent(each.Entry.Sequence, each.Entry.Fingerprint, each.Event));
        arrivals.AddRange(
            from each in _window.Unplaced
            where each.Sequence >= first
            let happened = _archive.ReadEvent(each.Sequence)
            where happened is not null
            select new NumberedEvent(each.Sequence, each.Fingerprint, happened));
        _window.Unplaced.RemoveAll(each => each.Sequence >= first);
        _window.Moved.RemoveAll(fingerprint => arrivals.Exists(each => each.Fingerprint == fingerprint));
        arrivals.RemoveAll(each => each.Sequence == sequence);
        arrivals.AddRange(restored is { } added ? [added] : []);
        arrivals.Sort((one, other) => one.Sequence.CompareTo(other.Sequence));

        var (present, outcome, isAdviceDue) = (Twin, new Reaction(), false);
        Twin = Twin.Load(Twin.Machine, state);
        foreach (var (index, arrival) in arrivals.Index())
        {
            var reaction = Retake(arrival, advises: index >= arrivals.Count - Readvised);
            (outcome, isAdviceDue) = (arrival.Sequence == sequence ? reaction : outcome, isAdviceDue || reaction.IsAdviceDue);
        }

        Twin.Succeed(present);
        return outcome with { Notices = [], IsAdviceDue = isAdviceDue };
    }

    private Reaction Retake(NumberedEvent arrival, bool advises)
    {
        try
        {
            var reaction = Learn(arrival) ?? new Reaction();
            return advises && reaction.IsAdviceDue ? reaction with { Advice = Twin.Advise([]) } : reaction;
        }
        catch (Exception failure) when (failure is not IOException)
        {
            // The events after it have been taken off the past, and must not be lost. If the fault stands, the next advice reports it.
            return new Reaction();
        }
    }

    private Reaction Append(in Entry entry, PlantEvent happened)
    {
        var findings = Twin.State.Screen.Findings.Open;
        _past.Prepare(entry, Twin, isOnArrival: true);
        var reaction = Twin.Learn(happened, entry.Correction);
        _past.Add(entry);
        if (reaction.Revision is not { } revision)
        {
            return reaction;
        }

        var replay = new Replay(Twin, _past, entry.Sequence);
        return replay.Revise(revision) ? Finish(replay, findings) : reaction;
    }

    private Reaction? Insert(Entry entry, PlantEvent happened, Placement placement)
    {
        // A report that lies further back than duplicates are looked for would be counted again.
        var nearby = _past.Backward().TakeWhile(each => each.Position >= placement.Position - Timeline.PageSize);
        if (happened is MaintenanceDone && entry.Fingerprint != 0 && !_window.Contains(entry.Fingerprint)
            && nearby.Any(each => each.Entry.Fingerprint == entry.Fingerprint))
        {
            return null;
        }

        var replay = new Replay(Twin, _past, entry.Sequence);
        if (replay.Insert(new PastEvent(entry, happened), placement))
        {
            return Finish(replay, Twin.State.Screen.Findings.Open);
        }

        var refusal = (happened is MaintenanceDone ? MaintenancePlacer.OutOfReach(placement, _past) : _placer.TooLate(placement)).Refusal!;
        return Discard(new NumberedEvent(entry.Sequence, entry.Fingerprint, happened), refusal) with { Refusal = refusal };
    }

    private Reaction Finish(Replay replay, Finding[] findings)
    {
        replay.Run();
        Twin = replay.Twin;
        return replay.Outcome(findings);
    }

    /// <summary>The event has no place in the past, so a replay does not meet this. It only raises a warning.</summary>
    private Reaction Discard(NumberedEvent numbered, string reason)
    {
        var happened = numbered.Event;
        _window.Unplaced = [.. _window.Unplaced.TakeLast(MostUnplaced - 1), new(numbered.Sequence, numbered.Fingerprint)];
        if (happened is WearReading reading && Twin.Gauge is { } gauge && gauge.Prior.ProgressAt(reading.Value) >= gauge.Limit)
        {
            Twin.State.Screen.Discards.PastFailure(reading);
        }

        var number = Twin.State.Events;
        var reaction = Twin.Learn(new Discarded(happened.Kind(), reason) { Received = happened.Received });
        Twin.State.Events = number;
        return reaction;
    }
}
