using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>One message in a machine's log.</summary>
/// <param name="Id">The sender's, or else <paramref name="Target"/>.</param>
/// <param name="Target">The id that the worker gave it, which no other message has. A withdrawal may name either.</param>
/// <param name="Fields">As a native message would have them.</param>
/// <param name="Outcome">What became of it, unless it was simply taken.</param>
internal sealed record LogEntry(
    string Id, string Target, string Kind, DateTime Time, DateTime Received, string? By, JsonNode Fields, string? Outcome, bool Refused, bool Withdrawn)
{
    public bool CanWithdraw => !Refused && !Withdrawn;
}

/// <summary>What people ask about a machine's messages and orders. It is read from the stored twin, so any thread may ask and the engine never waits.</summary>
internal sealed class MachineRecords(LiveConfiguration configuration, Store store, Summaries summaries)
{
    public const int UsualLength = 50;

    /// <summary>The latest messages, the last to arrive first. Those of people, and maintenance, go further back than the stream of readings.</summary>
    /// <param name="length">The most of each of the two sorts.</param>
    public List<LogEntry> Log(Machine machine, int length = UsualLength)
    {
        var twin = Copy(machine);
        var log = twin.Ledger.Log;
        var notable = log.Notable.ToDictionary(message => message.Sequence);
        var sequences = twin.Ordered.Learned().Take(length).Select(entry => entry.Sequence)
            .Union(log.Learned)
            .Union(log.Notable.TakeLast(length).Select(message => message.Sequence))
            .Union(log.Withdrawn.TakeLast(length).Select(message => message.Sequence));
        return
        [
            .. from sequence in sequences.OrderDescending()
               let happened = store.Journal.Read(sequence)
               where happened is not null && MessageIds.IsMessage(happened)
               let noted = notable.GetValueOrDefault(sequence)
               select new LogEntry(
                   MessageIds.Of(happened, sequence),
                   MessageIds.Given(sequence),
                   happened.Kind(),
                   happened.Time.UtcDateTime,
                   happened.Received.UtcDateTime,
                   happened.By,
                   JsonNode.Parse(NativeMessages.Write(happened))!,
                   noted?.Outcome,
                   noted?.IsRefused ?? false,
                   log.IsWithdrawn(sequence)),
        ];
    }

    /// <summary>What postponing the order would record. Null if it is not one that is advised now, or the policy cannot say.</summary>
    public Postponement? CostOfPostponing(Machine machine, string order, DateTimeOffset until)
    {
        var twin = Copy(machine);
        return twin.Ledger.Orders.Find(order) is { IsLive: true } tracked ? new Delays(twin.Twin, () => Peers(machine)).Until(until, tracked.Order) : null;
    }

    /// <summary>The evidence of the others of its type that were advised last, as the engine would gather it.</summary>
    public List<IPeerEvidence> Peers(Machine machine) => machine.Options.Type is not { } type ? [] :
    [
        .. configuration.Machines.All
            .Where(peer => peer.Id != machine.Id && type.Equals(peer.Options.Type, StringComparison.OrdinalIgnoreCase) && !summaries.Of(peer).Waiting)
            .OrderBy(peer => summaries.Of(peer).LastHeard)
            .TakeLast(Fleet.MostPeers)
            .Select(peer => Copy(peer).Twin.Evidence)
            .OfType<IPeerEvidence>(),
    ];

    private HostedTwin Copy(Machine machine) => HostedTwin.Load(machine, configuration.Current.Events, store);
}
