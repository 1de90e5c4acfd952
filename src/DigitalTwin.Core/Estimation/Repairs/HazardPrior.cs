using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Core.Estimation.Repairs;

/// <summary>
/// What a configured hazard says of the true one. The shape is lognormal. Apart from it, the level, which is the number of failures to expect by the
/// configured scale, has a gamma distribution with a mean of 1. Both are as narrow as <c>PriorStrength</c> lives would make them.
/// </summary>
/// <remarks>
/// A scale that is three times too short expects some fifteen times too many failures, which no single gamma allows. So the level is a mixture, with a
/// part for each degree of being plain wrong: a robust prior, as in Schmidli et al., "Robust meta-analytic-predictive priors in clinical trials with
/// historical control information". When PMs keep finding that nothing has failed, it is then the scale that gives way, and not the shape.
/// </remarks>
internal sealed class HazardPrior
{
    /// <summary>The variance of the log of a shape that is fitted to one life: 6/π².</summary>
    private const double LogShapeVarianceOfLife = 6 / (Math.PI * Math.PI);

    /// <summary>
    /// The kind of part fixes its shape better than its scale, and a few early failures must not end all PMs. So the shape is mostly nearer than that
    /// variance says, and sometimes further: two lognormals with these multiples of its deviation, which together have about the same variance.
    /// </summary>
    private const double NearShape = 0.65;
    private const double FarShape = 1.7;
    private const double FarShapeChance = 0.15;

    /// <summary>Some prior is always needed: without one, a machine that has not failed yet would never need a PM.</summary>
    private const double LeastStrength = 0.5;

    /// <summary>The wrong levels are 4, 16 and 64 times too high or too low, each half as likely as the one before.</summary>
    private const double WrongStep = 4;
    private const int WrongSteps = 3;

    /// <summary>A gamma of this shape spreads over about one such step, so the parts leave no gaps between them.</summary>
    private const double WrongCount = 2;

    /// <summary>
    /// Past so many PMs the level's weight falls in proportion. Where failures are dear, PMs come so early that hardly any is expected, and at full weight
    /// a wrong level would hold them there for years. Fading lets each quiet stretch lengthen the next, until one tests it. A chosen value.
    /// </summary>
    private const double PmsAtFullWeight = 30;

    /// <param name="stretches">The stretches from one PM to the next that have been watched.</param>
    public HazardPrior(Weibull hazard, double strength, double stretches = 0)
    {
        (Hazard, LogShapeDeviation) = (hazard, Math.Sqrt(LogShapeVarianceOfLife / Math.Max(strength, LeastStrength)));
        var count = Math.Max(strength / Math.Max(1, stretches / PmsAtFullWeight), LeastStrength);

        // The guess is wrong with a chance of about 1 in 1 + count. A level that is m times higher is m times less likely, so the mean stays 1.
        List<LevelPart> parts = [new(Weight: count, count, Exposure: count)];
        for (var step = 1; step <= WrongSteps; step++)
        {
            var (factor, weight) = (Math.Pow(WrongStep, step), Math.Pow(0.5, step));
            parts.Add(new LevelPart(weight, WrongCount, WrongCount * factor));
            parts.Add(new LevelPart(weight / factor, WrongCount, WrongCount / factor));
        }

        Levels = parts;
    }

    public Weibull Hazard { get; }

    public double LogShapeDeviation { get; }

    public IReadOnlyList<LevelPart> Levels { get; }

    /// <summary>Of the log of the shape, up to a constant.</summary>
    public double LogDensity(double logShape)
    {
        var squared = Math.Pow((logShape - Math.Log(Hazard.Shape)) / LogShapeDeviation, 2) / 2;
        var near = (1 - FarShapeChance) / NearShape * Math.Exp(squared / (FarShape * FarShape) - squared / (NearShape * NearShape));
        return Math.Log(FarShapeChance / FarShape + near) - squared / (FarShape * FarShape);
    }
}

/// <summary>A gamma for the level: as if <paramref name="Count"/> failures had been seen where a level of 1 expects <paramref name="Exposure"/>.</summary>
internal readonly record struct LevelPart(double Weight, double Count, double Exposure);
