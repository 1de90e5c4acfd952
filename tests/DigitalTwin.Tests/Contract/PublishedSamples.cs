using System.Text.Json.Nodes;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins;
using DigitalTwin.Core.Twins.Ordering;
using DigitalTwin.Simulation;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Tests.Contract;

/// <summary>All that goes in and comes out when the example machine of each policy is simulated for a while.</summary>
internal sealed record PublishedSamples(string Policy, List<PlantEvent> Inputs, Outputs Outputs) : IEventArchive
{
    private const int Steps = 60;

    public static IReadOnlyList<PublishedSamples> All { get; } =
        [.. Directory.GetFiles(Repository.File("examples"), "*.json").SelectMany(file => PlantLoader.Load(file).Machines).Select(Run)];

    public IEnumerable<(string Topic, JsonNode Payload)> Messages =>
        from message in Outputs.Messages
        let topic = message.Topic.Split('/')[^1]
        select (topic == OrderChange.Topic ? "order" : topic, JsonNode.Parse(message.Payload)!);

    public PlantEvent? ReadEvent(long sequence) => Inputs[(int)sequence - 1];

    public byte[]? ReadCheckpoint(string machine, int slot) => null;

    private static PublishedSamples Run(Machine machine)
    {
        var samples = new PublishedSamples(machine.Policy.Name, [], new Outputs(writesPoints: true));
        var hosted = new HostedTwin(new Twin(machine), new TwinLedger(), new OrderingOptions(), samples);
        var simulated = SimulatedMachines.Create(machine.Options, seed: 1);
        void Send(PlantEvent happened)
        {
            var time = WearStream.Start.AddMinutes(samples.Inputs.Count);
            samples.Inputs.Add(happened with { Stamp = time, Received = time });
            var reaction = hosted.Desk.Take(new NumberedEvent(samples.Inputs.Count, 0, samples.Inputs[^1]));
            samples.Outputs.AddEvent(hosted, samples.Inputs[^1], reaction!.Value);
        }

        var until = WearStream.Start.AddDays(2);
        Advice? advice = null;
        for (var step = 0; step <= Steps; step++)
        {
            foreach (var happened in step < Steps ? simulated.Step(advice?.Recommendation()) : [new LinkChanged(Online: false)])
            {
                Send(happened);
            }

            samples.Outputs.AddAdvice(hosted, advice = hosted.Desk.Advise([]));
            foreach (var order in hosted.Ledger.Orders.Pending().ToList())
            {
                Send(new OrderChange { Order = order.Id, Status = OrderStatus.Postponed, Until = until, Note = "No part", By = "planner" });
            }
        }

        samples.Outputs.Lines.Add(MachineStatus.Of(hosted, advice!.Decision.Warnings, WearStream.Start).At(0));
        return samples;
    }
}
