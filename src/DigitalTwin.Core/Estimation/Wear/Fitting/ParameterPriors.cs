using DigitalTwin.Core.Numerics;

namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>
/// The prior of each parameter. The configured rate and scale enter as Student distributions, whose tails give way when the data disagree.
/// The rest are vague, and are sized by the data so that they hold in any units.
/// </summary>
internal sealed class ParameterPriors
{
    private const double NearlyNormal = 30;

    private readonly Belief[] _beliefs = new Belief[WearParameters.Count];
    private readonly Belief? _shapeOnly;

    public ParameterPriors(WearSample sample)
    {
        var (prior, span, range) = (sample.Prior, sample.Frame.Span, sample.Frame.Range);
        var worth = Math.Max(prior.Strength, 0.1);
        var roughness = Math.Max(sample.Roughness / range, 1e-3);

        // Jumpy wear often stands nearly still, and the falls that are then read are about the size of the noise.
        var fall = Math.Sqrt(sample.Falls.MeanSquare * sample.Increments / Math.Max(1, sample.Falls.Count)) / range;

        // Until the readings show otherwise, their scatter is shared about evenly between the wear and the sensor.
        var plainScale = sample.ShowsWear ? Math.Min(0.33 * roughness * roughness * range / sample.MeanStep, 0.2) : 0.02;

        // Two or three steps are often alike by chance, which must not pass for steady wear.
        plainScale = sample.ShowsWear ? Math.Max(plainScale, 2 * sample.MeanStep / range / Math.Pow(sample.Increments, 4)) : plainScale;

        // n gamma increments of shape about 1 fix the log of the mean to 1/√n, and the log of the scale to about √(2/n).
        Set(Parameter.Height, prior.MeanRate is { } rate ? new(Math.Log(rate * span / range), 0.8 / Math.Sqrt(worth), 2 + worth) : new(0, 2, 4));
        Set(Parameter.Scale, prior.Scale is { } scale ? new(Math.Log(scale / range), Math.Sqrt(2 / worth), 2 + worth) : new(Math.Log(plainScale), 1.8, 3));
        _shapeOnly = prior is { ShapeRate: { } shapeRate, Scale: null } ? new(Math.Log(shapeRate * span), Math.Sqrt(2 / worth), 2 + worth) : null;
        Set(Parameter.Noise, sample.Noise is { } noise
            ? new(Math.Log(noise.Deviation / range), noise.RelativeError, sample.Frame.IsJumpy ? NearlyNormal : 4)
            : sample.NeverFalls ? new(Math.Log(Math.Min(0.2 * roughness, 0.02)), 1, 5)
            : fall < 0.45 * roughness && sample.Roughness > 0.7 * sample.MeanStep ? new(Math.Log(Math.Max(fall, 0.1 * roughness)), 0.3 + 0.5 / Math.Max(1, sample.Falls.Count), 5)
            : new(Math.Log(0.45 * roughness), 1, 5));
        Set(Parameter.NoiseGrowth, new(1, 1.5, NearlyNormal));
        Set(Parameter.NoiseSpan, new(Math.Log(0.03), 0.8, NearlyNormal));
        Set(Parameter.PaceSpread, new(Math.Log(0.2), 0.8, 8));
        Set(Parameter.Wander, new(Math.Log(0.25), 0.8, NearlyNormal));
        Set(Parameter.WanderSpan, new(Math.Log(0.4), 1, NearlyNormal));
        Set(Parameter.Start, new(0, 0.3, 2));
        Set(Parameter.StartSpread, new(Math.Log(0.04), 1.2, 8));
        Set(Parameter.Exponent, new(0, 0.5, 8));
        Set(Parameter.Trend, new(0.3, 1.2, NearlyNormal));
        Set(Parameter.FirstBend, new(-0.3, 1.2, NearlyNormal));
        Set(Parameter.FirstBend + 1, new(-0.1, 0.6, NearlyNormal));
        for (var stage = 2; stage < StagedCurve.Stages; stage++)
        {
            Set(Parameter.FirstBend + stage, new(0, 0.3, 8));
        }
    }

    public double[] Centres() => [.. _beliefs.Select(belief => belief.Centre)];

    public double Width(int index) => _beliefs[index].Width;

    public double LogDensity(int[] free, double[] values)
    {
        var sum = _shapeOnly?.LogDensity(values[(int)Parameter.Height] - values[(int)Parameter.Scale]) ?? 0;
        foreach (var index in free)
        {
            sum += _beliefs[index].LogDensity(values[index]);
        }

        return sum;
    }

    private void Set(Parameter parameter, Belief belief) => _beliefs[(int)parameter] = belief;

    private readonly record struct Belief(double Centre, double Width, double Freedom)
    {
        private readonly double _logPeak =
            IncompleteGamma.LogGamma((Freedom + 1) / 2) - IncompleteGamma.LogGamma(Freedom / 2) - Math.Log(Width * Math.Sqrt(Freedom * Math.PI));

        public double LogDensity(double value)
        {
            var z = (value - Centre) / Width;
            return _logPeak - (Freedom + 1) / 2 * Math.Log(1 + z * z / Freedom);
        }
    }
}
