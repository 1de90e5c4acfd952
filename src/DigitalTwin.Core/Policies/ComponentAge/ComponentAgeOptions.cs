using System.ComponentModel;
using DigitalTwin.Core.Policies.Ageing;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Policies.ComponentAge;

internal enum FrontRule
{
    ProfitLessCost,
    LowestCost,
    HighestProfit,
}

internal sealed record ComponentAgeOptions : MachineOptions, ICheckedOptions
{
    private const int MostComponents = 50;
    private const int MostAges = 5000;

    [Positive]
    [Chosen]
    [Description("The running time that cost and profit are for.")]
    public required double Horizon { get; init; }

    [Positive]
    [Chosen]
    [Description("Critical ages are multiples of this, and no interval between stops is shorter.")]
    public required double AgeStep { get; init; }

    [Positive]
    [Chosen]
    [Description("The highest critical age allowed.")]
    public required double MaxAge { get; init; }

    [Bounds(1, 1000)]
    [Description("The most intervals allowed between one replacement and the next.")]
    public int MaxIntervals { get; init; } = 200;

    [Description("Which point of the front is recommended.")]
    public FrontRule Choose { get; init; } = FrontRule.ProfitLessCost;

    [Positive]
    [Chosen]
    [Description("Only points that cost at most this over the horizon are recommended.")]
    public double? Budget { get; init; }

    [Description("The speed of the machine.")]
    public required SpeedOptions Production { get; init; }

    [Description("The bad items that a component out of control makes.")]
    public ShiftQualityOptions Quality { get; init; } = new();

    [Description("Labour, lost production and the margin on an item.")]
    public required CostOptions Costs { get; init; }

    [Description("The components, any of which stops the machine.")]
    public required IReadOnlyList<ComponentOptions> Components { get; init; }

    [Description("Who does the PMs and replacements.")]
    public MaintenanceOptions Maintenance { get; init; } = new();

    [Description("Today's practice, which savings are measured against.")]
    public AgePractice? Current { get; init; }

    internal override string? CrewName => Maintenance.Crew;

    internal override double LongestJob => Components.Max(component => Math.Max(component.PmDuration, component.ReplacementDuration));

    public int AgeCount => (int)Math.Min(int.MaxValue, MaxAge / AgeStep + Rounding.Slack);

    public NameList ComponentNames() => new(Components.Select(component => component.Name), "component");

    public ComponentPractice? PracticeFor(ComponentOptions component) =>
        Current?.Components.FirstOrDefault(each => NameList.Key(each.Name) == NameList.Key(component.Name));

    public IEnumerable<SettingsError> Check() =>
        [.. ComponentNames().Check(nameof(Components), MostComponents), .. CheckAges(), .. CheckCurrent()];

    private IEnumerable<SettingsError> CheckAges()
    {
        if (AgeCount < 1)
        {
            yield return new(nameof(MaxAge), $"must be at least AgeStep ({AgeStep.Show()}), but is {MaxAge.Show()}.");
        }
        else if (AgeCount > MostAges)
        {
            yield return new(
                nameof(AgeStep),
                $"must be at least {(MaxAge / MostAges).Show()}, so that there are at most {MostAges} critical ages up to MaxAge.");
        }
    }

    private IEnumerable<SettingsError> CheckCurrent()
    {
        if (Current is null)
        {
            return [];
        }

        var listed = new NameList(Current.Components.Select(each => each.Name), "component");
        List<SettingsError> unknown =
        [
            .. Current.Components.Index().Where(each => ComponentNames().IndexOf(each.Item.Name) is null)
                .Select(each => new SettingsError($"Current:Components:{each.Index}:Name", ComponentNames().Objection(each.Item.Name)!)),
        ];
        var missing = Components.Where(component => PracticeFor(component) is null)
            .Select(component => new SettingsError("Current:Components", $"has no entry for {Spelling.Quote(component.Name)}."));
        return [.. listed.Check("Current:Components", MostComponents), .. unknown.Count > 0 ? unknown : missing];
    }
}

internal sealed record SpeedOptions
{
    [Positive]
    [Description("Items made per unit of running time when every component is new.")]
    public required double Rate { get; init; }
}

internal sealed record ShiftQualityOptions
{
    [NonNegative]
    [Description("The cost of one bad item.")]
    public double DefectCost { get; init; }

    [Share]
    [Description("The share of bad items from a component's first failure until its next PM or replacement.")]
    public double DefectRateShifted { get; init; }
}

internal sealed record CostOptions
{
    [NonNegative]
    [Description("The cost of monitoring, per time unit.")]
    public double Monitoring { get; init; }

    [NonNegative]
    [Description("The cost of a PM per time unit of its duration.")]
    public required double PmLabour { get; init; }

    [NonNegative]
    [Description("The cost of a repair per time unit of its duration.")]
    public required double RepairLabour { get; init; }

    [NonNegative]
    [Description("The cost of one time unit of production lost to stops or slowness.")]
    public double LostProduction { get; init; }

    [NonNegative]
    [Description("The profit on one good item. Without it, the front is the one cheapest plan.")]
    public double Margin { get; init; }
}

internal sealed record AgePractice
{
    [Description("An entry for every component.")]
    public required IReadOnlyList<ComponentPractice> Components { get; init; }
}

internal sealed record ComponentPractice : ICheckedOptions
{
    [Description("The component.")]
    public required string Name { get; init; }

    [Positive]
    [Description("The effective age at which it has a PM or is replaced.")]
    public double? CriticalAge { get; init; }

    [Positive]
    [Description("In place of CriticalAge, where its stops come at a fixed interval: the running time between them.")]
    public double? PmInterval { get; init; }

    [Bounds(1, 1000)]
    [Description("The intervals in its life. The last ends in replacement, so 1 means no PM.")]
    public required int Intervals { get; init; }

    public IEnumerable<SettingsError> Check() => SettingsError.Broken(
    [
        (CriticalAge is null && PmInterval is null, nameof(CriticalAge), "is required, or else PmInterval for stops at a fixed interval."),
        (CriticalAge is not null && PmInterval is not null, nameof(PmInterval), "cannot be given with CriticalAge: stops go by one or the other."),
    ]);
}
