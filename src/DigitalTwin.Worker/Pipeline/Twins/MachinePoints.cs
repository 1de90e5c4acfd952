using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Influx;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>Writes one machine's events and advice as InfluxDB points.</summary>
internal sealed class MachinePoints(string machine, TwinLedger ledger, List<string> lines)
{
    private const int MostPlanSteps = 24;

    public void AddEvent(PlantEvent happened, Moment moment)
    {
        var point = happened switch
        {
            WearReading reading => Point("wear").Field("value", reading.Value).Field("running_time", moment.RunningTime),
            ProductionReport => Point("production")
                .Field("count", moment.Made)
                .Field("total", moment.TotalMade)
                .Field("defective", moment.Defective)
                .Field("product", moment.Product)
                .Field("lot_end", moment.EndedLot is not null)
                .Field("lot_items", moment.EndedLot?.Items)
                .Field("running_time", moment.RunningTime),
            MaintenanceDone done => Event(Notice.Of(done))
                .Field("component", done.Component)
                .Field("defects_found", done.DefectsFound)
                .Field("confirmed", done.Confirmed),
            QualityCheck { Alarm: true } => Event(new("alarm", "The control chart alarmed")),
            DemandReport report => Event(new("demand", "Demand or stock was reported")).Field("demand", report.Demand).Field("stock", report.Stock),
            _ => null,
        };
        if (point is not null)
        {
            Add(point, happened.Time);
        }
    }

    public void AddNotice(DateTimeOffset time, Notice notice) => Add(Event(notice), time);

    public void AddAdvice(Advice advice, MachineSummary summary, JsonObject recommendation, JsonObject estimate, JsonObject? forecast)
    {
        Add(WithPlantFields(Point("recommendation").Fields(recommendation), summary, advice.Decision.Warnings), advice.Time);
        Add(Point("estimate").Fields(estimate), advice.Time);
        if (forecast is not null)
        {
            Add(Point("cost_forecast").Fields(forecast), advice.Time);
        }

        var parts = estimate.Select(field => field.Value).OfType<JsonArray>().SelectMany(list => list.OfType<JsonObject>());
        AddRows(advice, "plan", "step", PlanRows(recommendation).Select((row, index) => ($"{index + 1:00}", row)));
        AddRows(advice, "part_estimate", "part", parts.Select((row, index) => (row["name"]?.ToString() ?? $"{index + 1}", row)));
    }

    /// <summary>InfluxQL can neither join nor compute with text, so what a plant's table and its alerts sort and count by is written as numbers.</summary>
    private static InfluxPoint WithPlantFields(InfluxPoint point, MachineSummary summary, IReadOnlyList<Warning> warnings) => point
        .Field("urgency", summary.Urgency)
        .Field("failed", summary.Action is AdviceAction.CorrectiveMaintenance ? 1 : 0)
        .Field("pm_due", summary.Action is AdviceAction.PreventiveMaintenance or AdviceAction.ReplaceComponent ? 1 : 0)
        .Field("sensor_fault", summary.Stale || warnings.Any(warning => warning.Code.StartsWith("sensor-", StringComparison.Ordinal)) ? 1 : 0)
        .Field("maintenance_due_hours", summary.MaintenanceDueIn * summary.TimeUnit.Hours())
        .Field("remaining_life_hours", summary.RemainingLife?.P50 * summary.TimeUnit.Hours())
        .Field("cost_per_day", summary.CostPerDay)
        .Field("saving_per_day", summary.SavingPerDay)
        .Field("warnings", string.Join(',', warnings.Select(warning => warning.Code)))
        .Field("warning_text", string.Join(' ', warnings.Select(warning => warning.Message)));

    /// <summary>A step that the last plan had and this one lacks is written with no work, or its old point would pass for the latest.</summary>
    private List<JsonObject> PlanRows(JsonObject recommendation)
    {
        var steps = (recommendation["plan"] as JsonArray)?.OfType<JsonObject>().Take(MostPlanSteps).ToList() ?? [];
        var gone = Enumerable.Range(0, Math.Max(0, ledger.PlanSteps - steps.Count)).Select(_ => new JsonObject { ["work"] = "" });
        ledger.PlanSteps = steps.Count;
        return [.. steps, .. gone];
    }

    /// <summary>A list becomes a point for each of its rows, told apart by a tag.</summary>
    private void AddRows(Advice advice, string measurement, string tag, IEnumerable<(string Key, JsonObject Fields)> rows)
    {
        long? at = null;
        foreach (var (key, fields) in rows)
        {
            at ??= ledger.Stamp(measurement, advice.Time);
            lines.Add(Point(measurement).Tag(tag, key).Fields(fields).Field("epoch", advice.Epoch).At(at.Value));
        }
    }

    private InfluxPoint Point(string measurement) => new InfluxPoint(measurement).Tag("machine", machine);

    private InfluxPoint Event(Notice notice) => Point("event").Field("kind", notice.Kind).Field("text", notice.Text);

    private void Add(InfluxPoint point, DateTimeOffset time) => lines.Add(point.At(ledger.Stamp(point.Measurement, time)));
}
