using MathNet.Numerics.Distributions;

namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>Simulates the rest of the present life under one scenario, and then further lives of the same process.</summary>
internal sealed class WearPath : IWearPath
{
    private readonly WearParameters process;
    private readonly Random random;
    private double pace;
    private double curveAge;
    private double excess;

    public WearPath(WearScenario scenario, Random random)
    {
        (process, this.random, pace, curveAge) = (scenario.Process, random, scenario.Pace, scenario.CurveAge);
        var state = scenario.State;
        var error = Spread(state.LevelVariance);
        var slope = state.LevelVariance > 0 ? state.Covariance / state.LevelVariance : 0;
        Progress = state.Level + error;
        excess = state.Excess + slope * error + Spread(state.ExcessVariance - slope * state.Covariance);
    }

    public double Progress { get; private set; }

    public void Advance(double runningTime)
    {
        var step = process.Step(curveAge, curveAge + pace * runningTime);
        curveAge += pace * runningTime;
        if (step.Mean <= 0)
        {
            return;
        }

        // The change of the excess over the step explains part of the step's variance; the rest is the gamma's.
        var change = Spread(step.ExcessVariance);
        var slope = step.ExcessVariance > 0 ? step.Covariance / step.ExcessVariance : 0;
        var mean = Math.Max(step.Mean + step.Lever * excess + slope * change, 0.05 * step.Mean);
        var scale = (step.Variance - slope * step.Covariance) / mean;
        Progress += scale * Gamma.Sample(random, mean / scale, 1);
        excess = step.Decay * excess + change;
    }

    public void Renew()
    {
        (curveAge, pace) = (0, Math.Exp(Spread(process.PaceSpread * process.PaceSpread)));
        Progress = process.Start + Spread(process.StartSpread * process.StartSpread);
        excess = Spread(process.Wander * process.Wander);
    }

    private double Spread(double variance) => variance > 0 ? Normal.Sample(random, 0, Math.Sqrt(variance)) : 0;
}
