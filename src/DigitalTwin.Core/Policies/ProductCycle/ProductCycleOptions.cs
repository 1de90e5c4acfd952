using System.ComponentModel;
using DigitalTwin.Core.Policies.Ageing;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Policies.ProductCycle;

internal sealed record ProductCycleOptions : MachineOptions, ICheckedOptions
{
    private const int MostProducts = 100;

    [Positive]
    [Description("The length of time that the demand is for.")]
    public required double Horizon { get; init; }

    [Description("The products, in the order in which they run.")]
    public required IReadOnlyList<ProductOptions> Products { get; init; }

    [Description("The changeover before each lot.")]
    public required StopOptions Setup { get; init; }

    [NonNegative]
    [Description("The cost per item of demand that is not met.")]
    public required double ShortageCost { get; init; }

    [Bounds(1, 100_000)]
    [Description("The most cycles allowed in the horizon.")]
    public int MaxCycles { get; init; } = 10_000;

    [Description("The hidden defects that a PM finds and that otherwise become failures.")]
    public DefectOptions Defects { get; init; } = new();

    [NonNegative]
    [Description("The running time since the last PM when the worker first hears of the machine. Leave it out if it is unknown.")]
    public double? StartAge { get; init; }

    [Description("What a PM and a failure cost.")]
    public required RepairOptions Maintenance { get; init; }

    [Description("The items that a failure spoils.")]
    public ScrapOptions Quality { get; init; } = new();

    [Description("Today's practice, which savings are measured against.")]
    public CyclePractice? Current { get; init; }

    internal override string? CrewName => Maintenance.Crew;

    internal override double LongestJob => Maintenance.Preventive.Duration;

    public NameList ProductNames() => new(Products.Select(product => product.Name), "product");

    /// <summary>The time in one cycle that set-ups and PMs leave for the products' slots.</summary>
    public double SlotTime(int cycles, int pms) => Horizon / cycles - Products.Count * Setup.Duration - pms * Maintenance.Preventive.Duration;

    /// <summary>For each product, whether today's practice has a PM after it.</summary>
    public bool[]? CurrentPms() =>
        Current is null ? null : [.. Products.Select(product => Current.PmAfter.Any(name => NameList.Key(name) == NameList.Key(product.Name)))];

    public IEnumerable<SettingsError> Check() => [.. ProductNames().Check(nameof(Products), MostProducts), .. CheckRoom(), .. CheckCurrent()];

    private IEnumerable<SettingsError> CheckRoom()
    {
        foreach (var (index, product) in Products.Index().Where(each => each.Item.Rate < each.Item.TotalDemand / Horizon))
        {
            var demand = $"{(product.TotalDemand / Horizon).Show()} per {TimeUnit.Spelling()}";
            yield return new($"Products:{index}:Rate", $"is {product.Rate.Show()}, below the product's demand of {demand}: "
                + "demand is above capacity even if the machine makes nothing else.");
        }

        if (SlotTime(1, 1) <= 0)
        {
            var stopped = TimeUnit.Show(Horizon - SlotTime(1, 1));
            yield return new("Setup:Duration", $"leaves no room for production: one set-up for each product and one PM take {stopped}, "
                + $"and Horizon is {Horizon.Show()}.");
        }
    }

    private IEnumerable<SettingsError> CheckCurrent()
    {
        if (Current is null)
        {
            yield break;
        }

        foreach (var (index, name) in Current.PmAfter.Index())
        {
            if (ProductNames().Objection(name) is { } objection)
            {
                yield return new($"Current:PmAfter:{index}", objection);
            }
        }

        if (SlotTime(Current.Cycles, CurrentPms()!.Count(isPm => isPm)) <= 0)
        {
            yield return new(
                "Current:Cycles",
                $"leaves no room for production: the set-ups and PMs take all of a cycle of {TimeUnit.Show(Horizon / Current.Cycles)}.");
        }
    }
}

internal sealed record ProductOptions
{
    [Description("The name that production messages use.")]
    public required string Name { get; init; }

    [Positive]
    [Description("Items wanted over the horizon.")]
    public required double TotalDemand { get; init; }

    [Positive]
    [Description("Items made per unit of running time.")]
    public required double Rate { get; init; }

    [NonNegative]
    [Description("The cost of holding one item for one time unit.")]
    public required double HoldingCost { get; init; }

    [NonNegative]
    [Description("The cost per item that a slot makes beyond its cycle's demand, which only a busy machine does.")]
    public double SurplusCost { get; init; }
}

internal sealed record DefectOptions
{
    [NonNegative]
    [Description("Defects that arise per unit of running time. Leave it out to have it learned.")]
    public double? Rate { get; init; }

    [Bounds(0.1, 20)]
    [Description("The Weibull shape of the delay from a defect to its failure. It is not learned.")]
    public double DelayShape { get; init; } = 1;

    [Positive]
    [Description("The Weibull scale of that delay, in running time. Leave it out to have it learned.")]
    public double? DelayScale { get; init; }

    [NonNegative]
    [Description("The cost of putting right one defect that a PM finds.")]
    public double RepairCost { get; init; }
}

internal sealed record ScrapOptions
{
    [NonNegative]
    [Description("The cost of one spoilt item.")]
    public double DefectCost { get; init; }

    [NonNegative]
    [Description("The items that one failure spoils.")]
    public double ScrapPerFailure { get; init; }
}

internal sealed record CyclePractice
{
    [Bounds(1, 100_000)]
    [Description("How many times each product runs in the horizon.")]
    public required int Cycles { get; init; }

    [Description("The products after which a PM is done.")]
    public required IReadOnlyList<string> PmAfter { get; init; }
}
