using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Events;
using Polly;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>Who an event comes from.</summary>
internal enum EventOrigin
{
    /// <summary>A machine or a person. Nothing could send it again, so it is flushed to disk, and it waits while the store is full.</summary>
    Outside,

    /// <summary>The worker, which would raise it again after a crash. It never waits for room, since only the twins' progress makes any.</summary>
    Worker,
}

/// <summary>The one way into the journal. Whatever a twin is told goes through here, so that a replay meets it in the same place.</summary>
internal sealed class JournalWriter(Store store, PlantClock clock, Retry retry, StageSignals signals, TimeProvider time)
{
    private readonly ResiliencePipeline _fromOutside = retry.For(Part.Intake);
    private readonly ResiliencePipeline _fromWorker = retry.For(Part.Storage);

    /// <summary>Returns once the events are stored, trying again for as long as the store cannot be written.</summary>
    /// <param name="alongside">Other writes for the same transaction.</param>
    public async Task AppendAsync(IReadOnlyList<MachineEvent> events, EventOrigin origin, CancellationToken stop, Action? alongside = null)
    {
        var isFromOutside = origin == EventOrigin.Outside;
        await (isFromOutside ? _fromOutside : _fromWorker).ExecuteAsync(
            _ =>
            {
                if (isFromOutside)
                {
                    store.EnsureRoom();
                }

                store.Database.Write(
                    () =>
                    {
                        store.Journal.Append(clock.Receive(events), clock.FollowsEvents ? time.GetUtcNow() : null);
                        alongside?.Invoke();
                    },
                    flush: isFromOutside);
                return ValueTask.CompletedTask;
            },
            stop);
        signals.Twins.Set();
    }
}
