using System.CommandLine;
using System.Threading.Channels;
using DigitalTwin.Connectors;
using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core;
using DigitalTwin.Core.Settings;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Commands;

/// <summary>Shows what arrives at the broker, and what the worker would make of it.</summary>
internal static class ListenCommand
{
    private const int MostRows = 2000;

    public static Command Create(CommonOptions common, Terminal terminal)
    {
        var duration = new DurationOption("--duration", "How long to listen; 15s by default. Ctrl+C ends it early");
        var topic = new Option<string>("--topic") { Description = "The topic filter to listen on", HelpName = "FILTER", DefaultValueFactory = _ => "#" };
        var command = new ExampleCommand(
            "listen",
            "Show the topics and signals that arrive, and what each maps to or why it does not. A running worker is not disturbed.",
            "listen",
            "listen --duration 2min --topic 'spBv1.0/#'") { duration, topic };
        command.SetAction(async (parsed, stop) =>
        {
            var (plant, filter, length) = (common.Load(parsed), parsed.GetRequiredValue(topic), parsed.GetValue(duration) ?? TimeSpan.FromSeconds(15));
            if (!TopicFilters.IsValid(filter))
            {
                throw new InputException($"--topic {Spelling.Quote(filter)} is not a topic filter: + and # must each be a whole level, and # the last.");
            }

            var rows = await ListenAsync(plant, filter, length, terminal, stop);
            if (parsed.GetValue(common.Json))
            {
                terminal.Json(new { Signals = rows });
            }
            else if (rows.Count == 0)
            {
                terminal.Line($"Nothing arrived on {filter}. Check that the gateway publishes to this broker, and that this user may read its topics.");
            }
            else
            {
                terminal.Table(
                    ["Topic", "Signal", "Count", "Last value", "Its time (UTC)", "Maps to"],
                    rows.Select(row => new[] { row.Topic, row.Name, $"{row.Count}", row.Value, $"{row.Time:yyyy-MM-dd HH:mm:ss}", row.Outcome }));
            }
        });
        return command;
    }

    private static async Task<List<Row>> ListenAsync(PlantConfiguration plant, string filter, TimeSpan length, Terminal terminal, CancellationToken stop)
    {
        var decoder = plant.CreateDecoder(plant.CreateDirectory());
        var deliveries = Channel.CreateUnbounded<Delivery>();
        using var connection = await BrokerConnection.OpenAsync(plant.Mqtt, delivery => deliveries.Writer.TryWrite(delivery), will: null, TimeProvider.System, stop);
        try
        {
            await connection.SubscribeAsync([filter], stop);
        }
        catch (DeliveryException) when (filter == "#")
        {
            await connection.SubscribeAsync(decoder.Filters, stop);
        }

        terminal.Error.WriteLine($"Listening at {plant.Mqtt} for {length.Show()}...");
        using var end = CancellationTokenSource.CreateLinkedTokenSource(stop);
        end.CancelAfter(length);
        var rows = new Dictionary<(string, string, string), Row>();
        try
        {
            await foreach (var delivery in deliveries.Reader.ReadAllAsync(end.Token))
            {
                await delivery.AcknowledgeAsync();
                var decoded = decoder.Decode(delivery.Message, isTraced: true);
                decoded.Traces!.ForEach(trace => Note(rows, delivery.Message.Topic, trace));
                await Task.WhenAll(decoded.Requests.Select(request => connection.CommandAsync(request, end.Token)));
                end.Token.ThrowIfCancellationRequested();
            }
        }
        catch (OperationCanceledException)
        {
            await connection.CloseAsync();
        }

        if (rows.Count == MostRows)
        {
            terminal.Error.WriteLine($"Only the first {MostRows:N0} signals are shown. Narrow them with --topic.");
        }

        return [.. rows.Values.OrderBy(row => row.Topic, StringComparer.Ordinal).ThenBy(row => row.Name, StringComparer.Ordinal)];
    }

    private static void Note(Dictionary<(string, string, string), Row> rows, string topic, SampleTrace trace)
    {
        // Rejections quote their value, so they are one row whatever their text.
        var key = (topic, trace.Name, trace.Outcome.StartsWith("rejected", StringComparison.Ordinal) ? "rejected" : trace.Outcome);
        if (rows.TryGetValue(key, out var row) || rows.Count < MostRows)
        {
            rows[key] = new Row(topic, trace.Name, (row?.Count ?? 0) + 1, trace.Value, trace.Time?.UtcDateTime, trace.Outcome);
        }
    }

    private sealed record Row(string Topic, string Name, long Count, string Value, DateTime? Time, string Outcome);
}
