using DigitalTwin.Core.Numerics;

namespace DigitalTwin.Tests.Numerics;

public class IncompleteGammaTests
{
    // Expected values are from SciPy's gammainc.
    [Theory]
    [InlineData(0.1, 1e-15, 0.033239870722035485)]
    [InlineData(0.001, 1e-300, 0.5014761980108868)]
    [InlineData(0.01, 3, 0.9998670286434298)]
    [InlineData(0.5, 9, 0.9999779095030014)]
    [InlineData(3, 2.5, 0.45618688411667035)]
    [InlineData(40, 55, 0.9853028204736023)]
    [InlineData(199, 190, 0.266264354220878)]
    [InlineData(200, 201, 0.5375075509172325)]
    [InlineData(200, 170, 0.013418580090211803)]
    [InlineData(250, 300, 0.9986225281224718)]
    [InlineData(10000.0, 10001, 0.5053189319622187)]
    [InlineData(10000.0, 9800, 0.02220754381396969)]
    [InlineData(100000000.0, 100010000.0, 0.8413447464717987)]
    public void Both_tails_match_an_independent_library(double shape, double x, double lower)
    {
        Assert.Equal(lower, IncompleteGamma.Lower(shape, x), 1e-9);
        Assert.Equal(1 - lower, IncompleteGamma.Upper(shape, x), 1e-9);
    }
}
