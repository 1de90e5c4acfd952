namespace DigitalTwin.Core.Settings;

/// <summary>The range of a numeric key, or of each number in a list.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal class BoundsAttribute(double minimum, double maximum = BoundsAttribute.Largest) : Attribute
{
    /// <summary>Beyond any plant's figures, and small enough that products of them stay finite.</summary>
    public const double Largest = 1e15;

    public double Minimum => minimum;

    public double Maximum => maximum;

    public bool ExcludeMinimum { get; set; }

    public bool ExcludeMaximum { get; set; }

    /// <summary>What the value must be, or null if it is.</summary>
    public string? Objection(double value) =>
        ExcludeMinimum && value <= minimum ? $"above {minimum.Show()}"
        : value < minimum ? $"at least {minimum.Show()}"
        : ExcludeMaximum && value >= maximum ? $"below {maximum.Show()}"
        : value > maximum ? $"at most {maximum.Show()}"
        : null;
}

[AttributeUsage(AttributeTargets.Property)]
internal sealed class PositiveAttribute : BoundsAttribute
{
    public PositiveAttribute()
        : base(0) => ExcludeMinimum = true;
}

[AttributeUsage(AttributeTargets.Property)]
internal sealed class NonNegativeAttribute() : BoundsAttribute(0);

/// <summary>A share or a probability, from 0 to 1.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ShareAttribute() : BoundsAttribute(0, 1);
