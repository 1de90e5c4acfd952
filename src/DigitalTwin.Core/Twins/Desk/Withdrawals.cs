using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins.Ordering;

namespace DigitalTwin.Core.Twins.Desk;

/// <summary>Takes a message back: out of the twin's past, and out of the work orders.</summary>
/// <param name="handle">Deals with an earlier message that counts again as a result.</param>
internal sealed class Withdrawals(DeskFiles files, Func<NumberedEvent, Reaction?> handle)
{
    private OrderedTwin Ordered => files.Ordered;

    private OrderAnswers Answers => new(files.Book, Ordered.Twin);

    public Handled Withdraw(NumberedEvent numbered, Withdrawal withdrawal)
    {
        var target = new MessageFinder(Ordered, files.Log, files.Journal).Find(withdrawal.Target);
        var id = MessageIds.Of(target.Event, target.Sequence);
        var wasDue = false;
        files.Unshelve(null);
        if (target.Event is Withdrawal)
        {
            var restored = files.Log.Withdrawn.Find(each => each.By == target.Sequence);
            var happened = files.Journal.ReadEvent(restored?.Sequence ?? 0) ?? throw DeskFiles.OutOfReach(target);
            files.Log.Withdrawn.Remove(restored!);
            if (handle(new NumberedEvent(restored!.Sequence, restored.Fingerprint, happened)) is { Refusal: { } refusal })
            {
                files.Log.Withdrawn.Add(restored);
                throw new InputException($"The message that {id} withdrew cannot count again. {refusal}");
            }
        }
        else
        {
            wasDue = Ordered.Holds(target.Sequence) && (Ordered.Withdraw(target.Sequence) ?? throw DeskFiles.OutOfReach(target)).IsAdviceDue;
        }

        files.Log.Withdrawn.Add(new WithdrawnMessage(target.Sequence, target.Fingerprint, numbered.Sequence));
        foreach (var other in Answers.Withdraw(target.Sequence, id, files.CauseOf(numbered)))
        {
            if (files.Log.Notable.Find(each => each.Sequence == other.Sequence) is { } logged && files.Journal.ReadEvent(other.Sequence) is { } report)
            {
                handle(new NumberedEvent(logged.Sequence, logged.Fingerprint, report));
            }
        }

        var state = Ordered.Twin.State;
        state.LastTime ??= withdrawal.Received;
        var undone = files.Learned.ReadEvent(target.Sequence);
        return new(new Reaction
        {
            Notices = [new Notice("message-withdrawn", $"The {target.Event.Kind()} message {id} was withdrawn.")],
            Withdrawn = undone,
            IsAdviceDue = wasDue || state.Epoch > 0,
        });
    }
}
