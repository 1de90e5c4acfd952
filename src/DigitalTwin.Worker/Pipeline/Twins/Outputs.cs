using System.Text.Json;
using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Influx;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>The MQTT messages and InfluxDB points that some events gave, to be committed together with the twins' state.</summary>
internal sealed class Outputs(bool writesPoints)
{
    private const int MostPlanSteps = 24;

    public List<OutgoingMessage> Messages { get; } = [];

    public List<string> Lines { get; } = [];

    public List<(string Machine, long Number, byte[] Point)> TrailPoints { get; } = [];

    /// <summary>The twins that must be stored with these outputs.</summary>
    public HashSet<HostedTwin> Advised { get; } = [];

    public void AddEvent(HostedTwin twin, PlantEvent happened, Reaction reaction)
    {
        if (reaction.Moment is { } moment)
        {
            twin.Ledger.Trail.Note(happened, twin.Twin);
            if (happened is MaintenanceDone done)
            {
                twin.Ledger.Trail.Mark(new TrailMark(done.Time, moment.RunningTime * twin.Machine.Options.TimeUnit.Hours(), done.Work.Spelling(), Describe(done)));
            }

            if (writesPoints)
            {
                AddPoint(twin, happened, moment);
            }
        }

        foreach (var notice in reaction.Notices)
        {
            AddNotice(twin, happened.Time, notice);
        }
    }

    public void AddNotice(HostedTwin twin, DateTimeOffset time, Notice notice)
    {
        twin.Ledger.Trail.Mark(new TrailMark(time, twin.Twin.State.Clock.Hours, notice.Kind, notice.Text));
        Add(twin, "event", time, point => point.Field("kind", notice.Kind).Field("text", notice.Text));
    }

    public void AddAdvice(HostedTwin twin, Advice advice)
    {
        var (recommendation, estimate, forecast) = (advice.Recommendation(), advice.Estimate(), advice.Forecast());
        var warnings = advice.Decision.Warnings;
        var summary = twin.Ledger.Summary = MachineSummary.Of(advice, recommendation, forecast);
        AddTrailPoint(twin, summary, (double?)estimate["meanRate"]);

        // The recommendation goes last, so that whoever acts on it finds the other two already there.
        Publish(advice, "estimate", estimate);
        Publish(advice, "forecast", forecast);
        Publish(advice, "recommendation", recommendation);
        Add(twin, "recommendation", advice.Time, point => WithPlantFields(point.Fields(recommendation), summary, warnings)
            .Field("warnings", string.Join(',', warnings.Select(warning => warning.Code)))
            .Field("warning_text", string.Join(' ', warnings.Select(warning => warning.Message))));
        Add(twin, "estimate", advice.Time, point => point.Fields(estimate));
        if (forecast is not null)
        {
            Add(twin, "cost_forecast", advice.Time, point => point.Fields(forecast));
        }

        AddRows(twin, advice, "plan", PlanRows(twin.Ledger, recommendation["plan"] as JsonArray ?? []), (step, _) => ("step", $"{step + 1:00}"));
        AddRows(twin, advice, "part_estimate", estimate.SelectMany(field => field.Value as JsonArray ?? []), (row, fields) => ("part", fields["name"]?.ToString() ?? $"{row + 1}"));
    }

    private static string Describe(MaintenanceDone done) => $"Maintenance{(done.Component is null ? "" : $" of {done.Component}")}: {done.Work.Spelling()}";

    /// <summary>InfluxQL can neither join nor compute with text, so what a plant's table and its alerts sort and count by is written as numbers.</summary>
    private static InfluxPoint WithPlantFields(InfluxPoint point, MachineSummary summary, IReadOnlyList<Warning> warnings) => point
        .Field("urgency", summary.Urgency)
        .Field("failed", summary.Action is AdviceAction.CorrectiveMaintenance ? 1 : 0)
        .Field("pm_due", summary.Action is AdviceAction.PreventiveMaintenance or AdviceAction.ReplaceComponent ? 1 : 0)
        .Field("sensor_fault", summary.Stale || warnings.Any(warning => warning.Code.StartsWith("sensor-", StringComparison.Ordinal)) ? 1 : 0)
        .Field("maintenance_due_hours", summary.MaintenanceDueIn * summary.TimeUnit.Hours())
        .Field("remaining_life_hours", summary.RemainingLife?.P50 * summary.TimeUnit.Hours())
        .Field("cost_per_day", summary.CostPerDay)
        .Field("saving_per_day", summary.SavingPerDay);

    /// <summary>A step that the last plan had and this one lacks is written with no work, or its old point would pass for the latest.</summary>
    private static List<JsonNode?> PlanRows(TwinLedger ledger, JsonArray plan)
    {
        var steps = Math.Min(plan.Count, MostPlanSteps);
        var gone = Enumerable.Range(0, Math.Max(0, ledger.PlanSteps - steps)).Select(_ => new JsonObject { ["work"] = "" });
        ledger.PlanSteps = steps;
        return [.. plan.Take(steps), .. gone];
    }

    private void AddTrailPoint(HostedTwin twin, MachineSummary summary, double? meanRate)
    {
        var life = (summary.FailureLevel - summary.NewLevel) / meanRate * summary.TimeUnit.Hours();
        if (twin.Ledger.Trail.Close(twin.Twin.State.Clock.Hours, summary, life is { } signed ? Math.Abs(signed) : null) is { } point)
        {
            TrailPoints.Add((twin.Machine.Id, twin.Ledger.Trail.Number, JsonSerializer.SerializeToUtf8Bytes(point, Json.State)));
        }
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
                Event(done.Work.Spelling(), Describe(done), point => point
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
            Messages.Add(new OutgoingMessage($"{advice.Machine.Id}/{topic}", JsonSerializer.SerializeToUtf8Bytes(message, Json.Readable), Retain: true));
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
