using MathNet.Numerics.Distributions;

namespace DigitalTwin.Core.Estimation.Shifts;

/// <summary>The posterior of the shift time's Weibull parameters, as a normal distribution of their logarithms.</summary>
internal sealed record ShiftFit(double Shape, double Scale, double ShapeVariance, double ScaleVariance, double Covariance)
{
    /// <summary>The variance of ln(shape) from one complete Weibull life is 6/π².</summary>
    private const double ShapeVarianceOfOne = 0.61;

    private const double Z95 = 1.959964;
    private const double Nudge = 1e-3;
    private const int MostSteps = 40;

    public Interval ShapeInterval => Around(Shape, ShapeVariance);

    public Interval ScaleInterval => Around(Scale, ScaleVariance);

    public static ShiftFit From(ShiftPrior prior)
    {
        var strength = Math.Max(prior.Strength, 0.5);
        return new ShiftFit(prior.Shape, prior.Scale, ShapeVarianceOfOne / strength, 1 / (Math.Pow(Math.Min(prior.Shape, 2), 2) * strength), 0);
    }

    /// <summary>Newton's method from the last fit. Where the posterior is not concave, the prior's curvature stands in.</summary>
    public static ShiftFit Of(IReadOnlyList<Spell> spells, ShiftPrior prior, ShiftFit? last)
    {
        var belief = From(prior);
        double Loss(double logShape, double logScale)
        {
            var loss = (Math.Pow(logShape - Math.Log(prior.Shape), 2) / belief.ShapeVariance + Math.Pow(logScale - Math.Log(prior.Scale), 2) / belief.ScaleVariance) / 2;
            foreach (var spell in spells)
            {
                var (inControl, shifted, _) = spell.Weigh(prior, Math.Exp(logShape), Math.Exp(logScale));
                loss -= Math.Log(inControl + shifted + 1e-300);
            }

            return loss;
        }

        var fit = last ?? belief;
        var (u, v) = (Math.Log(fit.Shape), Math.Log(fit.Scale));
        var here = Loss(u, v);
        for (var step = 0; step < MostSteps; step++)
        {
            var (uUp, uDown, vUp, vDown) = (Loss(u + Nudge, v), Loss(u - Nudge, v), Loss(u, v + Nudge), Loss(u, v - Nudge));
            var (slopeU, slopeV) = ((uUp - uDown) / (2 * Nudge), (vUp - vDown) / (2 * Nudge));
            var curveU = Math.Max((uUp - 2 * here + uDown) / (Nudge * Nudge), 1 / belief.ShapeVariance);
            var curveV = Math.Max((vUp - 2 * here + vDown) / (Nudge * Nudge), 1 / belief.ScaleVariance);
            var widest = 0.98 * Math.Sqrt(curveU * curveV);
            var cross = Math.Clamp((Loss(u + Nudge, v + Nudge) - uUp - vUp + here) / (Nudge * Nudge), -widest, widest);
            var determinant = curveU * curveV - cross * cross;
            fit = fit with { ShapeVariance = curveV / determinant, ScaleVariance = curveU / determinant, Covariance = -cross / determinant };

            var (du, dv) = (-(fit.ShapeVariance * slopeU + fit.Covariance * slopeV), -(fit.Covariance * slopeU + fit.ScaleVariance * slopeV));
            var length = Math.Max(Math.Abs(du), Math.Abs(dv));
            var share = Math.Min(1, 0.5 / length);
            double there;
            while (!((there = Loss(u + share * du, v + share * dv)) <= here) && share * length > Nudge)
            {
                share /= 2;
            }

            (u, v, here) = there <= here ? (u + share * du, v + share * dv, there) : (u, v, here);
            if (!(share * length > 10 * Nudge))
            {
                break;
            }
        }

        return fit with { Shape = Math.Exp(u), Scale = Math.Exp(v) };
    }

    public (double Shape, double Scale) Draw(Random random)
    {
        var forShape = Math.Sqrt(ShapeVariance) * Normal.Sample(random, 0, 1);
        var forScale = Covariance / ShapeVariance * forShape + Math.Sqrt(ScaleVariance - Covariance * Covariance / ShapeVariance) * Normal.Sample(random, 0, 1);
        return (Shape * Math.Exp(forShape), Scale * Math.Exp(forScale));
    }

    private static Interval Around(double value, double logVariance) =>
        new(value * Math.Exp(-Z95 * Math.Sqrt(logVariance)), value * Math.Exp(Z95 * Math.Sqrt(logVariance)));
}
