using DigitalTwin.Core.Numerics;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>One plausible process, a pace for the present life, and the state of that life if both are true.</summary>
/// <param name="Pace">For the rest of the life.</param>
/// <param name="CurveAge">How far along the curve the life is: its age times its pace so far.</param>
internal sealed record WearScenario(WearParameters Process, double Pace, double CurveAge, LifeFilter State)
{
    /// <summary>Filters the life up to <paramref name="age"/>, which may be later than its last point.</summary>
    public static WearScenario Of(LifeTrace life, double age, WearParameters process, double pace)
    {
        LifeLikelihood.Of(life, process, pace, out var state);
        var lead = life.Lead(process);
        state.Advance(process.Step(lead + pace * life.Last.Age, lead + pace * Math.Max(age, life.Last.Age)));
        state.Fade(process.NoiseLeft(Math.Max(0, age - life.Last.Age)));
        return new WearScenario(process, pace, lead + pace * age, state);
    }

    /// <summary>The distribution of progress after more running time: of the true wear, or of a reading of it.</summary>
    public SkewedLevel Ahead(double runningTime, bool asRead)
    {
        var until = CurveAge + Pace * runningTime;
        var step = Process.Step(CurveAge, until);
        var state = State;
        state.Advance(step);
        var gain = Math.Max(state.Level - State.Level, 0.05 * step.Mean);
        var (mean, variance) = (state.Level, state.LevelVariance);
        if (asRead)
        {
            state.Fade(Process.NoiseLeft(runningTime));
            (mean, variance) = state.Reading(Process.NoiseAt(Math.Max(State.Highest, State.Level) + gain, 1));
        }

        return SkewedLevel.Of(State.Level + (mean - state.Level), gain, Math.Min(variance, step.Variance + step.Lever * step.Lever * State.ExcessVariance), variance);
    }
}

/// <summary>A gamma gain on top of a normal level, as the shifted gamma with the same three moments. Without the normal part it is exact.</summary>
internal readonly record struct SkewedLevel(double Mean, double Deviation, double Shape)
{
    private const double NearlyNormal = 1e6;

    public static SkewedLevel Of(double level, double gain, double gainVariance, double variance)
    {
        // The gain's third cumulant is 2v²/m. Where the normal part rules, a rare jump must not skew the whole, so it is faded out.
        var share = variance > 0 ? gainVariance / variance : 0;
        var third = gain > 0 ? 2 * gainVariance * gainVariance / gain * Math.Min(1, 2 * share) : 0;
        return WithMoments(level + gain, variance, third);
    }

    /// <param name="third">The third central moment.</param>
    public static SkewedLevel WithMoments(double mean, double variance, double third) =>
        new(mean, Math.Sqrt(variance), third > 0 && variance > 0 ? 4 * variance * (variance / third) * (variance / third) : NearlyNormal);

    /// <summary>The probability of this progress or more.</summary>
    public double Reaches(double progress)
    {
        if (!(Deviation > 0))
        {
            return Mean >= progress ? 1 : 0;
        }

        var z = (progress - Mean) / Deviation;
        return Shape >= NearlyNormal ? Normal.CDF(0, 1, -z) : IncompleteGamma.Upper(Shape, Shape + z * Math.Sqrt(Shape));
    }
}
