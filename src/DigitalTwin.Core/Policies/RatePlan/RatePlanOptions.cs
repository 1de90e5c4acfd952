using System.ComponentModel;
using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Core.Policies.Ageing;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Policies.RatePlan;

internal sealed record RatePlanOptions : MachineOptions, ICheckedOptions
{
    public const int MostPeriods = 2000;

    [Positive]
    [Description("The length of one planning period.")]
    public double Period { get; init; } = 1;

    [Description("What is wanted in each period, and how surely it must be met.")]
    public required DemandOptions Demand { get; init; }

    [Description("What the machine can make in a period, and what output and stock cost.")]
    public required OutputOptions Production { get; init; }

    [Description("The Weibull hazard at full output.")]
    public FailureOptions Failures { get; init; } = new();

    [Description("What a PM and a failure cost. This policy does not use their durations.")]
    public required RepairOptions Maintenance { get; init; }

    [Description("Today's practice, which savings are measured against.")]
    public RatePractice? Current { get; init; }

    public IEnumerable<SettingsError> Check()
    {
        if (Demand.Mean.Count > MostPeriods)
        {
            yield return new("Demand:Mean", $"can have at most {MostPeriods} periods, but has {Demand.Mean.Count}.");
        }

        if (Current?.Rates is { Count: > 1 } rates && rates.Count != Demand.Mean.Count)
        {
            yield return new(
                "Current:Rates",
                $"needs one output for each of the {Demand.Mean.Count} periods of Demand:Mean, or one for all, but has {rates.Count}.");
        }
    }
}

internal sealed record DemandOptions
{
    [NonNegative]
    [Description("The expected demand of each period, the first one first. The list repeats after its end.")]
    public required IReadOnlyList<double> Mean { get; init; }

    [NonNegative]
    [Description("The standard deviation of one period's demand. Leave it out to have it learned.")]
    public double? StdDev { get; init; }

    [Bounds(0, 1, ExcludeMinimum = true, ExcludeMaximum = true)]
    [Description("The chance, in each period, that stock covers the demand.")]
    public double ServiceLevel { get; init; } = 0.95;
}

internal sealed record OutputOptions : ICheckedOptions
{
    [NonNegative]
    [Description("The least output of one period.")]
    public double MinRate { get; init; }

    [Positive]
    [Description("The most output of one period.")]
    public required double MaxRate { get; init; }

    [Bounds(-BoundsAttribute.Largest)]
    [Description("The stock before the first period. A backlog is negative.")]
    public double Stock { get; init; }

    [NonNegative]
    [Description("A period costs this times the square of its output, which favours level production.")]
    public required double RateCost { get; init; }

    [NonNegative]
    [Description("A period costs this times the square of its stock or backlog.")]
    public required double StockCost { get; init; }

    public IEnumerable<SettingsError> Check() =>
        MaxRate < MinRate ? [new SettingsError(nameof(MaxRate), $"must be at least MinRate ({MinRate.Show()}), but is {MaxRate.Show()}.")] : [];
}

internal sealed record FailureOptions : ICheckedOptions
{
    [Bounds(0.1, 50)]
    [Description("The Weibull shape. Above 1, failures become more likely with age. Leave it and Scale out to have them learned.")]
    public double? Shape { get; init; }

    [Positive]
    [Description("The time at full output, from a PM, by which one failure is expected.")]
    public double? Scale { get; init; }

    public Weibull? Hazard() => (Shape, Scale) is ({ } shape, { } scale) ? new Weibull(shape, scale) : null;

    public IEnumerable<SettingsError> Check() => HazardWarnings.CheckPair(Shape, Scale);
}

internal sealed record RatePractice
{
    [NonNegative]
    [Description("The output of each period, or one output for all. Without it, each period makes its expected demand.")]
    public IReadOnlyList<double>? Rates { get; init; }

    [Bounds(1, 100_000)]
    [Description("The periods from one PM to the next. Without it, no PM is done.")]
    public int? PmPeriods { get; init; }
}
