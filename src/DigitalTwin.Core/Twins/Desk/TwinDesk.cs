using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins.Ordering;

namespace DigitalTwin.Core.Twins.Desk;

/// <summary>
/// Where all of a machine's journal entries arrive. It passes answers and maintenance to <see cref="JobReports"/>, withdrawals to
/// <see cref="Withdrawals"/>, and the rest to the twin. Like the twin, it is a deterministic function of the journal.
/// </summary>
internal sealed class TwinDesk
{
    private readonly DeskFiles _files;

    public TwinDesk(Twin twin, EventWindow window, OrderBook book, MessageLog log, OrderingOptions options, IEventArchive journal)
    {
        var learned = new LearnedJournal(journal, log);
        _files = new DeskFiles(new OrderedTwin(twin, window, options, learned), book, log, journal, learned);
    }

    public OrderedTwin Ordered => _files.Ordered;

    /// <inheritdoc cref="DeskFiles.Changes"/>
    public List<WorkOrder> Changes => _files.Changes;

    private MessageLog Log => _files.Log;

    /// <summary>Null for a duplicate that changes nothing.</summary>
    /// <param name="peers">Gives the evidence of other machines of the type, should an answer have to be priced.</param>
    public Reaction? Take(NumberedEvent numbered, Func<IReadOnlyList<IPeerEvidence>>? peers = null)
    {
        (_files.Arrived, _files.Report, _files.Peers) = (numbered, null, peers);
        return numbered.Event is Scheduled ? Ordered.Twin.Learn(numbered.Event) : IsRepeat(numbered) ? null : Handle(numbered);
    }

    /// <summary>Advises on the entry just taken, and brings the orders into line.</summary>
    public Advice Advise(IReadOnlyList<IPeerEvidence> peers)
    {
        var advice = Ordered.Twin.Advise(peers);
        if (_files.Book.Orders.Count > 0 || advice.Decision.Jobs.Count > 0)
        {
            new OrderFollower(_files.Book, Ordered.Twin, advice, _files.CauseOf(_files.Arrived), _files.Arrived.Event is Withdrawal).Follow(_files.Report);
            _files.Shelve();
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
        if (fingerprint == 0 || (Log.Withdrawn.Count == 0 && !IsNotable(happened)))
        {
            return false;
        }

        var withdrawn = Log.Withdrawn.Where(each => each.Fingerprint == fingerprint && happened is not { By: not null, Id: null })
            .Select(each => each.Sequence);
        var unlearned = Log.Notable.Where(each => each.Fingerprint == fingerprint && !each.IsRefused && !Log.IsWithdrawn(each.Sequence)
            && (each.Outcome is not null || happened is OrderChange or Withdrawal)).Select(each => each.Sequence);
        return withdrawn.Concat(unlearned).Any(sequence => _files.Journal.ReadEvent(sequence) is not { } earlier || Repeats.IsSame(earlier, happened));
    }

    private Reaction? Handle(NumberedEvent numbered)
    {
        if (!IsNotable(numbered.Event))
        {
            return _files.Teach(numbered);
        }

        Handled handled;
        try
        {
            handled = numbered.Event switch
            {
                OrderChange answer => new JobReports(_files).Answer(numbered, answer),
                Withdrawal withdrawal => new Withdrawals(_files, Handle).Withdraw(numbered, withdrawal),
                MaintenanceDone done => new JobReports(_files).Report(numbered, done),
                _ => new(_files.Teach(numbered)),
            };
        }
        catch (InputException bad)
        {
            handled = new(new Reaction { Refusal = bad.Message });
        }

        if (handled is { Reaction.Refusal: null, Outcome: null } && numbered.Event is not (OrderChange or Withdrawal))
        {
            Log.NoteLearned(numbered.Sequence);
        }
        else if (handled.Reaction is { } reaction)
        {
            Log.Note(new(numbered.Sequence, numbered.Fingerprint, reaction.Refusal ?? handled.Outcome, reaction.Refusal is not null), _files.Journal);
        }

        return handled.Reaction;
    }
}
