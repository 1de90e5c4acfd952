using System.Text.Json.Nodes;
using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Policies;

namespace DigitalTwin.Core.Twins;

/// <summary>A decision as it is published: the three retained messages of a machine.</summary>
internal sealed record Advice(Machine Machine, long Epoch, DateTimeOffset Time, Decision Decision, bool IsStale)
{
    public const int Schema = 1;

    public ForecastScore Forecasts { get; init; }

    /// <summary>When the next maintenance is expected to fall due. Null if none is in sight.</summary>
    public DateTimeOffset? MaintenanceDueAt { get; init; }

    /// <summary>The same on every redelivery. The time keeps it unique even if the store is started afresh.</summary>
    public string Id => $"{Machine.Id}-{Epoch}-{Time.ToUnixTimeMilliseconds()}";

    public JsonObject Recommendation() => Message(
        new { Id, Policy = Machine.Policy.Name, Decision.Action, Decision.Reason, Decision.Confidence, Decision.Warnings, Stale = IsStale },
        Decision.Best,
        new { Decision.NextLot, Decision.MaintenanceDueIn, MaintenanceDueAt = MaintenanceDueAt?.UtcDateTime, Decision.Plan },
        Decision.Details);

    public JsonObject Estimate() => Message(new { Readings = 0, Decision.Confidence }, Decision.Estimate, Forecasts);

    public JsonObject? Forecast()
    {
        if (Decision.Forecast is not { } forecast)
        {
            return null;
        }

        // Horizons differ between machines; figures per day can be added up across a plant.
        var days = forecast.Horizon * Machine.Options.TimeUnit.Hours() / 24;
        return Message(forecast, new { CostPerDay = forecast.Cost.Mean / days, SavingPerDay = forecast.Saving / days });
    }

    private JsonObject Message(params ReadOnlySpan<object?> parts) => Json.Merge(
    [
        new { Schema, Machine = Machine.Id, Epoch, Time = Time.UtcDateTime, Machine.Options.TimeUnit, Machine.Options.WearUnit, Machine.Options.Site.Currency },
        .. parts,
    ]);
}
