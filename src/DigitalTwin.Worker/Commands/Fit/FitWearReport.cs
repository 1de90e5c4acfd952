using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Studies;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>What <c>fit wear</c> prints. A figure that the data do not determine is left out.</summary>
internal sealed class FitWearReport(WearStudy study, HistorySource source, double[] forecastTimes)
{
    public string Model => study.Model;

    public string Reason => study.Reason;

    public double? ShapeRate => study.Summary?.ShapeRate.Value;

    public Interval? ShapeRateInterval => study.Summary?.ShapeRate.ToInterval();

    public double? Scale => study.Summary?.Scale.Value;

    public Interval? ScaleInterval => study.Summary?.Scale.ToInterval();

    public double? MeanRate => study.Summary?.MeanRate.Value;

    public Interval? MeanRateInterval => study.Summary?.MeanRate.ToInterval();

    public double? Noise => study.Summary?.Noise;

    public Interval? NoiseInterval => study.Summary?.NoiseInterval;

    public IReadOnlyList<ConditionEffect>? Effects => study.Effects.Count > 0 ? study.Effects : null;

    public string Direction => study.Levels.Direction > 0 ? "rising" : "falling";

    public int Readings => study.Units.Sum(unit => unit.Readings);

    public string? TimeUnit => source.TimeUnit;

    public string Columns => source.Columns;

    public IReadOnlyList<string> Account => source.Account;

    public IReadOnlyDictionary<string, UnitReport> Units { get; } =
        study.Units.AsParallel().AsOrdered().Select(unit => (unit.Name, Report: UnitReport.Of(unit, study.Levels, forecastTimes))).ToList()
            .ToDictionary(pair => pair.Name, pair => pair.Report);

    /// <summary>The keys of a machine's configuration.</summary>
    public JsonObject? Configuration => study.Summary is null ? null : new() { ["Wear"] = WearKeys(), ["PriorStrength"] = study.Strength };

    public IReadOnlyList<Warning> Warnings => [.. source.Warnings, .. study.Warnings];

    private JsonObject WearKeys()
    {
        (string Key, double? Value)[] keys =
        [
            ("FailureLevel", study.Levels.FailureLevel),
            ("NewLevel", study.Levels.Origin == 0 && study.Levels.Direction > 0 ? null : study.Levels.Origin),
            ("ShapeRate", PastedKeys.Rounded(ShapeRate!.Value)),
            ("Scale", PastedKeys.Rounded(Scale!.Value)),
        ];
        var wear = new JsonObject(keys.Where(key => key.Value is not null).Select(key => KeyValuePair.Create(key.Key, (JsonNode?)key.Value)));
        if (Effects is not null)
        {
            wear["Conditions"] = new JsonArray([.. Effects.Select(effect => effect.Condition).Distinct().Select(name => (JsonNode)name)]);
        }

        return wear;
    }

    /// <param name="Time">Of the unit's last reading, from which its remaining life counts.</param>
    internal sealed record UnitReport(double Time, double Wear, double? Pace, IReadOnlyList<ForecastReport> Forecast, Quantiles? RemainingLife)
    {
        public static UnitReport Of(StudiedUnit unit, WearPrior levels, double[] times)
        {
            var belief = unit.Belief();
            if (!belief.HasModel)
            {
                return new UnitReport(unit.End, belief.Wear, null, [], null);
            }

            var forecasts = times.Where(time => time > unit.End).Select(time => (Time: time, Band: belief.Forecast(time - unit.End)));
            return new UnitReport(
                unit.End,
                belief.Wear,
                belief.Process.PaceSpread > 0 ? belief.Pace : null,
                [.. forecasts.Select(forecast => new ForecastReport(forecast.Time, forecast.Band.P10, forecast.Band.P50, forecast.Band.P90))],
                levels.Limit is null ? null : belief.RemainingLife());
        }
    }

    internal sealed record ForecastReport(double Time, double P10, double P50, double P90);
}
