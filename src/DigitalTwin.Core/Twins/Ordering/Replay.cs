using System.Runtime.ExceptionServices;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins.Screening;
using DigitalTwin.Core.Twins.Screening.Time;

namespace DigitalTwin.Core.Twins.Ordering;

/// <summary>Takes a twin back to a checkpoint, changes its past, and has it learn the events since then again.</summary>
/// <param name="arrived">The sequence number of the event that has caused this.</param>
internal sealed class Replay(Twin present, Timeline past, long arrived)
{
    /// <summary>One correction can expose another. This keeps two checks from undoing each other for ever.</summary>
    private const int MostRevisionsOfOne = 4;

    private readonly Twin _present = present;
    private readonly Dictionary<long, int> _revisions = [];
    private List<PastEvent> _pending = [];
    private int _next;
    private ExceptionDispatchInfo? _failure;

    /// <summary>What the event that arrived did, the last time that it was learned.</summary>
    private Reaction _reaction = new();

    /// <summary>Whether any event that was changed, or came after one, calls for advice.</summary>
    private bool _isAdviceDue;

    /// <summary>The position of the first event that differs from what the twin had learned.</summary>
    private long _changedFrom = long.MaxValue;

    public Twin Twin { get; private set; } = present;

    /// <returns>False, with nothing changed, if the place is out of reach.</returns>
    public bool Insert(PastEvent late, Placement placement)
    {
        // What later events seemed to expose may look different with this one among them.
        var overtaken = past.Backward().TakeWhile(each => each.Position >= placement.Position).Select(each => each.Entry.Sequence).ToHashSet();
        bool IsStale(Amendment amendment) => amendment.ExposedBy is { } exposer && overtaken.Contains(exposer);
        var earliest = past.Backward().TakeWhile(each => each.Position >= placement.Position - Timeline.PageSize && each.Position >= past.Start)
            .Where(each => each.Entry.Amendments?.Any(IsStale) == true).Select(each => each.Position).Append(placement.Position).Min();
        if (!GoBack(earliest))
        {
            return false;
        }

        _pending = _pending.ConvertAll(each => each.Entry.Amendments?.Any(IsStale) == true
            ? each with { Entry = each.Entry with { Amendments = each.Entry.Amendments.Where(one => !IsStale(one)).ToArray() is [_, ..] kept ? kept : null } }
            : each);
        var index = (int)(placement.Position - past.Count);
        if (placement.FollowsMisdated)
        {
            late = Redate(index, late);
        }

        _pending.Insert(placement.FollowsMisdated ? _pending.Count : index, late);
        if (placement.Finding is { } finding)
        {
            Amend(_pending.Count - 1, new Amendment(new Correction { Finding = finding }));
        }

        return true;
    }

    /// <summary>Acts on what the event just learned has exposed, if the earlier event is within reach.</summary>
    public bool Revise(Revision revision)
    {
        long PositionOf(long number) => past.Count - 1 - (Twin.State.Events - number);
        var (target, exposer) = (PositionOf(revision.Event), past.Count - 1);
        var place = revision.Before is { } before ? PositionOf(before) : target;
        if (Math.Min(target, place) < past.Start || past.At(target) is not { } entry
            || (_revisions[entry.Sequence] = _revisions.GetValueOrDefault(entry.Sequence) + 1) > MostRevisionsOfOne || !GoBack(Math.Min(target, place)))
        {
            return false;
        }

        int IndexOf(long position) => (int)(position - past.Count);
        var exposedBy = _pending[IndexOf(exposer)].Entry.Sequence;
        if (revision.Finding is { } finding)
        {
            Amend(IndexOf(exposer), new Amendment(new Correction { Finding = finding }, exposedBy));
        }

        if (revision.Before is null)
        {
            Amend(IndexOf(target), new Amendment(revision.Correction, exposedBy));
        }
        else
        {
            Move(IndexOf(target), IndexOf(place), revision.Correction);
        }

        return true;
    }

