using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Events;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline.Scheduling;
using Polly;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>Follows the journal through the twins, and commits each batch's outputs together with the state that gave them.</summary>
internal sealed class TwinEngine(
    LiveConfiguration configuration,
    Store store,
    Fleet fleet,
    TwinRunner runner,
    WakeUpScheduler wakeUps,
    Summaries summaries,
    StatusWriter statuses,
    AdviceWithdrawal withdrawal,
    JournalWriter journal,
    OrderPublisher orders,
    Verdicts verdicts,
    ScheduleInbox schedule,
    Retry retry,
    StageSignals signals,
    TimeProvider time) : Stage
{
    /// <summary>However slow the twins are, this many entries share the cost of a commit.</summary>
    private const int SmallestBatch = 10;

    /// <summary>A chosen value, which holds only until a full batch has been timed.</summary>
    private const int FirstBatch = 50;

    private const int LargestBatch = 2000;

    /// <summary>Batches are sized to take about this long, so that a backlog's advice flows and a stop is prompt.</summary>
    private static readonly TimeSpan BatchTime = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LastCommit = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan IdleAfter = TimeSpan.FromMilliseconds(500);

    private readonly ResiliencePipeline _storing = retry.For(Part.Storage);
    private readonly UnsavedTwins _unsaved = new();
    private readonly bool _writesPoints = configuration.Current.Influx.Url is not null;
    private PlantConfiguration? _applied;
    private long _position;
    private long _lastBatch;
    private int _batchSize = FirstBatch;

    /// <summary>Journal entries that no twin has seen yet.</summary>
    public long Backlog => store.Journal.Last - Interlocked.Read(ref _position);

    /// <summary>Loads the twins and brings them to where the last run left off.</summary>
    public void Recover()
    {
        _applied = configuration.Current;
        fleet.Reconfigure();
        _position = store.Marks.Saved;
        var processed = store.Marks.Processed;
        while (_position < processed && store.Journal.ReadAfter(_position, (int)Math.Min(LargestBatch, processed - _position)) is [_, ..] entries)
        {
            Run(entries, TwinRunner.CatchUp);
        }

        _position = processed;
        summaries.Post(fleet.Twins);
    }

    public override async Task RunAsync(CancellationToken stop)
    {
        configuration.Changed += signals.Twins.Set;
        await FollowConfigurationAsync(stop);
        while (!stop.IsCancellationRequested)
        {
            if (_applied != configuration.Current)
            {
                await ReconfigureAsync(stop);
            }

            var entries = store.Journal.ReadAfter(_position, _batchSize);
            var isCaughtUp = entries.Count < _batchSize;
            var isBusy = await RunBatchAsync(entries, stop);
            if (statuses.Due() is { } writeStatuses)
            {
                await WriteAsync(writeStatuses, stop);
                signals.Influx.Set();
            }

            if (isCaughtUp && !await AppendAsync(wakeUps.Due(fleet.Twins), stop) && !isBusy)
            {
                await signals.Twins.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        // The next start may have other settings, under which these events should not be learned again.
        using var patience = new CancellationTokenSource(LastCommit, time);
        await CommitAsync([], _unsaved.All(), patience.Token);
    }

    private async Task ReconfigureAsync(CancellationToken stop)
    {
        // What was learned under the old settings must not be learned again under the new.
        await CommitAsync([], _unsaved.All(), stop);
        _applied = configuration.Current;
        fleet.Reconfigure();
        summaries.Post(fleet.Twins);
        await FollowConfigurationAsync(stop);
    }

    /// <summary>Brings what has been published into line with the machines and settings now in force.</summary>
    private async Task FollowConfigurationAsync(CancellationToken stop)
    {
        statuses.Reconfigure();
        schedule.PostAll(fleet.Twins, _position, store.Marks.PlantTime);
        withdrawal.Start();
        if (orders.CancelAbandoned(fleet) is { Orders.Count: > 0 } cancelled)
        {
            await CommitAsync([cancelled], [], stop);
        }

        // The advice of a machine that has come back was withdrawn, so it counts as given under other settings.
        var advised = new RetainedAdvice(store).Machines();
        foreach (var twin in fleet.Twins.Where(twin => twin.Ledger.Summary is { Waiting: false } && !advised.Contains(twin.Machine.Id)))
        {
            twin.Twin.State.AdvisedRevision = ~twin.Machine.Revision;
        }

        var outdated = fleet.Twins.Where(twin => twin.Twin.State.Epoch > 0 && twin.Twin.State.AdvisedRevision != twin.Machine.Revision);
        await AppendAsync([.. outdated.Select(twin => new MachineEvent(twin.Machine.Id, "", new Reconfigured { Received = time.GetUtcNow() }))], stop);
    }

    /// <returns>Whether there was anything to do.</returns>
    private async Task<bool> RunBatchAsync(List<JournalEntry> entries, CancellationToken stop)
    {
        var start = time.GetTimestamp();
        var (batch, orphans) = Run(entries, runner.Learn);
        var rejected = new Outputs(writesPoints: false);
        orphans.ForEach(entry => runner.Reject(entry, "The machine was taken out of the configuration before this message had its turn.", rejected));

        _lastBatch = entries.Count > 0 ? start : _lastBatch;
        var due = _unsaved.Due(_position, isIdle: time.GetElapsedTime(_lastBatch) > IdleAfter, entries.Count);
        if (entries.Count == 0 && due.Count == 0)
        {
            return false;
        }

        var withCheckpoints = batch.Twins.Where(twin => twin.Ordered.UnsavedCheckpoints.Count > 0);
        await CommitAsync([.. batch.Outputs, rejected], [.. batch.Outputs.SelectMany(each => each.MustStore).Union(withCheckpoints).Union(due)], stop);
        summaries.Post(batch.Twins);
        schedule.Post(batch.Twins, entries);
        verdicts.Post(_position, batch.Outputs.Append(rejected).SelectMany(each => each.Refusals));
        if (entries.Count == _batchSize)
        {
            _batchSize = (int)Math.Clamp(_batchSize * Math.Min(2, BatchTime / time.GetElapsedTime(start)), SmallestBatch, LargestBatch);
        }

        return true;
    }

    /// <returns>With the batch, the entries of machines that are no longer configured.</returns>
    private (Batch Batch, List<JournalEntry> Orphans) Run(List<JournalEntry> entries, EntryHandler handle)
    {
        var (batch, orphans) = (new Batch(_writesPoints), new List<JournalEntry>());
        foreach (var entry in entries)
        {
            if (fleet.Find(entry.Machine) is not { } twin)
            {
                orphans.Add(entry);
            }
            else if (twin.Ledger.Sequence < entry.Numbered.Sequence)
            {
                _unsaved.Note(twin, entry.Numbered.Sequence);
                batch.Add(twin, entry, fleet);
            }
        }

        batch.Run(handle);
        Interlocked.Exchange(ref _position, entries.Count > 0 ? entries[^1].Numbered.Sequence : _position);
        return (batch, orphans);
    }

    private async Task CommitAsync(List<Outputs> outputs, List<HostedTwin> twins, CancellationToken stop)
    {
        var snapshots = ParallelWork.Map(twins, twin => twin.Snapshot());
        await WriteAsync(
            () =>
            {
                Array.ForEach(snapshots, write => write(store.Twins));
                outputs.ForEach(each => each.Messages.ForEach(store.MqttOutbox.Add));
                outputs.ForEach(each => each.TrailPoints.ForEach(row => store.Trails.Write(row.Machine, row.Number, row.Point)));
                orders.Write(outputs.SelectMany(each => each.Orders));
                store.InfluxOutbox.Add(outputs.SelectMany(each => each.Lines));
                statuses.Write(outputs.SelectMany(each => each.MustStore));
                (store.Marks.Processed, store.Marks.Saved) = (_position, _unsaved.SavedThrough(_position));
            },
            stop);
        signals.Mqtt.Set();
        signals.Influx.Set();
        if (outputs.Exists(each => each.Orders.Count > 0))
        {
            signals.Webhooks.Set();
        }
    }

    /// <returns>Whether there were any.</returns>
    private async Task<bool> AppendAsync(List<MachineEvent> events, CancellationToken stop)
    {
        if (events.Count > 0)
        {
            await journal.AppendAsync(events, EventOrigin.Worker, stop);
        }

        return events.Count > 0;
    }

    private ValueTask WriteAsync(Action work, CancellationToken stop) => _storing.ExecuteAsync(
        _ =>
        {
            store.Database.Write(work);
            return ValueTask.CompletedTask;
        },
        stop);
}
