using System.ComponentModel;
using DigitalTwin.Core.Policies.Ageing;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Policies.WearCycle;

/// <summary>A machine with a wear sensor that makes several products in turn.</summary>
internal sealed record WearCycleOptions : MachineOptions, ICheckedOptions
{
    /// <summary>The estimator has room for a few more, which the texts of working conditions need.</summary>
    private const int MostProducts = 24;

    /// <summary>Where no time bounds the cycle from below, this share of the longest does.</summary>
    private const double ShortestShare = 1e-4;

    [Description("The products, in the order in which they are made.")]
    public required IReadOnlyList<WearProductOptions> Products { get; init; }

    [Positive]
    [Description("The longest time allowed for one round of all products.")]
    public required double MaxCycle { get; init; }

    [Description("The wear signal, and what is known of it beforehand for a product whose WearFactor is 1.")]
    public required WearOptions Wear { get; init; }

    [Description("Wear is read after each lot.")]
    public InspectionOptions Inspection { get; init; } = new();

    [Description("The two ways in which a life ends.")]
    public required WearMaintenanceOptions Maintenance { get; init; }

    [Description("What running past the failure level costs.")]
    public WornQualityOptions Quality { get; init; } = new();

    [Description("Today's practice, which savings are measured against.")]
    public CyclePractice? Current { get; init; }

    [Positive]
    [Description("How far ahead cost is forecast. By default 30 days, or longer where lives are long.")]
    public double? ForecastHorizon { get; init; }

    internal override string? CrewName => Maintenance.Crew;

    internal override double LongestJob => Maintenance.Preventive.Duration;

    public NameList Names => new(Products.Select(product => product.Name), "product");

    /// <summary>The share of the time for which the machine runs.</summary>
    public double Load => Products.Sum(product => product.Load);

    /// <summary>Over running time.</summary>
    public double MeanWearFactor => Products.Sum(product => product.Load * product.WearFactor) / Load;

    /// <summary>It must hold every run, every set-up and the longest stop.</summary>
    public double ShortestCycle => Math.Max(ShortestShare * MaxCycle, StandingTime / (1 - Load));

    /// <summary>
    /// The common cycle of the economic lot scheduling problem, which takes no account of wear (Hanssmann, "Operations Research in Production and Inventory
    /// Control").
    /// </summary>
    public double ClassicalCycle => Products.Sum(product => product.HoldingRate) is > 0 and var holding
        ? Math.Clamp(Math.Sqrt(Products.Sum(product => product.SetupCost + Inspection.Cost) / holding), Math.Min(ShortestCycle, MaxCycle), MaxCycle)
        : MaxCycle;

    private double StandingTime => Products.Sum(product => product.SetupDuration) + Math.Max(Maintenance.Preventive.Duration, Maintenance.Corrective.Duration);

    /// <summary>The machine as if it made this product alone, which prices a lot of it as the other wear policies would.</summary>
    public WearMachineOptions Making(WearProductOptions product) => new()
    {
        Policy = Policy,
        TimeUnit = TimeUnit,
        PriorStrength = PriorStrength,
        Site = Site,
        Production = new LotOptions
        {
            Rate = product.Rate,
            Demand = product.Demand,
            SetupCost = product.SetupCost,
            HoldingCost = product.HoldingCost,
            MinLot = product.Demand * ShortestShare * MaxCycle,
            MaxLot = product.Demand * MaxCycle,
        },
        Wear = Wear with { ShapeRate = Wear.ShapeRate * product.WearFactor },
        Inspection = Inspection,
        Maintenance = Maintenance,
        Quality = Quality with { DefectCost = product.DefectCost ?? Quality.DefectCost },
        ForecastHorizon = ForecastHorizon,
    };

    internal override string? WearUnit => Wear.Unit;

