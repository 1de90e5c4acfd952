using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>What became of a message.</summary>
/// <param name="Id">By which it can be withdrawn. Null if it could not be read.</param>
/// <param name="Refusal">Why it changed nothing.</param>
internal sealed record Receipt(string? Id, string? Refusal = null);

/// <summary>Takes native messages that do not come through the broker into the journal.</summary>
internal sealed class MessageDesk(
    LiveConfiguration configuration, Store store, JournalWriter journal, Verdicts verdicts, WorkerCounters counters, TimeProvider time)
{
    /// <summary>A twin answers in milliseconds. Behind a backlog the sender is told only that the message is stored.</summary>
    private static readonly TimeSpan VerdictWait = TimeSpan.FromSeconds(2);

    /// <summary>A sender is better told to come back than kept waiting for a full disk.</summary>
    private static readonly TimeSpan StoreWait = TimeSpan.FromSeconds(10);

    /// <summary>Returns once the message is on disk, or has been refused. Throws <see cref="StoreException"/> if it cannot be stored now.</summary>
    /// <param name="by">The user or token that sent it.</param>
    public async Task<Receipt> SubmitAsync(Machine machine, string kind, byte[] payload, string by, CancellationToken cancellation)
    {
        var plant = configuration.Current;
        var message = new IncomingMessage($"{plant.Mqtt.InputPrefix}/{machine.Id}/{kind}", payload, time.GetUtcNow());
        PlantEvent happened;
        try
        {
            counters.Messages.Add();
            happened = NativeMessages.Read(message, new Timestamps(plant.Events.TimeZone, plant.Events.MaxClockAhead));
        }
        catch (InputException bad)
        {
            counters.Rejected.Add();
            return new Receipt(null, bad.Message);
        }

        // A program may say for whom it acts, but cannot hide its own name.
        happened = happened with { By = happened.By is { } person && person != by ? $"{person} via {by}" : by };
        var (sequence, verdict) = (0L, Task.FromResult<string?>(null));
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(StoreWait);
        try
        {
            await journal.AppendAsync([new MachineEvent(machine.Id, message.Topic, happened)], EventOrigin.Outside, patience.Token, alongside: () =>
            {
                verdicts.Forget(sequence);
                verdict = verdicts.Await(sequence = store.Journal.Last);
            });
            await ((Task)verdict.WaitAsync(VerdictWait, time, cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return new Receipt(MessageIds.Of(happened, sequence), verdict.IsCompletedSuccessfully ? await verdict : null);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new StoreException("The message could not be stored, so send it again later. /healthz says why.", canPass: true);
        }
        finally
        {
            verdicts.Forget(sequence);
        }
    }
}
