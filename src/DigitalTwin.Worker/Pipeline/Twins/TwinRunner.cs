using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>Takes one journal entry through one twin. Whatever goes wrong there stays with that machine.</summary>
internal sealed class TwinRunner(Fleet fleet, Rejections rejections, WorkerCounters counters, TimeProvider time, ILogger<TwinRunner> log)
{
    /// <summary>In a larger plant, changes of advice would drown all else in the log.</summary>
    private const int MostMachinesLogged = 100;

    /// <summary>The <see cref="EntryHandler"/> of an entry whose outputs were committed before a restart, and so are not given again.</summary>
    public static Action? CatchUp(HostedTwin twin, JournalEntry entry, Outputs discarded)
    {
        try
        {
            if (twin.Desk.Take(entry.Numbered) is { } reaction)
            {
                discarded.AddEvent(twin, reaction.Event ?? entry.Numbered.Event, reaction);
            }
        }
        catch (Exception failure) when (failure is not StoreException)
        {
            // It failed the first time too, and was reported then.
        }

        return null;
    }

    /// <inheritdoc cref="EntryHandler"/>
    public Action? Learn(HostedTwin twin, JournalEntry entry, Outputs outputs)
    {
        try
        {
            if (Take(twin, entry, outputs) is not { } reaction)
            {
                counters.Duplicates.Add();
                return null;
            }

            if (reaction.Refusal is { } refusal)
            {
                Reject(entry, refusal, outputs);
            }
            else if (entry.Numbered.Event is not Discarded)
            {
                counters.Events.Add();
            }

            outputs.AddEvent(twin, reaction.Event ?? entry.Numbered.Event, reaction);
            return reaction.IsAdviceDue ? PrepareAdvice(twin, entry, outputs) : null;
        }
        catch (Exception failure) when (failure is not StoreException)
        {
            Fail(twin, entry, failure, outputs);
        }

        return null;
    }

    public void Reject(JournalEntry entry, string reason, Outputs outputs)
    {
        var happened = entry.Numbered.Event;
        if (happened.By is not null)
        {
            outputs.Refusals[entry.Numbered.Sequence] = reason;
        }

        outputs.Messages.Add(rejections.Reject(entry.Topic, reason, NativeMessages.Write(happened), happened.Received, entry.Machine));
    }

    private Reaction? Take(HostedTwin twin, JournalEntry entry, Outputs outputs)
    {
        if (!twin.Desk.IsNotable(entry.Numbered.Event))
        {
            return twin.Desk.Take(entry.Numbered);
        }

        outputs.MustStore.Add(twin);
        return twin.Desk.Take(entry.Numbered, fleet.PeersOf(twin));
    }

    private Action PrepareAdvice(HostedTwin twin, JournalEntry entry, Outputs outputs)
    {
        outputs.MustStore.Add(twin);
        var peers = fleet.Consult(twin);
        return () =>
        {
            try
            {
                Advise(twin, peers, outputs);
            }
            catch (Exception failure) when (failure is not StoreException)
            {
                Fail(twin, entry, failure, outputs);
            }
        };
    }

    private void Advise(HostedTwin twin, IReadOnlyList<IPeerEvidence> peers, Outputs outputs)
    {
        var start = time.GetTimestamp();
        var advice = twin.Desk.Advise(peers);
        counters.AddDecision(time.GetElapsedTime(start));
        if (advice.Decision.Action != twin.Ledger.Summary?.Action)
        {
            log.Advised(fleet.Twins.Count <= MostMachinesLogged ? LogLevel.Information : LogLevel.Debug, twin.Machine.Id, advice.Decision.Reason);
        }

        outputs.AddAdvice(twin, advice);
    }

    private void Fail(HostedTwin twin, JournalEntry entry, Exception failure, Outputs outputs)
    {
        counters.TwinFailures.Add();
        log.TwinFailed(failure, twin.Machine.Id);
        var text = $"The twin could not work out new advice, so its last advice stands: {failure.Message}";
        outputs.AddNotice(twin, entry.Numbered.Event.Time, new Notice("twin-failed", text));
        outputs.MustStore.Add(twin);
        twin.Ledger.Summary = (twin.Ledger.Summary ?? MachineSummary.Of(twin.Machine)) with { Fault = text };
        Reject(entry, text, outputs);
    }
}