    /// <summary>Learns all that is pending.</summary>
    public void Run()
    {
        while (_next < _pending.Count)
        {
            var (entry, happened) = _pending[_next++];
            past.Prepare(entry, Twin, isOnArrival: false);
            var (number, reaction) = (Twin.State.Events + 1, Learn(entry, happened));

            // An event that is refused under today's settings keeps its place.
            Twin.State.Events = number;
            past.Add(entry);
            _reaction = entry.Sequence == arrived ? reaction : _reaction;
            _isAdviceDue |= past.Count > _changedFrom && reaction.IsAdviceDue;
            if (reaction.Revision is { } revision && past.Count > _changedFrom)
            {
                Revise(revision);
            }
        }

        Twin.Recall(_present);
    }

    /// <summary>The reaction to the event that arrived, with all that the replay has changed.</summary>
    /// <param name="findings">Those that stood before it arrived.</param>
    public Reaction Outcome(Finding[] findings)
    {
        _failure?.Throw();
        var open = Twin.State.Screen.Findings;
        var notices = _reaction.Notices.Where(notice => !open.Has(notice.Kind)).ToList();
        var isNews = open.Announce(findings, notices);
        return _reaction with { Notices = notices, Revision = null, IsAdviceDue = _reaction.IsAdviceDue || _isAdviceDue || isNews };
    }

    private Reaction Learn(Entry entry, PlantEvent happened)
    {
        try
        {
            return Twin.Learn(happened, entry.Correction);
        }
        catch (Exception failure)
        {
            // The events after it have been taken off the past, and must not be lost.
            _failure ??= ExceptionDispatchInfo.Capture(failure);
            return new Reaction();
        }
    }

    private bool GoBack(long position)
    {
        if (past.Rewind(position) is not var (state, events))
        {
            return false;
        }

        (Twin, _pending, _next) = (Twin.Load(Twin.Machine, state), [.. events, .. _pending.Skip(_next)], 0);
        _changedFrom = Math.Min(_changedFrom, position);
        return true;
    }

    private void Amend(int index, Amendment amendment) => _pending[index] = _pending[index] with { Entry = _pending[index].Entry.With(amendment) };

    /// <summary>Puts an event just before another, at the time of the one before that.</summary>
    private void Move(int from, int before, Correction correction)
    {
        var moved = _pending[from];
        _pending.RemoveAt(from);
        past.NoteMoved(moved.Entry.Fingerprint);
        var index = before > from ? before - 1 : before;
        var earlier = index > 0 ? _pending[index - 1].Entry : past.At(past.Count - 1);
        var ticks = earlier?.Ticks ?? _pending[index].Entry.Ticks;
        var isDated = ticks > 0 && _pending[index].Event.Stamp is not null;
        var placed = correction with { Time = isDated ? new DateTimeOffset(ticks, TimeSpan.Zero) : null, IsUndated = !isDated };
        _pending.Insert(index, moved with { Entry = moved.Entry with { Ticks = ticks, Amendments = [new Amendment(placed)] } });
    }

    /// <summary>Spreads the pending events from an index on evenly over the time before the one that has arrived.</summary>
    private PastEvent Redate(int index, PastEvent late)
    {
        var wrong = _pending.Skip(index).Select(each => each.Event.Time).Distinct().Order().ToList();
        var from = (index > 0 ? _pending[index - 1].Entry : past.At(past.Count - 1))?.Ticks;
        var step = (late.Entry.Ticks - from) / (wrong.Count + 1) ?? (wrong.Count > 1 ? (wrong[1] - wrong[0]).Ticks : 0);
        for (var each = index; each < _pending.Count; each++)
        {
            var ticks = late.Entry.Ticks - step * (wrong.Count - wrong.IndexOf(_pending[each].Event.Time));
            _pending[each] = _pending[each] with { Entry = _pending[each].Entry with { Ticks = ticks } };
            if (_pending[each].Event.Stamp is not null)
            {
                Amend(each, new Amendment(new Correction { Time = new DateTimeOffset(ticks, TimeSpan.Zero) }));
            }
        }

        var finding = TimeFindings.Misdated(_pending[^1].Event.Time - new DateTimeOffset(_pending[^1].Entry.Ticks, TimeSpan.Zero));
        return late with { Entry = late.Entry.With(new Amendment(new Correction { Finding = finding })) };
    }
}
