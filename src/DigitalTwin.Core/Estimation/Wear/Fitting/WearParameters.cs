namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>
/// Positions in a parameter vector. Sizes are logarithms, and all are relative to a <see cref="WearFrame"/>, so that no result depends on units.
/// The order is part of the storage format.
/// </summary>
internal enum Parameter
{
    Scale,
    Height,
    Noise,
    PaceSpread,
    Wander,
    WanderSpan,
    StartSpread,
    NoiseGrowth,
    Start,
    Exponent,
    Trend,
    FirstBend,
}

/// <summary>The sizes of the data: how long lives are, how far they wear, and the step to which readings are rounded.</summary>
internal readonly record struct WearFrame(double Span, double Range, double Resolution);

/// <summary>
/// One wear process. A life of pace p has gained a gamma amount with mean Curve(p·age) and scale <see cref="Scale"/>.
/// Pace acts on time, so a slow life reaches each stage later.
/// </summary>
internal sealed class WearParameters
{
    public const int Count = (int)Parameter.FirstBend + StagedCurve.Stages;

    /// <summary>No process is steadier than this share of the range, so that perfect lines keep a finite likelihood.</summary>
    private const double Finest = 1e-6;

    private readonly double noise;
    private readonly double noiseGrowth;

    public WearParameters(WearHypothesis hypothesis, WearFrame frame, double[] values)
    {
        double Value(Parameter parameter) => hypothesis.Uses(parameter) ? values[(int)parameter] : 0;
        double Size(Parameter parameter) => hypothesis.Uses(parameter) ? Math.Exp(values[(int)parameter]) : 0;

        (Frame, IsExact) = (frame, hypothesis.Scatter == Scatter.Exact);
        var height = frame.Range * Size(Parameter.Height);
        Curve = hypothesis.Curve switch
        {
            CurveKind.Straight => new StraightCurve(frame.Span, height),
            CurveKind.PowerLaw => new PowerCurve(frame.Span, height, Size(Parameter.Exponent)),
            _ => new StagedCurve(frame.Span, height, Value(Parameter.Trend), values.AsSpan((int)Parameter.FirstBend)),
        };
        Scale = frame.Range * (Size(Parameter.Scale) + Finest / 10);
        LogScale = Math.Log(Scale);
        (noise, noiseGrowth) = (frame.Range * Size(Parameter.Noise), Value(Parameter.NoiseGrowth));
        RoundingVariance = Math.Max(frame.Resolution * frame.Resolution / 12, Math.Pow(Finest * frame.Range, 2));
        (Wander, WanderSpan) = (Size(Parameter.Wander), frame.Span * Size(Parameter.WanderSpan));
        PaceSpread = Size(Parameter.PaceSpread);
        (Start, StartSpread) = (frame.Range * Value(Parameter.Start), frame.Range * Size(Parameter.StartSpread));
    }

    public WearFrame Frame { get; }

    public bool IsExact { get; }

    public WearCurve Curve { get; }

    public double Scale { get; }

    public double LogScale { get; }

    /// <summary>The standard deviation of the logarithm of pace between lives.</summary>
    public double PaceSpread { get; }

    /// <summary>The standard deviation of the rate about the curve's within a life, as a share of it.</summary>
    public double Wander { get; }

    /// <summary>The age over which a fast or slow spell fades.</summary>
    public double WanderSpan { get; }

    /// <summary>The mean progress of a new machine.</summary>
    public double Start { get; }

    public double StartSpread { get; }

    public double RoundingVariance { get; }

    /// <summary>The standard deviation of a reading about the true wear, half way through the range.</summary>
    public double Noise => Math.Sqrt(NoiseVariance(Frame.Range / 2));

    /// <summary>The variance of one reading where the curve has risen by <paramref name="wear"/>.</summary>
    public double NoiseVariance(double wear) => IsExact
        ? 0
        : RoundingVariance + noise * noise * (noiseGrowth == 0 ? 1 : Math.Exp(noiseGrowth * (2 * Math.Min(wear / Frame.Range, 1.25) - 1)));

    /// <summary>What happens between two ages on the curve.</summary>
    public WearStep Step(double from, double to) => WearStep.Of(this, to - from, Math.Max(0, Curve.At(to) - Curve.At(from)));
}
