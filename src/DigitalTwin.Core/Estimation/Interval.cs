namespace DigitalTwin.Core.Estimation;

/// <summary>The 95% interval of an estimate.</summary>
internal sealed record Interval(double Lower, double Upper)
{
    /// <summary>The standard deviations on each side of a normal estimate that the interval spans.</summary>
    public const double NormalQuantile = 1.959963984540054;

    /// <summary>For a positive estimate whose logarithm is normal.</summary>
    public static Interval Around(double value, double logVariance)
    {
        var factor = Math.Exp(NormalQuantile * Math.Sqrt(logVariance));
        return new Interval(value / factor, value * factor);
    }
}