    public IEnumerable<SettingsError> Check()
    {
        var levels = new Estimation.Wear.WearPrior(Wear.FailureLevel, Wear.NewLevel, null, null);
        var today = Current?.Products.Select(product => product.PmThreshold).Concat(Current.PmThreshold is { } all ? [all] : []) ?? [];
        var unknown = Current?.Products.Select(product => Names.Objection(product.Name)).OfType<string>().FirstOrDefault();
        (bool IsBroken, string Key, string Message)[] rules =
        [
            (Load >= 1, nameof(Products), $"need the machine for {(100 * Load).Show()}% of the time, which is the sum of each Demand over its Rate. "
                + "That must be under 100%, so lower a Demand or move a product to another machine."),
            (Load < 1 && ShortestCycle > MaxCycle * (1 + Rounding.Slack), nameof(MaxCycle),
                $"a cycle of {TimeUnit.Show(MaxCycle)} leaves {TimeUnit.Show(MaxCycle * (1 - Load))} between its runs, and the set-ups and the longest stop "
                + $"need {TimeUnit.Show(StandingTime)}. Raise it to at least {ShortestCycle.Show(4)}, or shorten those."),
            (Inspection.MaxLotsBetween > 1, "Inspection:MaxLotsBetween", "must be 1, since this policy reads the wear after every lot."),
            ((Inspection.Interval ?? Inspection.MaxInterval) is not null, "Inspection:Interval", "is for a machine that makes no lots."),
            (Maintenance.MaxFailureProbability is not null, "Maintenance:MaxFailureProbability",
                "is not offered under this policy. Raise Corrective:Cost instead."),
            (unknown is not null, "Current:Products", unknown ?? ""),
            (Current is not null && Products.Any(product => Current.ThresholdBefore(product.Name) is null), "Current:PmThreshold",
                "is required, unless Current:Products gives one for every product."),
            (today.Select(levels.ProgressAt).Any(progress => progress < 0 || progress > Wear.Limit), "Current:PmThreshold",
                $"must lie between Wear:NewLevel ({Wear.NewLevel.Show()}) and Wear:FailureLevel ({Wear.FailureLevel.Show()})."),
        ];
        return Names.Check(nameof(Products), MostProducts).Concat(SettingsError.Broken(rules));
    }
}

internal sealed record WearProductOptions
{
    [Description("As the production messages name it.")]
    public required string Name { get; init; }

    [Positive]
    [Description("Items made per unit of running time.")]
    public required double Rate { get; init; }

    [Positive]
    [Description("Items taken per time unit, around the clock.")]
    public required double Demand { get; init; }

    [NonNegative]
    [Description("The cost of changing over to it.")]
    public double SetupCost { get; init; }

    [NonNegative]
    [Description("How long that takes.")]
    public double SetupDuration { get; init; }

    [NonNegative]
    [Description("The cost of holding one item for one time unit.")]
    public required double HoldingCost { get; init; }

    [Bounds(1e-3, 1e3)]
    [Description("How many times as fast as Wear says it wears the machine. Live, it is a first guess.")]
    public double WearFactor { get; init; } = 1;

    [NonNegative]
    [Description("The cost of one defective item, in place of Quality:DefectCost.")]
    public double? DefectCost { get; init; }

    public double Load => Demand / Rate;

    /// <summary>Its stock costs this times the cycle time, per time unit.</summary>
    public double HoldingRate => HoldingCost * Demand * (1 - Load) / 2;
}

internal sealed record CyclePractice
{
    [Positive]
    [Description("The time for one round of all products today.")]
    public required double CycleTime { get; init; }

    [Bounds(-BoundsAttribute.Largest)]
    [Description("The reading at which a PM is done today. Give FailureLevel for run to failure.")]
    public double? PmThreshold { get; init; }

    [Description("The products that have a threshold of their own today.")]
    public IReadOnlyList<ProductPractice> Products { get; init; } = [];

    public double? ThresholdBefore(string product) =>
        Products.FirstOrDefault(each => NameList.Key(each.Name) == NameList.Key(product))?.PmThreshold ?? PmThreshold;
}

internal sealed record ProductPractice
{
    [Description("One of the machine's products.")]
    public required string Name { get; init; }

    [Bounds(-BoundsAttribute.Largest)]
    [Description("The reading from which a PM is done before it.")]
    public required double PmThreshold { get; init; }
}
