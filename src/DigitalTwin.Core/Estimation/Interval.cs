namespace DigitalTwin.Core.Estimation;

/// <summary>The 95% interval of an estimate.</summary>
internal sealed record Interval(double Lower, double Upper)
{
    /// <summary>The standard deviations on each side of a normal estimate that the interval spans.</summary>
    public const double NormalQuantile = 1.959963984540054;
}
