using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Onsets;
using DigitalTwin.Core.Estimation.Wear.Screening;

namespace DigitalTwin.Core.Estimation.Wear.Fitting;

/// <summary>
/// Lives as they ran. A process is fitted to what is left when their conditions are taken out of their ages, and any flat start is cut off.
/// </summary>
/// <param name="Terms">Empty where the conditions cannot vary.</param>
/// <param name="IsLastPresent">Whether the last life still goes on.</param>
internal sealed record LifeSet(List<LifeTrace> Lives, WearPrior Prior, NoiseEvidence? Noise, IReadOnlyList<ConditionTerm> Terms, bool IsLastPresent)
{
    /// <summary>A configured process may be meant for whole lives, so after an onset it is only a hint, worth this many observations.</summary>
    private const double HintStrength = 0.3;

    /// <summary>Where none is configured, the hint is the mean rate after the onsets, in rises of this many gamma scales. Empirical.</summary>
    private const double HintShape = 10;

    /// <summary>Wear beyond this many times the limit is another process, and would bend the curve where it matters. Empirical.</summary>
    private const double PastFailure = 1.25;

    /// <summary>How well the scatter of the flat readings tells the noise of the later ones, as a relative error. Empirical.</summary>
    private const double FlatNoiseError = 0.4;

    /// <param name="fit">Made under <paramref name="earlier"/>.</param>
    public ConditionEffects? Effects(WearFit? fit, ConditionEffects? earlier) =>
        Terms.Count == 0 ? null : ConditionFit.Of(Terms, Lives, fit?.Models[0].Likeliest(), fit?.Onsets, earlier);

    public List<LifeTrace> Effective(ConditionEffects? effects) => effects is null ? Lives : Lives.ConvertAll(life => effects.Rescale(life));

    public WearSample Sample(ConditionEffects? effects)
    {
        var lives = Effective(effects);
        if (OnsetTimes.Of(lives, IsLastPresent) is not { } onsets)
        {
            return new WearSample(lives.Select(life => UpTo(life, Prior.Limit * PastFailure, isCut: false)), Prior, Noise);
        }

        var worn = lives.Select(life => life.AfterOnset()).OfType<LifeTrace>().Select(life => UpTo(life, Prior.Limit * PastFailure, isCut: true)).ToList();
        var (rise, time) = (worn.Average(life => life.Increment), worn.Average(life => life.Duration));
        var hint = Prior.MeanRate is null ? Prior with { ShapeRate = HintShape / time, Scale = rise / HintShape } : Prior;
        var noise = onsets.Noise > 0 ? new NoiseEvidence(onsets.Noise, FlatNoiseError) : null;
        return new WearSample(worn, hint with { Strength = Math.Min(HintStrength, Prior.Strength) }, noise, onsets);
    }

    /// <summary>A life as far as its first reading beyond a progress.</summary>
    /// <param name="isCut">That reading is moved back along its step to the progress, since after an onset it can be of any size.</param>
    private static LifeTrace UpTo(LifeTrace life, double? progress, bool isCut)
    {
        if (Array.FindIndex(life.Points, point => point.Value > progress) is not (> 0 and var beyond))
        {
            return life;
        }

        var (before, last) = (life.Points[beyond - 1], life.Points[beyond]);
        var age = double.Lerp(before.Age, last.Age, (progress!.Value - before.Value) / (last.Value - before.Value));
        return life with { Points = [.. life.Points[..beyond], isCut && age > before.Age ? new WearPoint(age, progress.Value) : last] };
    }
}
