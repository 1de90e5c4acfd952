using System.Text.Json;
using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Influx;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>The MQTT messages and InfluxDB points that some events gave, to be committed together with the twins' state.</summary>
internal sealed class Outputs(bool writesPoints)
{
    private const int MostPlanSteps = 24;

    public List<OutgoingMessage> Messages { get; } = [];

    public List<string> Lines { get; } = [];

    /// <summary>The twins that must be stored with these outputs.</summary>
    public HashSet<HostedTwin> Advised { get; } = [];

    public void AddEvent(HostedTwin twin, PlantEvent happened, Reaction reaction)
    {
        if (writesPoints && reaction.Moment is { } moment)
        {
            AddPoint(twin, happened, moment);
        }

        foreach (var notice in reaction.Notices)
        {
            AddNotice(twin, happened.Time, notice);
        }
    }

    public void AddNotice(HostedTwin twin, DateTimeOffset time, Notice notice) =>
        Add(twin, "event", time, point => point.Field("kind", notice.Kind).Field("text", notice.Text));

    public void AddAdvice(HostedTwin twin, Advice advice)
    {
        var (recommendation, estimate, forecast) = (advice.Recommendation(), advice.Estimate(), advice.Forecast());
        var warnings = advice.Decision.Warnings;

        // The recommendation goes last, so that whoever acts on it finds the other two already there.
        Publish(advice, "estimate", estimate);
        Publish(advice, "forecast", forecast);
        Publish(advice, "recommendation", recommendation);
        Add(twin, "recommendation", advice.Time, point => point.Fields(recommendation)
            .Field("warnings", string.Join(',', warnings.Select(warning => warning.Code)))
            .Field("warning_text", string.Join(' ', warnings.Select(warning => warning.Message))));
        Add(twin, "estimate", advice.Time, point => point.Fields(estimate));
        if (forecast is not null)
        {
            Add(twin, "cost_forecast", advice.Time, point => point.Fields(forecast));
        }

        AddRows(twin, advice, "plan", (recommendation["plan"] as JsonArray)?.Take(MostPlanSteps), (step, _) => ("step", $"{step + 1:00}"));
        AddRows(twin, advice, "part_estimate", estimate.SelectMany(field => field.Value as JsonArray ?? []), (row, fields) => ("part", fields["name"]?.ToString() ?? $"{row + 1}"));
    }

    private void AddPoint(HostedTwin twin, PlantEvent happened, Moment moment)
    {
        void Event(string kind, string text, Func<InfluxPoint, InfluxPoint> details) =>
            Add(twin, "event", happened.Time, point => details(point.Field("kind", kind).Field("text", text)));

        switch (happened)
        {
            case WearReading reading:
                Add(twin, "wear", happened.Time, point => point.Field("value", reading.Value).Field("running_time", moment.RunningTime));
                break;
            case ProductionReport:
                Add(twin, "production", happened.Time, point => point
                    .Field("count", moment.Made).Field("total", moment.TotalMade).Field("defective", moment.Defective).Field("product", moment.Product)
                    .Field("lot_end", moment.EndedLot is not null).Field("lot_items", moment.EndedLot?.Items).Field("running_time", moment.RunningTime));
                break;
            case MaintenanceDone done:
                Event(done.Work.Spelling(), $"Maintenance: {done.Work.Spelling()}{(done.Component is null ? "" : $" of {done.Component}")}", point => point
                    .Field("component", done.Component).Field("defects_found", done.DefectsFound).Field("confirmed", done.Confirmed));
                break;
            case QualityCheck { Alarm: true }:
                Event("alarm", "The control chart alarmed", point => point);
                break;
            case DemandReport report:
                Event("demand", "Demand or stock was reported", point => point.Field("demand", report.Demand).Field("stock", report.Stock));
                break;
        }
    }

    /// <summary>A list becomes a point for each of its rows, told apart by a tag.</summary>
    private void AddRows(HostedTwin twin, Advice advice, string measurement, IEnumerable<JsonNode?>? rows, Func<int, JsonObject, (string Name, string Value)> tagOf)
    {
        var objects = writesPoints ? rows?.OfType<JsonObject>().ToList() ?? [] : [];
        var at = objects.Count > 0 ? twin.Ledger.Stamp(measurement, advice.Time) : 0;
        foreach (var (index, row) in objects.Index())
        {
            var (name, value) = tagOf(index, row);
            Lines.Add(new InfluxPoint(measurement).Tag("machine", twin.Machine.Id).Tag(name, value).Fields(row).Field("epoch", advice.Epoch).At(at));
        }
    }

    private void Publish(Advice advice, string topic, JsonObject? message)
    {
        if (message is not null)
        {
            Messages.Add(new OutgoingMessage($"{advice.Machine.Id}/{topic}", JsonSerializer.SerializeToUtf8Bytes(message, Json.Output), Retain: true));
        }
    }

    private void Add(HostedTwin twin, string measurement, DateTimeOffset time, Func<InfluxPoint, InfluxPoint> fill)
    {
        if (writesPoints)
        {
            Lines.Add(fill(new InfluxPoint(measurement).Tag("machine", twin.Machine.Id)).At(twin.Ledger.Stamp(measurement, time)));
        }
    }
}
