using System.ComponentModel;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Policies.Wear;

/// <summary>A machine with a wear sensor that makes one product in lots, or none. Both wear policies read these keys.</summary>
internal record WearMachineOptions : MachineOptions, ICheckedOptions
{
    /// <summary>A chosen interval is at least this share of the configured one.</summary>
    private const double ShortestInterval = 0.01;

    private readonly LotOptions? _production;

    [Description("Output, demand and the costs of a lot. Leave it out, and give Inspection:Interval, for a wear-threshold machine that makes no lots.")]
    public LotOptions Production
    {
        get => _production ?? (Inspection.Interval ?? 1) switch
        {
            var interval when Inspection.MaxInterval is { } longest => LotOptions.None(ShortestInterval * interval, longest),
            var interval => LotOptions.None(interval, interval),
        };
        init => _production = value;
    }

    [Description("The wear signal, and what is known of it beforehand.")]
    public required WearOptions Wear { get; init; }

    [Description("When wear is judged, and what that costs.")]
    public InspectionOptions Inspection { get; init; } = new();

    [Description("The two ways in which a life ends.")]
    public required WearMaintenanceOptions Maintenance { get; init; }

    [Description("What running past the failure level costs.")]
    public WornQualityOptions Quality { get; init; } = new();

    [Description("Today's practice, which savings are measured against.")]
    public ThresholdPractice? Current
    {
        get => field is not null && Inspection.Interval is { } interval ? field with { LotSize = field.InspectionInterval ?? interval } : field;
        init;
    }

    [Positive]
    [Description("How far ahead cost is forecast. By default 30 days, or longer where lives are long.")]
    public double? ForecastHorizon { get; init; }

    internal override string? CrewName => Maintenance.Crew;

    internal override double LongestJob => Maintenance.Preventive.Duration;

    public WearPrior Prior => new(Wear.FailureLevel, Wear.NewLevel, Wear.ShapeRate, Wear.Scale, PriorStrength);

    public virtual double LongestStop => Math.Max(Maintenance.Preventive.Duration, Maintenance.Corrective.Duration);

    /// <summary>The lots allowed. Without a shortage cost, each must leave idle time for the longest stop (Darendeliler et al., Eq. 14).</summary>
    public LotRange Lots => LotRange.Between(
        Math.Max(Production.MinLot, Production is { ShortageCost: null, MakesLots: true } ? LongestStop / Production.IdleTime(1) : 0),
        Production.MaxLot,
        Production.LotStep);

    protected virtual bool NeedsLots => true;

    /// <summary>The economic production quantity with an inspection after each lot, which takes no account of wear.</summary>
    public double ClassicalLot() => Inspection.Interval ?? Lots.Around(Production.HoldingCost > 0
        ? Math.Sqrt(2 * (Production.SetupCost + Inspection.Cost) / (Production.HoldingCost * Production.IdleTime(1)))
        : Production.MaxLot)[0];

    /// <summary>The reading at a progress, and exactly the failure level at the limit.</summary>
    public double ReadingAt(double progress) => progress >= Wear.Limit ? Wear.FailureLevel : Prior.ReadingAt(progress);

    internal override string? WearUnit => Wear.Unit;

    public IEnumerable<SettingsError> Check()
    {
        var (makesLots, hasInterval) = (Production.MakesLots, Inspection.Interval is not null);
        (bool IsBroken, string Key, string Message)[] rules =
        [
            (!makesLots && (NeedsLots || !hasInterval), nameof(Production),
                "is required, with Rate, Demand, HoldingCost and MaxLot. "
                    + "A machine that makes no lots takes the policy wear-threshold and an Inspection:Interval."),
            (makesLots && hasInterval, "Inspection:Interval", "is for a machine that makes no lots. Remove either it or Production."),
            (!makesLots && (Quality.DefectCost > 0 || Quality.DefectRateWorn > 0), nameof(Quality),
                "has no items to price on this machine. Give what running past the failure level costs as WornRunningCost."),
            (makesLots && Current is { LotSize: 0 }, "Current:LotSize", "is required. Items per lot today."),
            (makesLots && Current?.InspectionInterval is not null, "Current:InspectionInterval", "is for a machine that makes no lots."),
            (!makesLots && Current?.LotsPerInspection > 1, "Current:LotsPerInspection", "cannot be used with Inspection:Interval."),
        ];
        foreach (var error in SettingsError.Broken(rules))
        {
            yield return error;
        }

        if (Lots.IsEmpty)
        {
            yield return new("Production:MaxLot", $"a lot of {Production.MaxLot.Show()} leaves {TimeUnit.Show(Production.IdleTime(Production.MaxLot))} idle, "
                + $"and a stop of {TimeUnit.Show(LongestStop)} needs a lot of {Lots.Smallest.Show(4)}. "
                + "Raise MaxLot, or set ShortageCost to let stops run over.");
        }

        if (Current is not null && Prior.ProgressAt(Current.PmThreshold) is var progress && (progress <= 0 || progress > Wear.Limit))
        {
            yield return new(
                "Current:PmThreshold", $"must lie between Wear:NewLevel ({Wear.NewLevel.Show()}) and Wear:FailureLevel ({Wear.FailureLevel.Show()}).");
        }
    }
}

