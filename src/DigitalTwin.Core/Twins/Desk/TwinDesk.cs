using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins.Ordering;
using DigitalTwin.Core.Twins.Screening.Time;

namespace DigitalTwin.Core.Twins.Desk;

/// <summary>
/// Where all of a machine's journal entries arrive. It deals with answers to work orders and with withdrawals, and hands the twin what it should
/// learn. Like the twin, it is a deterministic function of the journal.
/// </summary>
internal sealed class TwinDesk
{
    public const string WithdrawalNotice = "message-withdrawn";

    /// <summary>Shelved orders are stored as checkpoints are, in slots that no checkpoint reaches. It is part of the storage format.</summary>
    private const int FirstShelfSlot = 1000;

    private readonly OrderBook _book;
    private readonly MessageLog _log;
    private readonly IEventArchive _journal;
    private MaintenanceDone? _report;
    private NumberedEvent _arrived;
    private Func<IReadOnlyList<IPeerEvidence>>? _peers;

    public TwinDesk(Twin twin, EventWindow window, OrderBook book, MessageLog log, OrderingOptions options, IEventArchive journal)
    {
        (_book, _log, _journal) = (book, log, journal);
        Ordered = new OrderedTwin(twin, window, options, new AsLearned(journal, log));
    }

    public OrderedTwin Ordered { get; }

    /// <summary>Each order as it stood after each change. The owner publishes them, stores the book with them, and clears the list.</summary>
    public List<WorkOrder> Changes { get; } = [];

    private OrderAnswers Answers => new(_book, Ordered.Twin);

    /// <summary>Null for a duplicate that changes nothing.</summary>
    /// <param name="peers">Gives the evidence of other machines of the type, should an answer have to be priced.</param>
    public Reaction? Take(NumberedEvent numbered, Func<IReadOnlyList<IPeerEvidence>>? peers = null)
    {
        (_arrived, _report, _peers) = (numbered, null, peers);
        return numbered.Event is Scheduled ? Ordered.Twin.Learn(numbered.Event) : IsRepeat(numbered) ? null : Handle(numbered);
    }

    /// <summary>Advises on the entry just taken, and brings the orders into line.</summary>
    public Advice Advise(IReadOnlyList<IPeerEvidence> peers)
    {
        var advice = Ordered.Twin.Advise(peers);
        if (_book.Orders.Count > 0 || advice.Decision.Jobs.Count > 0)
        {
            new OrderFollower(_book, Ordered.Twin, advice, CauseOf(_arrived), _arrived.Event is Withdrawal).Follow(_report);
            _book.Shelve((place, order) => Ordered.UnsavedCheckpoints[FirstShelfSlot + place] = order);
        }

        return advice;
    }

    /// <summary>Whether it goes into the log, which learning again does not bring back. A polled signal does so only on its edge.</summary>
    public bool IsNotable(PlantEvent happened) => happened is OrderChange or Withdrawal || happened.By is not null
        || (happened is MaintenanceDone && Ordered.Twin.Counts(happened));

    /// <summary>Of a message that the timeline does not hold, and so cannot recognise. What a person types again is meant anew.</summary>
    private bool IsRepeat(NumberedEvent numbered)
    {
        var (_, fingerprint, happened) = numbered;
        if (fingerprint == 0 || (_log.Withdrawn.Count == 0 && !IsNotable(happened)))
        {
            return false;
        }

        var withdrawn = _log.Withdrawn.Where(each => each.Fingerprint == fingerprint && happened is not { By: not null, Id: null })
            .Select(each => each.Sequence);
        var unlearned = _log.Notable.Where(each => each.Fingerprint == fingerprint && !each.IsRefused && !_log.IsWithdrawn(each.Sequence)
            && (each.Outcome is not null || happened is OrderChange or Withdrawal)).Select(each => each.Sequence);
        return withdrawn.Concat(unlearned).Any(sequence => _journal.ReadEvent(sequence) is not { } earlier || Repeats.IsSame(earlier, happened));
    }

