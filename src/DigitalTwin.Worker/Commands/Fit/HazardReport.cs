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

    public Interval? ShapeInterval => estimate.ShapeInterval;

    public double? Scale => estimate.Fit?.Hazard.Scale;

    public Interval? ScaleInterval => estimate.ScaleInterval;

    public double? LogLikelihood => estimate.Fit?.LogLikelihood;

    public double? B10Life { get; init; }

    public Interval? B10LifeInterval { get; init; }

    public double? MeanLife { get; init; }

    public double? MeanLifeAtLeast => estimate.MeanLifeAtLeast;

    public PmEffectiveness? PmEffectiveness { get; init; }

    public required double Units { get; init; }

    public double Failures => estimate.Failures;

    public double RunningTime => estimate.Exposure;

    public string Columns => source.Columns;

    public string? TimeUnit => source.TimeUnit;

    public AgeBandTest? GoodnessOfFit => estimate.GoodnessOfFit;

    /// <summary>By the policy that takes them, keys of a machine's configuration.</summary>
    public IReadOnlyDictionary<string, JsonObject>? Configuration { get; init; }

    public IReadOnlyList<Warning> Warnings => [.. source.Warnings, .. estimate.Warnings];

    public void Print(Terminal terminal, bool asJson)
    {
        if (asJson)
        {
            terminal.Json(this);
            return;
        }

        terminal.Line(source.Describe());
        terminal.Line($"Units: {Units.Show()}. Failures: {Failures.Show()}. Running time: {RunningTime.Show()}.");
        terminal.Line();
        terminal.Line($"Model: {Model}. {Reason}");
        if (LogLikelihood is { } logLikelihood)
        {
            terminal.Table(["", "Estimate", "95% interval"], Rows());
            var verdict = GoodnessOfFit is { } test
                ? $"Goodness of fit over {test.Bands.Count} bands of age: {HazardEstimate.ShowChance(test.PValue)}."
                : "There are too few ages of failure to test the fit.";
            terminal.Line($"Log-likelihood: {logLikelihood.Show(6)}. {verdict}");
        }

        terminal.Warnings(Warnings);
        foreach (var (policy, keys) in Configuration ?? new Dictionary<string, JsonObject>())
        {
            terminal.Line();
            terminal.Line($"For a {policy} machine whose TimeUnit is {TimeUnit ?? "that of the file"}:");
            terminal.Line($"  {PastedKeys.Show(keys)}");
        }
    }

    private IEnumerable<string[]> Rows()
    {
        static string Range(Interval? interval) => interval is null ? "not bounded" : $"{interval.Lower.Show()} to {interval.Upper.Show()}";
        (string Name, double? Value, string Range)[] rows =
        [
            ("Shape", Shape, Range(ShapeInterval)),
            ("Scale", Scale, Range(ScaleInterval)),
            ("Age by which 10% fail", B10Life, Range(B10LifeInterval)),
            ("Mean life", MeanLife, ""),
            ("PM effectiveness in the history", PmEffectiveness?.Estimate, Range(PmEffectiveness?.Interval)),
        ];
        return rows.Where(row => row.Value is not null).Select(row => new[] { row.Name, row.Value!.Value.Show(4), row.Range });
    }
}
