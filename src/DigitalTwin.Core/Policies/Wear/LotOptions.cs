using System.ComponentModel;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Policies.Wear;

internal sealed record LotOptions : ICheckedOptions
{
    [Positive]
    [Description("Items made per unit of running time.")]
    public required double Rate { get; init; }

    [Positive]
    [Description("Items taken per time unit, around the clock.")]
    public required double Demand { get; init; }

    [NonNegative]
    [Description("The cost of starting a lot.")]
    public double SetupCost { get; init; }

    [NonNegative]
    [Description("The cost of holding one item for one time unit.")]
    public required double HoldingCost { get; init; }

    [NonNegative]
    [Description("The cost per item of demand missed during a stop. Without it, every stop must fit in the idle time.")]
    public double? ShortageCost { get; init; }

    [Positive]
    [Description("The smallest lot allowed.")]
    public double MinLot { get; init; } = 1;

    [Positive]
    [Description("The largest lot allowed.")]
    public required double MaxLot { get; init; }

    [Positive]
    [Description("Lots are multiples of this, such as 1 for whole items or a pallet's load.")]
    public double? LotStep { get; init; }

    public bool MakesLots { get; private init; } = true;

    /// <summary>
    /// A machine that makes no lots is one whose item is a unit of running time, taken as it is made. A lot is then the time between two inspections.
    /// </summary>
    public static LotOptions None(double shortest, double longest) =>
        new() { Rate = 1, Demand = 1, HoldingCost = 0, MinLot = shortest, MaxLot = longest, MakesLots = false };

    /// <summary>The time from the end of a lot's run until its stock is gone.</summary>
    public double IdleTime(double lotSize) => lotSize / Demand - lotSize / Rate;

    public IEnumerable<SettingsError> Check()
    {
        if (Rate <= Demand)
        {
            yield return new(nameof(Rate), $"must be above Demand ({Demand.Show()}), but is {Rate.Show()}: the machine could never build stock for a stop.");
        }

        if (MaxLot < MinLot)
        {
            yield return new(nameof(MaxLot), $"must be at least MinLot ({MinLot.Show()}), but is {MaxLot.Show()}.");
        }
        else if (LotRange.Between(MinLot, MaxLot, LotStep).IsEmpty)
        {
            yield return new(nameof(LotStep), $"has no multiple between MinLot ({MinLot.Show()}) and MaxLot ({MaxLot.Show()}).");
        }
    }
}

/// <summary>The lot sizes that may be chosen. With a step, both ends are multiples of it.</summary>
internal readonly record struct LotRange(double Smallest, double Largest, double? Step)
{
    /// <summary>Keeps a bound that is a multiple in decimal, such as 0.3 of 0.1, from being lost to rounding.</summary>
    private const double Slack = Rounding.Slack;

    /// <summary>A decimal has 28 places, so a much finer step would lose digits in it.</summary>
    private const double FinestDecimalStep = 1e-9;

    public bool IsEmpty => Smallest > Largest;

    public static LotRange Between(double smallest, double largest, double? step) => step is { } size
        ? new(Multiple(Math.Max(1, Math.Ceiling(smallest / size - Slack)), size), Multiple(Math.Floor(largest / size + Slack), size), step)
        : new(smallest > largest * (1 + Slack) ? smallest : Math.Min(smallest, largest), largest, null);

    /// <summary>The allowed lots next to a size: one, or one on each side.</summary>
    public double[] Around(double lotSize)
    {
        var inside = Math.Clamp(lotSize, Smallest, Largest);
        if (Step is not { } step)
        {
            return [inside];
        }

        var (below, above) = (Math.Floor(inside / step + Slack), Math.Ceiling(inside / step - Slack));
        return below >= above ? [Multiple(below, step)] : [Multiple(below, step), Multiple(above, step)];
    }

    /// <summary>Through decimal, so that three steps of 0.1 are published as 0.3.</summary>
    private static double Multiple(double count, double step) => step < FinestDecimalStep ? count * step : (double)(decimal)(count * step);
}