    private Reaction? Handle(NumberedEvent numbered)
    {
        if (!IsNotable(numbered.Event))
        {
            return Teach(numbered);
        }

        Handled handled;
        try
        {
            handled = numbered.Event switch
            {
                OrderChange answer => Answer(numbered, answer),
                Withdrawal withdrawal => Withdraw(numbered, withdrawal),
                MaintenanceDone done => Report(numbered, done),
                _ => new(Teach(numbered)),
            };
        }
        catch (InputException bad)
        {
            handled = new(new Reaction { Refusal = bad.Message });
        }

        if (handled is { Reaction.Refusal: null, Outcome: null } && numbered.Event is not (OrderChange or Withdrawal))
        {
            _log.NoteLearned(numbered.Sequence);
        }
        else if (handled.Reaction is { } reaction)
        {
            _log.Note(new(numbered.Sequence, numbered.Fingerprint, reaction.Refusal ?? handled.Outcome, reaction.Refusal is not null), _journal);
        }

        return handled.Reaction;
    }

    /// <summary>A message that counts only now that another has been withdrawn takes the turn that it arrived in.</summary>
    private Reaction? Teach(NumberedEvent numbered) =>
        numbered.Sequence == _arrived.Sequence ? Ordered.Learn(numbered) : Ordered.Restore(numbered) ?? throw OutOfReach(numbered);

    private Handled Answer(NumberedEvent numbered, OrderChange answer)
    {
        _book.Unshelve(answer.Order ?? "", ReadShelf);
        var tracked = Answers.OrderOf(answer);
        if (answer.Status != OrderStatus.Done)
        {
            Answers.Answer(tracked, answer, new Delays(Ordered.Twin, _peers ?? (() => [])), CauseOf(numbered));
            return new(new Reaction());
        }

        var completion = Answers.CompletionOf(tracked, answer);
        var done = completion.Of(answer);
        if (tracked.Reports.Count > 0)
        {
            return Confirm(tracked, new JobReport(numbered.Sequence, IsAnswer: true, done.Work, done.Time), numbered, answer.Note);
        }

        _log.Completions[numbered.Sequence] = completion;
        var reaction = Teach(numbered with { Event = done });
        if (reaction is { Refusal: null })
        {
            OrderAnswers.Close(tracked, done, isAnswer: true, CauseOf(numbered), Ordered.Twin.State.Clock.Hours, answer.Note);
        }

        return new(reaction);
    }

    private Handled Report(NumberedEvent numbered, MaintenanceDone done)
    {
        if (Answers.AnsweredFor(done) is { } tracked && Ordered.Twin.Refuse(done) is null)
        {
            var (marked, reported) = (tracked.Reports[0], new JobReport(numbered.Sequence, IsAnswer: false, done.Work, done.Time));

            // Orders are often closed long after the work, and a signal's level must be learned: in both cases the report takes the answer's place.
            if ((done.Level is null && marked.Time - done.Time <= WallClock.Tolerance) || Ordered.Withdraw(marked.Sequence) is null)
            {
                return Confirm(tracked, reported, numbered, note: null);
            }

            var taught = Teach(numbered);
            var isTaken = taught is { Refusal: null };
            tracked.Reports.Insert(isTaken ? 0 : 1, reported);
            if (!isTaken)
            {
                Ordered.Restore(new NumberedEvent(marked.Sequence, 0, new AsLearned(_journal, _log).ReadEvent(marked.Sequence)!));
                return new(taught, CountedOnce(tracked));
            }

            tracked.Record(tracked.Order with { DoneAt = done.Time.UtcDateTime }, CauseOf(numbered), "The machine reported the same job.");
            return new(taught!.Value with { IsAdviceDue = true });
        }

        var reaction = Teach(numbered);
        if (reaction is { Refusal: null, Moment: not null })
        {
            Answers.Report(done, CauseOf(numbered));
            _report = done.Renews && numbered.Sequence == _arrived.Sequence ? done : null;
        }

        return new(reaction);
    }

