namespace DigitalTwin.Core.Estimation.Lives;

/// <summary>A <see cref="WeibullLikelihood"/>'s value at one level and shape, with its first and second derivatives.</summary>
internal readonly record struct LikelihoodPoint(
    double Level, double Shape, double Value, double ByLevel, double ByShape, double ByLevel2, double ByBoth, double ByShape2)
{
    public (double Slope, double Curvature) AlongLevel => (ByLevel, ByLevel2);

    /// <summary>By log shape, while the level stays at its best.</summary>
    public (double Slope, double Curvature) AlongProfile => AlongPivot(ByBoth / ByLevel2);

    /// <summary>By log shape, while the cumulative hazard at log age <paramref name="x"/> stays as it is.</summary>
    public (double Slope, double Curvature) AlongPivot(double x)
    {
        var slope = Shape * (ByShape - (x * ByLevel));
        return (slope, slope + (Shape * Shape * (ByShape2 - (2 * x * ByBoth) + (x * x * ByLevel2))));
    }
}
