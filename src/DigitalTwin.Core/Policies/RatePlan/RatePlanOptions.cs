using System.ComponentModel;
using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Core.Policies.Ageing;
using DigitalTwin.Core.Settings;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Core.Policies.RatePlan;

internal sealed record RatePlanOptions : MachineOptions, ICheckedOptions
{
    public const int MostPeriods = 2000;

    [Positive]
    [Chosen]
    [Description("The length of one planning period.")]
    public double Period { get; init; } = 1;

    [Description("What is wanted in each period, and how surely it must be met.")]
    public required DemandOptions Demand { get; init; }

    [Description("What the machine can make in a period, and what output and stock cost.")]
    public required OutputOptions Production { get; init; }

    [Description("The Weibull hazard at full output.")]
    public FailureOptions Failures { get; init; } = new();

    [NonNegative]
    [Description("The time since the last PM when the worker first hears of the machine. Leave it out if it is unknown.")]
    public double? StartAge { get; init; }

    [Description("What a PM and a failure cost. Only the schedule uses their durations.")]
    public required RepairOptions Maintenance { get; init; }

    [Description("Today's practice, which savings are measured against.")]
    public RatePractice? Current { get; init; }

    internal override bool PlansByClock => true;

    internal override string? CrewName => Maintenance.Crew;

    internal override double LongestJob => Maintenance.Preventive.Duration;

    public IEnumerable<SettingsError> Check()
    {
        if (Demand.Mean.Count > MostPeriods)
        {
            yield return new("Demand:Mean", $"can have at most {MostPeriods} periods, but has {Demand.Mean.Count}.");
        }

        foreach (var (key, figure, list) in new[] { ("Current:Rates", "output", Current?.Rates), ("Demand:StdDev", "figure", Demand.StdDev) })
        {
            if (list is { Count: > 1 } && list.Count != Demand.Mean.Count)
            {
                yield return new(key, $"needs one {figure} for each of the {Demand.Mean.Count} periods of Demand:Mean, or one for all, but has {list.Count}.");
            }
        }
    }
}

internal sealed record DemandOptions
{
    private readonly double? _spread;

    [NonNegative]
    [Description("The expected demand of each period, the first one first. The list repeats after its end.")]
    public required IReadOnlyList<double> Mean { get; init; }

    [NonNegative]
    [Description("The standard deviation of each period's demand, or one for all. Leave it out to have it learned.")]
    public IReadOnlyList<double>? StdDev { get; init => (field, _spread) = (value, value is [var one] ? one : value?.RootMeanSquare()); }

    [Bounds(0, 1, ExcludeMinimum = true, ExcludeMaximum = true)]
    [Description("The chance, in each period, that stock covers the demand.")]
    public double ServiceLevel { get; init; } = 0.95;

    /// <param name="period">From 0.</param>
    public double MeanOf(long period) => Mean[(int)(period % Mean.Count)];

    /// <summary>The standard deviation of a usual period: the root of the mean variance.</summary>
    public double? Spread() => _spread;

    /// <summary>A period's standard deviation over that. What is learned scales all periods alike.</summary>
    public double RelativeSpread(long period) => _spread is > 0 and var usual ? StdDev![(int)(period % StdDev.Count)] / usual : 1;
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
