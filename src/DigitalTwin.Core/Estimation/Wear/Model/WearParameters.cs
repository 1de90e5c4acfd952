using DigitalTwin.Core.Estimation.Wear.Curves;

namespace DigitalTwin.Core.Estimation.Wear.Model;

/// <summary>
/// One wear process. A life of pace p has gained a gamma amount with mean Curve(p·age) and scale <see cref="Scale"/>.
/// Pace acts on time, so a slow life reaches each stage later.
/// </summary>
/// <remarks>
/// A non-stationary gamma process (van Noortwijk, "A survey of the application of gamma processes in maintenance"), with pace as a random effect.
/// </remarks>
internal sealed class WearParameters
{
    public const int Count = (int)Parameter.FirstBend + StagedCurve.Stages;

    /// <summary>No process is steadier than this share of the range, so that perfect lines keep a finite likelihood.</summary>
    private const double Finest = 1e-6;
    private const double LeastScale = Finest / 10;

    /// <summary>The share of the variance of lasting noise that is new at each reading all the same.</summary>
    private const double FreshShare = 0.05;

    /// <summary>Keeps the exponent between 0.08 and 12: beyond those a power is a step, which is no wear curve.</summary>
    private const double MostLogExponent = 2.5;

    /// <summary>Noise stops changing this share of the range beyond the data, since an exponential is no evidence there.</summary>
    private const double Overhang = 0.25;

    private readonly double _noise;
    private readonly double _noiseGrowth;

    public WearParameters(WearHypothesis hypothesis, WearFrame frame, double[] values)
    {
        double Value(Parameter parameter) => hypothesis.Uses(parameter) ? values[(int)parameter] : 0;
        double Size(Parameter parameter) => hypothesis.Uses(parameter) ? Math.Exp(values[(int)parameter]) : 0;

        (Frame, IsExact) = (frame, hypothesis.Scatter == Scatter.Exact);
        Exponent = Math.Exp(MostLogExponent * Math.Tanh(Value(Parameter.Exponent) / MostLogExponent));
        var height = frame.Range * Size(Parameter.Height);
        Curve = hypothesis.Curve switch
        {
            CurveKind.Straight => new StraightCurve(frame.Span, height),
            CurveKind.PowerLaw => new PowerCurve(frame.Span, height, Exponent, frame.Range),
            _ => new StagedCurve(frame.Span, height, Value(Parameter.Trend), values.AsSpan((int)Parameter.FirstBend)),
        };
        Scale = frame.Range * (Size(Parameter.Scale) + LeastScale);
        LogScale = Math.Log(Scale);
        (_noise, _noiseGrowth) = (frame.Range * Size(Parameter.Noise), Value(Parameter.NoiseGrowth));

        // A rounding error is uniform over one step.
        RoundingVariance = Math.Max(frame.Resolution * frame.Resolution / 12, Math.Pow(Finest * frame.Range, 2));

        // A rate cannot stray by much more than its own size.
        Wander = Size(Parameter.Wander) / double.Hypot(1, Size(Parameter.Wander));
        WanderSpan = frame.Span * Size(Parameter.WanderSpan);
        NoiseSpan = frame.Span * Size(Parameter.NoiseSpan);

        // On a flat power curve it takes a large difference of pace to make a usual difference of wear.
        PaceSpread = Size(Parameter.PaceSpread) / Math.Min(1, Exponent);
        (Start, StartSpread) = (frame.LeadLevel + frame.Range * Value(Parameter.Start), frame.Range * Size(Parameter.StartSpread));
    }

    public WearFrame Frame { get; }

    public bool IsExact { get; }

    public WearCurve Curve { get; }

    /// <summary>Of a power-law curve; otherwise 1.</summary>
    public double Exponent { get; }

    public double Scale { get; }

    public double LogScale { get; }

    /// <summary>The standard deviation of the logarithm of pace between lives.</summary>
    public double PaceSpread { get; }

    /// <summary>The standard deviation of the rate about the curve's within a life, as a share of it.</summary>
    public double Wander { get; }

    /// <summary>The age over which an excess of the rate fades: its correlation time.</summary>
    public double WanderSpan { get; }

    /// <summary>The mean progress of a new machine.</summary>
    public double Start { get; }

    public double StartSpread { get; }

    /// <summary>The running time over which a sensor's error fades; 0 where each reading has a new one.</summary>
    public double NoiseSpan { get; }

    public double RoundingVariance { get; }

    /// <summary>The standard deviation of a reading about the true wear, half way through the range.</summary>
    public double Noise => NoiseAt(Frame.Range / 2, 1).Deviation;

    /// <summary>The value of <see cref="Parameter.Exponent"/> that gives this exponent.</summary>
    public static double ExponentValue(double exponent) => MostLogExponent * Math.Atanh(Math.Log(exponent) / MostLogExponent);

    /// <summary>The error of a mean of readings near a progress.</summary>
    public SensorNoise NoiseAt(double progress, double readings)
    {
        if (IsExact)
        {
            return default;
        }

        var size = _noiseGrowth == 0 ? _noise : _noise * Math.Exp(_noiseGrowth * (Math.Clamp(progress / Frame.Range, -Overhang, 1 + Overhang) - 0.5));
        return NoiseSpan == 0
            ? new SensorNoise((RoundingVariance + size * size) / readings, 0)
            : new SensorNoise((RoundingVariance + FreshShare * size * size) / readings, size);
    }

    /// <summary>The share of a sensor's error that is left after a running time.</summary>
    public double NoiseLeft(double runningTime) => NoiseSpan == 0 ? 0 : Math.Exp(-runningTime / NoiseSpan);

    /// <summary>What happens between two ages on the curve.</summary>
    public WearStep Step(double from, double to) => WearStep.Of(this, to - from, Math.Max(0, Curve.At(to) - Curve.At(from)));
}
