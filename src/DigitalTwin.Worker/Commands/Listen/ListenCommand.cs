using System.CommandLine;
using System.Threading.Channels;
using DigitalTwin.Connectors;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core;
using DigitalTwin.Core.Settings;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Commands.Listen;

/// <summary>Shows what arrives at the broker, and what the worker would make of it.</summary>
internal static class ListenCommand
{
    private const string Everything = "#";

    private static readonly TimeSpan UsualDuration = TimeSpan.FromSeconds(15);

    public static Command Create(CommonOptions common, Terminal terminal)
    {
        var duration = new DurationOption("--duration", "How long to listen; 15s by default. Ctrl+C ends it early");
        var topic = new Option<string>("--topic")
        {
            Description = "The topic filter to listen on",
            HelpName = "FILTER",
            DefaultValueFactory = _ => Everything,
        };
        var command = new ExampleCommand(
            "listen",
            "Show the topics and signals that arrive, and what each maps to or why it does not. A running worker is not disturbed.",
            "listen",
            "listen --duration 2min --topic 'spBv1.0/#'") { duration, topic };
        command.SetAction(async (parsed, stop) =>
        {
            var (plant, filter) = (common.Load(parsed), parsed.GetRequiredValue(topic));
            if (!TopicFilters.IsValid(filter))
            {
                throw new InputException(
                    $"--topic {Spelling.Quote(filter)} is not a topic filter: + and # must each be a whole level, and # the last.");
            }

            var rows = await ListenAsync(plant, filter, parsed.GetValue(duration) ?? UsualDuration, terminal, stop);
            if (parsed.GetValue(common.Json))
            {
                terminal.Json(new { Signals = rows });
            }
            else if (rows.Count == 0)
            {
                terminal.Line(
                    $"Nothing arrived on {filter}. Check that the gateway publishes to this broker, "
                    + "and that this user may read its topics.");
            }
            else
            {
                terminal.Table(
                    ["Topic", "Signal", "Count", "Last value", "Its time (UTC)", "Maps to"],
                    rows.Select(
                        row => new[] { row.Topic, row.Name, $"{row.Count}", row.Value, $"{row.Time:yyyy-MM-dd HH:mm:ss}", row.Outcome }));
            }
        });
        return command;
    }

    private static async Task<List<HeardSignal>> ListenAsync(
        PlantConfiguration plant, string filter, TimeSpan length, Terminal terminal, CancellationToken stop)
    {
        var decoder = plant.CreateDecoder(plant.CreateDirectory());
        var deliveries = Channel.CreateUnbounded<Delivery>();
        using var connection = await ConnectAsync(plant.Mqtt, deliveries.Writer, stop);
        _ = connection.Closed.ContinueWith(_ => deliveries.Writer.TryComplete(), TaskScheduler.Default);
        try
        {
            await connection.SubscribeAsync([filter], stop);
        }
        catch (DeliveryException) when (filter == Everything)
        {
            // A broker may keep this user from the whole tree, and still allow the worker's own topics.
            await connection.SubscribeAsync(decoder.Filters, stop);
        }

        terminal.Error.WriteLine($"Listening at {plant.Mqtt} for {length.Show()}...");
        using var end = CancellationTokenSource.CreateLinkedTokenSource(stop);
        end.CancelAfter(length);
        var heard = new SignalTally();
        try
        {
            await foreach (var delivery in deliveries.Reader.ReadAllAsync(end.Token))
            {
                await delivery.AcknowledgeAsync();
                var decoded = decoder.Decode(delivery.Message, isTraced: true);
                decoded.Traces!.ForEach(trace => heard.Add(delivery.Message.Topic, trace));
                await Task.WhenAll(decoded.Requests.Select(request => connection.CommandAsync(request, end.Token)));
                end.Token.ThrowIfCancellationRequested();
            }

            terminal.Error.WriteLine("The connection to the broker was lost, so listening ended early.");
        }
        catch (OperationCanceledException)
        {
            await connection.CloseAsync();
        }

        if (heard.IsFull)
        {
            terminal.Error.WriteLine($"Only the first {SignalTally.MostSignals:N0} signals are shown. Narrow them with --topic.");
        }

        return heard.InOrder();
    }

    private static async Task<BrokerConnection> ConnectAsync(MqttOptions mqtt, ChannelWriter<Delivery> deliveries, CancellationToken stop)
    {
        try
        {
            return await BrokerConnection.OpenAsync(mqtt, delivery => deliveries.TryWrite(delivery), will: null, TimeProvider.System, stop);
        }
        catch (DeliveryException) when (mqtt.Host is null)
        {
            throw new DeliveryException($"No broker answers at {mqtt}. Set Mqtt:Host to the plant's broker, "
                + "or start the worker, which runs one there for trials.");
        }
    }
}
