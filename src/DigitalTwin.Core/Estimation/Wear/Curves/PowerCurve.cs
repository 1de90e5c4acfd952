namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>A power of age. Far beyond the data, in both age and wear, it goes on along its tangent, since a power is no evidence there.</summary>
internal sealed class PowerCurve : WearCurve
{
    private readonly double exponent;
    private readonly double reach;
    private readonly double wearAtReach;

    /// <param name="range">The most wear seen.</param>
    public PowerCurve(double span, double height, double exponent, double range)
        : base(span, height)
    {
        this.exponent = exponent;
        reach = Math.Min(2.5 + Math.Pow(1.5 * range / height, 1 / exponent), 1e12);
        wearAtReach = Math.Pow(reach, exponent);
    }

    protected override double Shape(double age) =>
        age <= reach ? Math.Pow(age, exponent) : wearAtReach * (1 + exponent * (age / reach - 1));

    protected override double Inverse(double wear) =>
        wear <= wearAtReach ? Math.Pow(wear, 1 / exponent) : reach * (1 + (wear / wearAtReach - 1) / exponent);
}
