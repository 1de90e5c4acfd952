namespace DigitalTwin.Core.Estimation.Shifts;

/// <summary>A quadratic in u = ln(shape) and v = ln(scale), up to a constant: its slopes at the origin, and its curvatures.</summary>
internal readonly record struct Bowl(double ShapeSlope, double ScaleSlope, double ShapeCurvature, double ScaleCurvature, double CrossCurvature)
{
    private const double Nudge = 1e-3;

    /// <summary>The quadratic that a function looks like near a point, by finite differences.</summary>
    public static Bowl Around(Func<double, double, double> function, double u, double v)
    {
        var here = function(u, v);
        var (uUp, uDown, vUp, vDown) = (function(u + Nudge, v), function(u - Nudge, v), function(u, v + Nudge), function(u, v - Nudge));
        var (uu, vv) = ((uUp - 2 * here + uDown) / (Nudge * Nudge), (vUp - 2 * here + vDown) / (Nudge * Nudge));
        var uv = (function(u + Nudge, v + Nudge) - uUp - vUp + here) / (Nudge * Nudge);
        var (slopeU, slopeV) = ((uUp - uDown) / (2 * Nudge), (vUp - vDown) / (2 * Nudge));

        // Where the function is not convex, it is made so: a saddle would send a search away.
        (uu, vv) = (Math.Max(uu, 0), Math.Max(vv, 0));
        uv = Math.Clamp(uv, -Math.Sqrt(uu * vv), Math.Sqrt(uu * vv));
        return new Bowl(slopeU - uu * u - uv * v, slopeV - uv * u - vv * v, uu, vv, uv);
    }

    public double At(double u, double v) =>
        ShapeSlope * u + ScaleSlope * v + (ShapeCurvature * u * u + ScaleCurvature * v * v) / 2 + CrossCurvature * u * v;

    public Bowl Plus(Bowl other, double times = 1) => new(
        ShapeSlope + times * other.ShapeSlope,
        ScaleSlope + times * other.ScaleSlope,
        ShapeCurvature + times * other.ShapeCurvature,
        ScaleCurvature + times * other.ScaleCurvature,
        CrossCurvature + times * other.CrossCurvature);

    /// <summary>The normal distribution whose negative logarithm this is.</summary>
    public ShiftFit ToFit()
    {
        var determinant = ShapeCurvature * ScaleCurvature - CrossCurvature * CrossCurvature;
        var (forShape, forScale, between) = (ScaleCurvature / determinant, ShapeCurvature / determinant, -CrossCurvature / determinant);
        var (u, v) = (-(forShape * ShapeSlope + between * ScaleSlope), -(between * ShapeSlope + forScale * ScaleSlope));
        return new ShiftFit(Math.Exp(u), Math.Exp(v), forShape, forScale, between);
    }
}
