using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Core.Estimation.Repairs;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>What <c>fit life</c> and <c>fit repairs</c> print. A figure that the data do not determine is left out.</summary>
internal sealed class HazardReport(string model, HazardEstimate estimate, HistorySource source)
{
    public string Model => estimate.Fit is null ? "none" : model;

    public string Reason => estimate.Reason;

    public double? Shape => estimate.Fit?.Hazard.Shape;

    public bool? ShapeFixed => estimate.Fit?.IsShapeFixed == true ? true : null;

    public Interval? ShapeInterval => estimate.ShapeInterval;

    public double? Scale => estimate.Fit is { } fit && fit.Reaches(fit.Hazard.Scale) ? fit.Hazard.Scale : null;

    public Interval? ScaleInterval => estimate.ScaleInterval;

    public double? ScaleAtLeast => estimate.AtLeast?.Scale;

    public double? LogLikelihood => estimate.Fit?.LogLikelihood;

    public double? B10Life => B10?.Life;

    public Interval? B10LifeInterval => B10?.Interval;

    public IReadOnlyList<BLife>? BLives { get; init; }

    public IReadOnlyList<ReliabilityAt>? Reliability { get; init; }

    public double? MeanLife { get; init; }

    public double? MeanLifeAtLeast => estimate.MeanLifeAtLeast;

    public PmEffectiveness? PmEffectiveness { get; init; }

    public required double Units { get; init; }

    public double Failures => estimate.Failures;

    public double? Suspensions { get; init; }

    public double RunningTime => estimate.Exposure;

    public string Columns => source.Columns;

    public string? TimeUnit => source.TimeUnit;

    public IReadOnlyList<string> Account => source.Account;

    public AgeBandTest? GoodnessOfFit => estimate.GoodnessOfFit;

    /// <summary>The fit of each failure mode, with the other failures as suspensions.</summary>
    public IReadOnlyDictionary<string, HazardReport>? Modes { get; init; }

    /// <summary>By the policy that takes them, keys of a machine's configuration.</summary>
    public IReadOnlyDictionary<string, JsonObject>? Configuration { get; init; }

    public IReadOnlyList<Warning> Warnings => [.. source.Warnings, .. estimate.Warnings];

    private BLife? B10 => BLives?.FirstOrDefault(life => life.Percent == 10);
}
