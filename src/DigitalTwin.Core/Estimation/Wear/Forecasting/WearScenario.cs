using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Model;

namespace DigitalTwin.Core.Estimation.Wear.Forecasting;

/// <summary>One plausible process, a pace for the present life, and the state of that life if both are true.</summary>
/// <param name="Pace">For the rest of the life.</param>
/// <param name="CurveAge">How far along the curve the life is: its age times its pace so far.</param>
internal sealed record WearScenario(WearParameters Process, double Pace, double CurveAge, KalmanState State)
{
    /// <summary>Of what is made next, against the usual mix of products.</summary>
    public double NextSpeed { get; init; } = 1;

    /// <summary>The running time for which that holds.</summary>
    public double NextLasts { get; init; }

    /// <summary>Filters the life up to <paramref name="age"/>, which may be later than its last point.</summary>
    public static WearScenario Of(LifeTrace life, double age, WearParameters process, double pace)
    {
        LifeLikelihood.Of(life, process, pace, out var state);
        var ageOffset = life.AgeOffset(process);
        state.Predict(process.Step(ageOffset + pace * life.Last.Age, ageOffset + pace * Math.Max(age, life.Last.Age)));
        state.DecayBias(process.NoiseLeft(Math.Max(0, age - life.Last.Age)));
        return new WearScenario(process, pace, ageOffset + pace * age, state);
    }

    /// <summary>The time in the usual conditions that wears as much as the coming running time.</summary>
    public double Effective(double runningTime) => runningTime + (NextSpeed - 1) * Math.Min(runningTime, NextLasts);

    /// <summary>The distribution of progress after more effective time: of the true wear, or of a reading of it.</summary>
    public ShiftedGamma Ahead(double runningTime, bool asRead)
    {
        var step = Process.Step(CurveAge, CurveAge + Pace * runningTime);
        var later = State;
        later.Predict(step);
        var increment = Math.Max(later.Level - State.Level, WearStep.SlowestShare * step.Mean);
        var (sensorBias, variance) = (0.0, later.LevelVariance);
        if (asRead)
        {
            later.DecayBias(Process.NoiseLeft(runningTime));
            (var reading, variance) = later.Reading(Process.NoiseAt(Math.Max(State.Highest, State.Level) + increment, 1));
            sensorBias = reading - later.Level;
        }

        var incrementVariance = Math.Min(variance, step.Variance + step.Sensitivity * step.Sensitivity * State.ExcessVariance);
        return ShiftedGamma.Of(State.Level + sensorBias, increment, incrementVariance, variance);
    }
}
