using DigitalTwin.Core.Estimation.Wear.Curves;
using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Model;

namespace DigitalTwin.Core.Estimation.Wear.Fitting;

/// <summary>Which hypotheses a sample can judge, and how much evidence each must bring.</summary>
/// <remarks>The counts and penalties are empirical.</remarks>
internal static class HypothesisRules
{
    // In increments.
    private const int FewestForCurve = 4;
    private const int FewestForKindOfNoise = 20;

    // The penalty, in log odds, is nil from this many increments a life, and full at one fewer.
    private const double AmpleIncrements = 3.5;
    private const double SparsePenalty = 2;

    /// <summary>In standard deviations of an increment.</summary>
    private const double ClearOfNoise = 2;

    /// <summary>Beyond the two in each life that fix its line. One reading at age 0 is worth them all.</summary>
    private const int ReadingsForStart = 3;

    public static bool Allows(this WearSample sample, WearHypothesis hypothesis)
    {
        var isSteadyLine = hypothesis is { Curve: CurveKind.Straight, Scatter: not Scatter.Wandering };
        return (hypothesis.Scatter != Scatter.Exact || CanBeExact(sample, hypothesis))
            && (!hypothesis.PaceVaries || sample.MovingLives >= 2)
            && (!hypothesis.StartVaries || ShowsStart(sample))
            && (isSteadyLine || sample.Increments >= FewestForCurve && CouldShowWear(sample))
            && (hypothesis is { NoiseGrows: false, NoiseLasts: false } || sample.Increments >= FewestForKindOfNoise);
    }

    /// <summary>
    /// The log odds of a hypothesis before its likelihood. Where lives have two or three readings, a run of luck soon looks like a curve or
    /// like differences of pace, and acting on that would thin the readings further. So each must be that much clearer.
    /// </summary>
    public static double LogOdds(this WearSample sample, WearHypothesis hypothesis)
    {
        var sparseness = Math.Clamp(AmpleIncrements - sample.Increments / Math.Max(1.0, sample.MovingLives), 0, 1);
        var sparsenessCost = hypothesis is { Curve: CurveKind.Straight, PaceVaries: false } ? 0 : SparsePenalty * sparseness + ErraticScale.Penalty(sample);
        return hypothesis.LogOdds() - sample.ComplexityPenalty * hypothesis.ExtraParameterCount() - sparsenessCost;
    }

    /// <summary>While even the configured wear would be lost in the noise, as at the start of a stream, readings say nothing of its shape.</summary>
    private static bool CouldShowWear(WearSample sample) =>
        sample.ShowsWear || sample.Prior.MeanRate * sample.Lives.Sum(life => life.Duration) > ClearOfNoise * sample.IncrementDeviation;

    /// <summary>Without noise no reading can fall, except that a first one may lie below the new level if the start varies.</summary>
    private static bool CanBeExact(WearSample sample, WearHypothesis hypothesis) =>
        !sample.IsCoarse && sample.Onsets is not { Noise: > 0 }
        && (sample.NeverFalls || hypothesis.StartVaries && sample.Lives.All(NeverFallsAfterFirst));

    private static bool NeverFallsAfterFirst(LifeTrace life) =>
        life.Points.Zip(life.Points.Skip(1)).All(pair => pair.Second.Value >= pair.First.Value);

    /// <summary>Whether the level of a new machine can be told from the wear before its first reading. One reading a life cannot.</summary>
    private static bool ShowsStart(WearSample sample) => sample.Lives
        .Where(life => life.Start == LifeStart.Renewed)
        .Sum(life => life.Points[0].Age == 0 ? ReadingsForStart : Math.Max(0, life.Points.Length - 2)) >= ReadingsForStart;
}
