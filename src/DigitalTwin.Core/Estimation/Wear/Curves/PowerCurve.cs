namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>A power of age. Far beyond the data it goes on along its tangent, since a power is no evidence there.</summary>
internal sealed class PowerCurve(double span, double height, double exponent) : WearCurve(span, height)
{
    private const double Reach = 2.5;
    private readonly double wearAtReach = Math.Pow(Reach, exponent);

    protected override double Shape(double age) =>
        age <= Reach ? Math.Pow(age, exponent) : wearAtReach * (1 + exponent * (age / Reach - 1));

    protected override double Inverse(double wear) =>
        wear <= wearAtReach ? Math.Pow(wear, 1 / exponent) : Reach * (1 + (wear / wearAtReach - 1) / exponent);
}
