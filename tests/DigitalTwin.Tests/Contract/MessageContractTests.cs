using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Gateways.Formats;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Worker.Pipeline;
using Microsoft.Extensions.Logging.Abstractions;

namespace DigitalTwin.Tests.Contract;

public class MessageContractTests
{
    private static readonly JsonNode AsyncApi = Schemas.Read("docs/asyncapi.json");

    private static JsonNode Rejection =>
        JsonNode.Parse(
            new Rejections(new WorkerCounters(), TimeProvider.System, NullLogger<Rejections>.Instance)
                .Reject("t", "Why.", "{"u8, WearStream.Start, "lathe").Payload)!;

    [Fact]
    public void Every_policy_has_an_example() =>
        Assert.Equal(
            PolicyCatalog.All.Select(policy => policy.Name).Order(), PublishedSamples.All.Select(each => each.Policy).Distinct().Order());

    [Fact]
    public void Payload_fields_are_pinned() => Snapshot.Check(
        "payload-fields",
        PublishedSamples.All.SelectMany(each => each.Messages.SelectMany(message => Snapshot.Shape(message.Payload, $"{each.Policy} {message.Topic}")))
            .Concat(Snapshot.Shape(Rejection, "rejected"))
            .Concat(Snapshot.Shape(ScheduleSample.Payload, "schedule"))
            .Concat(EventField.All.Select(field => $"input {field.FullName}"))
            .Concat(FormatCatalog.Names.Select(format => $"format {format}")));

    [Fact]
    public void InfluxDB_fields_are_pinned_and_each_has_one_type()
    {
        var lines = PublishedSamples.All.SelectMany(each => each.Outputs.Lines).Concat(ScheduleSample.Lines);
        var (metrics, faults) = new LineProtocolReader(string.Join('\n', lines)).ReadAll();
        var values = metrics.SelectMany(metric => metric.Fields.Select(field =>
            (Name: $"{metric.Measurement} {field.Key}", Type: field.Value.Raw!.GetType().Name.ToLowerInvariant())));
        var tags = metrics.SelectMany(metric => metric.Tags.Select(tag => (Name: $"{metric.Measurement} {tag.Key}", Type: "tag")));
        var fields = values.Concat(tags).Distinct().ToList();

        Assert.Empty(faults);
        Assert.Distinct(fields.Select(field => field.Name));
        Snapshot.Check("influx-fields", fields.Select(field => $"{field.Name}: {field.Type}"));
    }

    [Fact]
    public void The_AsyncAPI_document_describes_every_message_and_field()
    {
        var inputs = PublishedSamples.All.SelectMany(each => each.Inputs)
            .Where(happened => happened is not LinkChanged)
            .Append(new ProductionReport { NextProduct = "flange", NextQuantity = 200 })
            .Append(new Withdrawal("msg-7") { By = "planner" })
            .Append(new ConditionsReport([new("speed", 180), new("material", Text: "steel")]))
            .Select(happened => (Topic: happened.Kind(), Payload: JsonNode.Parse(NativeMessages.Write(happened))!));
        var messages = PublishedSamples.All.SelectMany(each => each.Messages.TakeLast(30).Concat(each.Messages.Where(message => message.Topic == "order")))
            .Concat(inputs)
            .Append((Topic: "rejected", Payload: Rejection))
            .Append((Topic: "schedule", Payload: ScheduleSample.Payload))
            .Append((Topic: "status", Payload: JsonNode.Parse(StatusTopic.Payload(online: true))!))
            .GroupBy(message => message.Topic, message => message.Payload)
            .ToList();

        Assert.Equal(AsyncApi["channels"]!.AsObject().Select(channel => channel.Key).Order(), messages.Select(topic => topic.Key).Order());
        foreach (var topic in messages)
        {
            var validate = Schemas.Validator(Payload(topic.Key));
            Assert.Empty(topic.SelectMany(validate).Distinct());
            Assert.Empty(
                topic.SelectMany(message => message.AsObject().Select(field => field.Key))
                    .Except(topic.Key == ConditionFields.Kind ? ["speed", "material"] : Fields(topic.Key))
                    .Select(field => $"{topic.Key}.{field}"));
            Assert.NotEmpty(validate(JsonValue.Create(true)));
        }
    }

    [Fact]
    public void The_AsyncAPI_document_has_the_input_fields_and_the_choices_that_the_code_has()
    {
        static IEnumerable<string> Choices(string topic, string field) =>
            Payload(topic)["properties"]![field]!["enum"]!.AsArray().Select(choice => (string)choice!);

        Assert.All(EventField.Kinds, kind => Assert.Equal(
            EventField.Of(kind).Select(field => field.Name).Append("time").Order(), Fields(kind).Order()));
        Assert.Equal(Enum.GetValues<AdviceAction>().Select(value => value.Spelling()), Choices("recommendation", "action"));
        Assert.Equal(Enum.GetValues<Confidence>().Select(value => value.Spelling()), Choices("recommendation", "confidence"));
        Assert.Equal(Enum.GetValues<MaintenanceKind>().Select(value => value.Spelling()), Choices("maintenance", "kind"));
        Assert.Equal(Enum.GetValues<OrderStatus>().Select(value => value.Spelling()), Choices("order", "status"));
    }

    private static JsonNode Payload(string topic) => AsyncApi["components"]!["messages"]![topic]!["payload"]!;

    private static IEnumerable<string> Fields(string topic) => Payload(topic)["properties"]!.AsObject().Select(field => field.Key);
}
