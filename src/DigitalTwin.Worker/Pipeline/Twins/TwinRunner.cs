using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>Takes one journal entry through one twin. Whatever goes wrong there stays with that machine.</summary>
internal sealed class TwinRunner(Fleet fleet, Rejections rejections, WorkerCounters counters, TimeProvider time, ILogger<TwinRunner> log)
{
    /// <summary>In a larger plant, changes of advice would drown all else in the log.</summary>
    private const int MostMachinesLogged = 100;

    /// <summary>Learns again from an entry whose outputs were committed before a restart.</summary>
    public static void CatchUp(HostedTwin twin, JournalEntry entry, bool writesPoints)
    {
        try
        {
            if (twin.Ordered.Learn(entry.Numbered) is { Refusal: null } reaction)
            {
                new Outputs(writesPoints).AddEvent(twin, entry.Numbered.Event, reaction);
            }
        }
        catch (Exception failure) when (failure is not StoreException)
        {
            // It failed the first time too, and was reported then.
        }
    }

    public void Run(HostedTwin twin, JournalEntry entry, Outputs outputs)
    {
        try
        {
            switch (twin.Ordered.Learn(entry.Numbered))
            {
                case null:
                    counters.Duplicates.Add();
                    break;
                case { Refusal: { } refusal }:
                    Reject(entry, refusal, outputs);
                    break;
                case { } reaction:
                    counters.Events.Add();
                    outputs.AddEvent(twin, entry.Numbered.Event, reaction);
                    if (reaction.IsAdviceDue)
                    {
                        Advise(twin, outputs);
                    }

                    break;
            }
        }
        catch (Exception failure) when (failure is not StoreException)
        {
            counters.TwinFailures.Add();
            log.TwinFailed(failure, twin.Machine.Id);
            var text = $"The twin could not work out new advice, so its last advice stands: {failure.Message}";
            outputs.AddNotice(twin, entry.Numbered.Event.Time, new Notice("twin-failed", text));
            twin.Ledger.Summary = (twin.Ledger.Summary ?? MachineSummary.Of(twin.Machine)) with { Fault = text };
            Reject(entry, text, outputs);
        }
    }

    public void Reject(JournalEntry entry, string reason, Outputs outputs) =>
        outputs.Messages.Add(rejections.Reject(entry.Topic, reason, NativeMessages.Write(entry.Numbered.Event), entry.Numbered.Event.Received, entry.Machine));

    private void Advise(HostedTwin twin, Outputs outputs)
    {
        outputs.Advised.Add(twin);
        var start = time.GetTimestamp();
        var advice = twin.Twin.Advise(fleet.Consult(twin));
        counters.AddDecision(time.GetElapsedTime(start));
        outputs.AddAdvice(twin, advice);
        if (advice.Decision.Action != twin.Ledger.LastAction)
        {
            log.Advised(fleet.Twins.Count <= MostMachinesLogged ? LogLevel.Information : LogLevel.Debug, twin.Machine.Id, advice.Decision.Reason);
            twin.Ledger.LastAction = advice.Decision.Action;
        }
    }
}
