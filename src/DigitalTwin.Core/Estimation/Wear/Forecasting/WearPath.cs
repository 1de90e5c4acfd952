using DigitalTwin.Core.Estimation.Wear.Likeness;
using DigitalTwin.Core.Estimation.Wear.Model;
using DigitalTwin.Core.Estimation.Wear.Onsets;
using DigitalTwin.Core.Numerics;

namespace DigitalTwin.Core.Estimation.Wear.Forecasting;

/// <summary>Simulates the rest of the present life under one scenario, and then further lives of the same process.</summary>
internal sealed class WearPath : IWearPath
{
    private readonly WearParameters _process;
    private readonly RandomVariates _draws;
    private readonly OnsetWait? _lead;
    private (double Speed, double Lasts) _next;
    private double _elapsed;
    private double _pace;
    private double _curveAge;
    private double _curveWear;
    private double _excess;

    /// <param name="wait">Given while the present life has not had its onset.</param>
    /// <param name="lead">Of a new life, where lives read flat at first.</param>
    public WearPath(WearScenario scenario, double wearAge, OnsetWait? wait, OnsetWait? lead, RandomVariates draws)
    {
        (_lead, _next, WearAge) = (lead, (scenario.NextSpeed, scenario.NextLasts), wait is null ? wearAge : -wait.Quantile(draws.Source.NextDouble()));
        (_process, _draws, _pace, _curveAge) = (scenario.Process, draws, scenario.Pace, scenario.CurveAge);
        _curveWear = _process.Curve.At(_curveAge);
        var state = scenario.State;
        var error = Spread(state.LevelVariance);
        var slope = state.LevelVariance > 0 ? state.Covariance / state.LevelVariance : 0;
        Progress = state.Level + error;
        _excess = state.Excess + slope * error + Spread(state.ExcessVariance - slope * state.Covariance);
    }

    public double Progress { get; private set; }

    public double WearAge { get; private set; }

    /// <summary>Where past lives have a say, the rest of the present life runs by it.</summary>
    public LifeClock? Clock { get; set; }

    public void Advance(double runningTime)
    {
        (runningTime, _elapsed) = (Clock?.ProcessTime(_elapsed + runningTime) - Clock?.ProcessTime(_elapsed) ?? runningTime, _elapsed + runningTime);
        var atNext = Math.Min(runningTime, _next.Lasts);
        var effective = runningTime + (_next.Speed - 1) * atNext;
        (_next.Lasts, WearAge) = (_next.Lasts - atNext, WearAge + effective);
        var wearing = Math.Clamp(WearAge, 0, effective);
        var before = _curveWear;
        _curveAge += _pace * wearing;
        _curveWear = _process.Curve.At(_curveAge);
        var mean = _curveWear - before;
        if (mean > 0)
        {
            Progress += _process.Wander == 0
                ? _process.Scale * _draws.Gamma(mean / _process.Scale)
                : WanderingIncrement(WearStep.Of(_process, _pace * wearing, mean));
        }
    }

    public void Renew()
    {
        (_curveAge, _curveWear, _pace) = (0, 0, _process.PaceSpread > 0 ? Math.Exp(_process.PaceSpread * _draws.StandardNormal()) : 1);
        (WearAge, Clock) = (-_lead?.Quantile(_draws.Source.NextDouble()) ?? 0, null);
        Progress = _process.Start + Spread(_process.StartSpread * _process.StartSpread);
        _excess = Spread(_process.Wander * _process.Wander);
    }

    private double WanderingIncrement(in WearStep step)
    {
        // The change of the excess over the step explains part of the step's variance; the rest is the gamma's.
        var change = Spread(step.ExcessVariance);
        var slope = step.ExcessVariance > 0 ? step.Covariance / step.ExcessVariance : 0;
        var mean = Math.Max(step.Mean + step.Sensitivity * _excess + slope * change, WearStep.SlowestShare * step.Mean);
        var scale = (step.Variance - slope * step.Covariance) / mean;
        _excess = step.Decay * _excess + change;
        return scale * _draws.Gamma(mean / scale);
    }

    private double Spread(double variance) => variance > 0 ? Math.Sqrt(variance) * _draws.StandardNormal() : 0;
}
