using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Model;
using DigitalTwin.Core.Estimation.Wear.Onsets;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Core.Estimation.Wear.Forecasting;

/// <summary>Places the life that is to be forecast under each plausible process: its effective age, its onset, its pace and its wear.</summary>
internal sealed class PresentLife
{
    /// <summary>In standard deviations. Draws of one model have nearly the same pace, so this lets one round do for most.</summary>
    private const double DrawTolerance = 2.5;

    /// <summary>Before an onset, the wear is the median of this many readings, which one spike cannot move.</summary>
    private const int LevelReadings = 3;

    private readonly LifeTrace _life;
    private readonly double _age;
    private readonly ProcessPosterior _posterior;
    private readonly WorkingConditions? _conditions;

    /// <param name="posterior">At the speed of the conditions.</param>
    public PresentLife(LifeTrace life, double age, ProcessPosterior posterior, WorkingConditions? conditions)
    {
        (_life, _age, _posterior, _conditions) =
            (life.Last.Value <= posterior.Onsets?.Harmless ? life with { Onset = null } : life, age, posterior, conditions);
        (Trace, Age) = Effective(conditions?.Effects);
        Wait = posterior.Onsets is { } onsets && Trace.AfterOnset() is null ? new OnsetWait(onsets.Without(Trace.Last.Age), Trace.Last.Age) : null;
    }

    /// <summary>In effective ages.</summary>
    public LifeTrace Trace { get; }

    /// <summary>Effective, since the life began or was first met.</summary>
    public double Age { get; }

    /// <summary>From the last reading. Null unless the life is waiting for its onset.</summary>
    public OnsetWait? Wait { get; }

    /// <summary>While the life waits for its onset, they are of the wear that will follow that.</summary>
    public WearScenario[] Scenarios()
    {
        var draws = _posterior.Draws;
        var scenarios = new WearScenario[draws.Length];
        var (guess, usual) = (PacePosterior.Unknown, Worn(Trace, Age));
        for (var i = 0; i < draws.Length; i++)
        {
            var (process, model, deviate, drift) = draws[i];
            var effects = _conditions?.Effects.Moved(column => _posterior.Deviates.Further(i, column));
            var (life, age) = effects is not null && Effective(effects) is var (trace, effectiveAge) ? Worn(trace, effectiveAge) : usual;
            if (process.PaceSpread > 0 && (i == 0 || model != draws[i - 1].Model))
            {
                guess = PacePosterior.Of(life, process, PacePosterior.Unknown, PacePosterior.ForecastTolerance);
            }

            var pace = process.PaceSpread > 0 ? PacePosterior.Of(life, process, guess, DrawTolerance) : default;
            var soFar = WearScenario.Of(life, age, process, Math.Exp(pace.Mode + deviate * pace.Deviation));
            scenarios[i] = soFar with { Pace = soFar.Pace * Math.Exp(drift) };
            if (effects is not null && _conditions!.Outlook is var outlook)
            {
                // Both rows of a mirrored pair meet one product.
                var speed = effects.SpeedIn(outlook.Usual);
                var next = outlook.Next.Count == 0 ? speed : effects.SpeedIn(outlook.Next[(i | 1) * outlook.Next.Count / draws.Length]);
                scenarios[i] =
                    scenarios[i] with { Pace = scenarios[i].Pace * speed / _conditions.Speed, NextSpeed = next / speed, NextLasts = outlook.NextLasts };
            }
        }

        return scenarios;
    }

    /// <summary>The age on the curve at a pace of 1. For a life first met half way, it is estimated from the wear.</summary>
    public double WearAge(WearParameters process, double pace) => Worn(Trace, Age) is var (life, age) ? age + life.AgeOffset(process) / pace : 0;

    private (LifeTrace Life, double Age) Effective(ConditionEffects? effects) =>
        effects is null ? (_life, _age) : (effects.Rescale(_life, _conditions!.Speed), effects.EffectiveAges(_life.Stints, _conditions.Speed)(_age));

    /// <summary>The part of a life that the process describes.</summary>
    private (LifeTrace Life, double Age) Worn(LifeTrace life, double age)
    {
        if (_posterior.Onsets is not { } onsets)
        {
            return (life, age);
        }

        var level = life.Points.Length == 0 ? onsets.Level : life.Points.TakeLast(LevelReadings).Select(point => point.Value).Median();
        return life.AfterOnset() is { } worn ? (worn, age - life.Onset!.Age) : (new LifeTrace(LifeStart.UnknownLevel, [new(0, level, LevelReadings)]), 0);
    }
}