    /// <summary>A further report of a job that the twin has already learned.</summary>
    private Handled Confirm(TrackedOrder tracked, JobReport report, NumberedEvent numbered, string? note)
    {
        if (!tracked.Reports.Exists(each => each.IsAnswer == report.IsAnswer))
        {
            tracked.Reports.Add(report);
            tracked.Record(tracked.Order, CauseOf(numbered), note ?? (report.IsAnswer ? null : "The machine reported the same job."));
        }

        return new(new Reaction(), CountedOnce(tracked));
    }

    private Handled Withdraw(NumberedEvent numbered, Withdrawal withdrawal)
    {
        var target = new MessageFinder(Ordered, _log, _journal).Find(withdrawal.Target);
        var id = MessageIds.Of(target.Event, target.Sequence);
        var wasDue = false;
        _book.Unshelve(null, ReadShelf);
        if (target.Event is Withdrawal)
        {
            var restored = _log.Withdrawn.Find(each => each.By == target.Sequence);
            var happened = _journal.ReadEvent(restored?.Sequence ?? 0) ?? throw OutOfReach(target);
            _log.Withdrawn.Remove(restored!);
            if (Handle(new NumberedEvent(restored!.Sequence, restored.Fingerprint, happened)) is { Refusal: { } refusal })
            {
                _log.Withdrawn.Add(restored);
                throw new InputException($"The message that {id} withdrew cannot count again. {refusal}");
            }
        }
        else
        {
            wasDue = Ordered.Holds(target.Sequence) && (Ordered.Withdraw(target.Sequence) ?? throw OutOfReach(target)).IsAdviceDue;
        }

        _log.Withdrawn.Add(new WithdrawnMessage(target.Sequence, target.Fingerprint, numbered.Sequence));
        foreach (var other in Answers.Withdraw(target.Sequence, id, CauseOf(numbered)))
        {
            if (_log.Notable.Find(each => each.Sequence == other.Sequence) is { } logged && _journal.ReadEvent(other.Sequence) is { } report)
            {
                Handle(new NumberedEvent(logged.Sequence, logged.Fingerprint, report));
            }
        }

        var state = Ordered.Twin.State;
        state.LastTime ??= withdrawal.Received;
        var undone = new AsLearned(_journal, _log).ReadEvent(target.Sequence);
        return new(new Reaction
        {
            Notices = [new Notice(WithdrawalNotice, $"The {target.Event.Kind()} message {id} was withdrawn.")],
            Withdrawn = undone,
            IsAdviceDue = wasDue || state.Epoch > 0,
        });
    }

    private byte[]? ReadShelf(int place) => Ordered.UnsavedCheckpoints.GetValueOrDefault(FirstShelfSlot + place)
        ?? _journal.ReadCheckpoint(Ordered.Twin.Machine.Id, FirstShelfSlot + place);

    private static string CountedOnce(TrackedOrder tracked) => $"The job of {tracked.Order.Id} had been reported already, and counts once.";

    private static InputException OutOfReach(NumberedEvent message) =>
        new($"The message {MessageIds.Of(message.Event, message.Sequence)} is further back than the journal reaches (Storage:Retention).");

    /// <summary>A message that is dealt with again, after a withdrawal, changes an order now and not when it came.</summary>
    private Cause CauseOf(NumberedEvent numbered) => Cause.Of(numbered.Event, numbered.Sequence, Changes) with { At = _arrived.Event.Received };

    /// <param name="Outcome">What the machine's log says of the message.</param>
    private readonly record struct Handled(Reaction? Reaction, string? Outcome = null);

    /// <summary>The journal as the twin has learned it, in which marking an order done is maintenance.</summary>
    private sealed class AsLearned(IEventArchive journal, MessageLog log) : IEventArchive
    {
        public PlantEvent? ReadEvent(long sequence) => journal.ReadEvent(sequence) switch
        {
            OrderChange answer when log.Completions.TryGetValue(sequence, out var completion) => completion.Of(answer),
            var other => other,
        };

        public byte[]? ReadCheckpoint(string machine, int slot) => journal.ReadCheckpoint(machine, slot);
    }
}
