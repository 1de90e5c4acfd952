using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Scheduling;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Worker.Pipeline.Scheduling;

/// <summary>How far the engine has come, as far as the schedule is concerned.</summary>
/// <param name="Position">The last journal entry whose outputs are committed.</param>
/// <param name="Present">When that was received. Null until there is one.</param>
/// <param name="Changes">Counts all that may change the schedule, which its own bookings do not.</param>
/// <param name="Urgent">Counts the changes that make it contradict an advice or an order.</param>
internal readonly record struct EngineProgress(long Position, DateTimeOffset? Present, long Changes, long Urgent);

/// <summary>What the engine has committed of each machine with a crew or a line, for the scheduler to read without touching a twin.</summary>
internal sealed class ScheduleInbox
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, ScheduledMachine> _machines = new(StringComparer.OrdinalIgnoreCase);
    private EngineProgress _progress;

    /// <summary>Set at each post.</summary>
    public StageSignal Posted { get; } = new();

    public EngineProgress Progress
    {
        get
        {
            lock (_lock)
            {
                return _progress;
            }
        }
    }

    public (EngineProgress Progress, List<ScheduledMachine> Machines) Read()
    {
        lock (_lock)
        {
            return (_progress, [.. _machines.Values]);
        }
    }

    /// <summary>After a start or an edit.</summary>
    public void PostAll(IEnumerable<HostedTwin> twins, long position, DateTimeOffset? present)
    {
        lock (_lock)
        {
            _machines.Clear();
            Take(twins);
            _progress = new(position, _progress.Present ?? present, _progress.Changes + 1, _progress.Urgent + 1);
        }

        Posted.Set();
    }

    public void Post(IEnumerable<HostedTwin> twins, List<JournalEntry> entries)
    {
        if (entries is not [.., { Numbered: var last }])
        {
            return;
        }

        lock (_lock)
        {
            var isUrgent = Take(twins);
            var isChange = isUrgent || entries.Exists(entry => entry.Numbered.Event is not Scheduled);
            _progress = new(last.Sequence, last.Event.Received, _progress.Changes + (isChange ? 1 : 0), _progress.Urgent + (isUrgent ? 1 : 0));
        }

        Posted.Set();
    }

    private static bool IsUrgent(ScheduledMachine before, ScheduledMachine now)
    {
        static IEnumerable<object> Answers(ScheduledMachine machine) =>
            machine.Orders.Where(order => order.Status != OrderStatus.Open).Select(order => (object)(order.Id, order.Status, order.DueAt));

        // Advice that has changed with the same needs has only followed a booking.
        var (was, state) = (before.State, now.State);
        return !Answers(before).SequenceEqual(Answers(now)) || (!ReferenceEquals(was.Needs, state.Needs)
            && (was.HasFailed != state.HasFailed || !was.Advised.SequenceEqual(state.Advised)
                || !was.Needs.Select(need => need.Life).Order().SequenceEqual(state.Needs.Select(need => need.Life).Order())));
    }

    private bool Take(IEnumerable<HostedTwin> twins)
    {
        var isUrgent = false;
        foreach (var hosted in twins.Where(each => each.Machine.Options.IsScheduled))
        {
            if (ScheduledMachine.Of(hosted.Twin, hosted.Ledger.Orders) is { } machine)
            {
                isUrgent |= !_machines.TryGetValue(hosted.Machine.Id, out var before) || IsUrgent(before, machine);
                _machines[hosted.Machine.Id] = machine;
            }
        }

        return isUrgent;
    }
}