internal sealed record WearOptions : ICheckedOptions
{
    /// <summary>Any message may have these.</summary>
    private static readonly string[] MessageFields = ["time", "timestamp", "id", "operatingHours"];

    [Bounds(-BoundsAttribute.Largest)]
    [Description("The reading at which the machine counts as failed.")]
    public required double FailureLevel { get; init; }

    [Bounds(-BoundsAttribute.Largest)]
    [Description("The reading of a new machine. Set it above FailureLevel for a falling signal.")]
    public double NewLevel { get; init; }

    [Description("The unit of the readings, such as mm. It is shown wherever a person reads wear.")]
    public string? Unit { get; init; }

    [Positive]
    [Description("The gamma shape per unit of running time. Leave it and Scale out to learn both from the readings.")]
    public double? ShapeRate { get; init; }

    [Positive]
    [Description("The gamma scale, in the unit of the readings. ShapeRate times Scale is the mean wear rate.")]
    public double? Scale { get; init; }

    [Bounds(-BoundsAttribute.Largest)]
    [Description("A lower reading is a fault of the sensor, or the machine being off, and not wear.")]
    public double? ValidMin { get; init; }

    [Bounds(-BoundsAttribute.Largest)]
    [Description("A higher reading is a fault of the sensor, and not wear.")]
    public double? ValidMax { get; init; }

    [Description("The working conditions that may change the pace of wear, such as speed or material. The product counts without being listed.")]
    public IReadOnlyList<string> Conditions { get; init; } = [];

    /// <summary>The wear from new to failed.</summary>
    public double Limit => Math.Abs(FailureLevel - NewLevel);

    public IEnumerable<SettingsError> Check()
    {
        foreach (var error in UnitLabels.Check(nameof(Unit), Unit))
        {
            yield return error;
        }

        if (Limit == 0)
        {
            yield return new(nameof(FailureLevel), $"must differ from NewLevel, which is {NewLevel.Show()}.");
        }

        // A range that ends at the failure level would hide every failure.
        var (lowest, highest) = (Math.Min(NewLevel, FailureLevel), Math.Max(NewLevel, FailureLevel));
        var levels = $"since readings from NewLevel ({NewLevel.Show()}) to beyond FailureLevel ({FailureLevel.Show()}) are wear.";
        if (ValidMin > lowest || (ValidMin == FailureLevel && FailureLevel == lowest))
        {
            yield return new(nameof(ValidMin), $"is too high, {levels}");
        }

        if (ValidMax < highest || (ValidMax == FailureLevel && FailureLevel == highest))
        {
            yield return new(nameof(ValidMax), $"is too low, {levels}");
        }

        if (Conditions.FirstOrDefault(name => string.IsNullOrWhiteSpace(name) || MessageFields.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } taken)
        {
            yield return new(nameof(Conditions), $"cannot have {Spelling.Quote(taken)}: a name must not be empty or one of {Listing.Of(MessageFields)}.");
        }

        if (Conditions.Count > ConditionLog.MostConditions)
        {
            yield return new(nameof(Conditions), $"can have {ConditionLog.MostConditions} names, but has {Conditions.Count}. No history tells more apart.");
        }

        if (ShapeRate is null != Scale is null)
        {
            var missing = ShapeRate is null ? nameof(ShapeRate) : nameof(Scale);
            yield return new(missing, "is missing. Give both ShapeRate and Scale, or neither to learn them from the readings.");
        }
    }
}

internal sealed record WearMaintenanceOptions : MaintenanceOptions
{
    [Description("Maintenance before the failure level is reached.")]
    public required StopOptions Preventive { get; init; }

    [Description("Maintenance after the failure level is passed.")]
    public required StopOptions Corrective { get; init; }

    [Bounds(0, 1, ExcludeMinimum = true)]
    [Description("The highest allowed probability that a life ends in corrective maintenance.")]
    public double? MaxFailureProbability { get; init; }
}

internal sealed record WornQualityOptions
{
    [NonNegative]
    [Description("The cost of one defective item.")]
    public double DefectCost { get; init; }

    [Share]
    [Description("The defective share of items made past the failure level.")]
    public double DefectRateWorn { get; init; }

    [NonNegative]
    [Description("Further cost per unit of running time past the failure level.")]
    public double WornRunningCost { get; init; }
}

internal sealed record ThresholdPractice
{
    [Positive]
    [Description("Items per lot today. It is required on a machine that makes lots.")]
    public double LotSize { get; init; }

    [Positive]
    [Description("On a machine that makes no lots: today's running time between inspections, if it is not Inspection:Interval.")]
    public double? InspectionInterval { get; init; }

    [Bounds(-BoundsAttribute.Largest)]
    [Description("The reading at which a PM is done today. Give FailureLevel for run to failure.")]
    public required double PmThreshold { get; init; }

    [Bounds(1, 1e6)]
    [Description("Lots between inspections today.")]
    public int LotsPerInspection { get; init; } = 1;
}
