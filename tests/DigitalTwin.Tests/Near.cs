namespace DigitalTwin.Tests;

internal static class Near
{
    /// <summary>Asserts equality within a share of the expected value.</summary>
    public static void Equal(double expected, double actual, double share) => Assert.Equal(expected, actual, Math.Abs(expected) * share);
}
