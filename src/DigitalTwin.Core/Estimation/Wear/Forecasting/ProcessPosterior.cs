using DigitalTwin.Core.Estimation.Wear.Curves;
using DigitalTwin.Core.Estimation.Wear.Fitting;
using DigitalTwin.Core.Estimation.Wear.Model;
using DigitalTwin.Core.Estimation.Wear.Onsets;

namespace DigitalTwin.Core.Estimation.Wear.Forecasting;

/// <summary>What is known of the wear process, apart from any one life: the part of a belief that all units of a file share.</summary>
internal sealed class ProcessPosterior
{
    // Standard deviations of the logarithms: about ln(1.2)/1.96 and ln(2)/1.96.
    private const double SettledRate = 0.1;
    private const double SettledScale = 0.35;

    /// <summary>Above this probability a curve is called clearly the best. It bears on the wording only.</summary>
    private const double Clear = 0.98;

    public ProcessPosterior(WearFit fit, WearPrior prior, AntitheticNormals deviates, PeerPooling shift)
    {
        (Fit, Deviates, Onsets) = (fit, deviates, fit.Onsets?.Over(Math.Exp(shift.LogRate)));
        Draws = ParameterDraws.From(fit, prior, deviates, shift);
        Summary = WearSummary.Of(fit, prior.Limit, Draws, shift);
        Models = [.. fit.Models.Zip(fit.Weights(), (model, weight) => (shift.Apply(model, [.. model.Mode]), weight))];
    }

    public WearFit Fit { get; }

    public AntitheticNormals Deviates { get; }

    public OnsetTimes? Onsets { get; }

    public ParameterDraw[] Draws { get; }

    public WearSummary Summary { get; }

    /// <summary>The likeliest process of each credible model, best first, and the model's probability.</summary>
    public IReadOnlyList<(WearParameters Process, double Weight)> Models { get; }

    public WearParameters Likeliest => Models[0].Process;

    /// <summary>With 95% probability, the mean rate is known to about 20% and the scale to a factor of two.</summary>
    public bool IsSettled =>
        Fit.Increments >= WearFit.EnoughIncrements && Summary.MeanRate.Variance < SettledRate * SettledRate
        && Summary.Scale.Variance < SettledScale * SettledScale;

    public string Model => Onsets is not null ? "onset" : Fit.Models[0].Hypothesis.Curve.Spelling();

    public string Reason()
    {
        if (Fit.Increments == 0)
        {
            return "No wear has been measured yet, so the configured straight-line process stands.";
        }

        var best = Fit.Models[0].Hypothesis;
        var probability = Fit.Probability(hypothesis => hypothesis.Curve == best.Curve);
        var support = probability > Clear ? "clearly" : $"with probability {probability.ShowPercent()}";
        string?[] sentences =
        [
            Onsets is null ? null : $"Lives read flat for a running time of {Likeliest.Frame.Lead.Show(2)} on average, and then take off. "
                + "What follows is of the wear after that.",
            best.Curve switch
            {
                CurveKind.Straight => $"A straight line explains the readings best, {support}.",
                CurveKind.PowerLaw => $"Wear grows as age to the power {Likeliest.Exponent.Show(2)}, which fits best, {support}.",
                _ => $"A rate that changes from stage to stage of a life fits best, {support}.",
            },
            best.PaceVaries ? $"Lives differ in pace by about {Likeliest.PaceSpread.ShowPercent()}." : null,
            best.Scatter == Scatter.Wandering ? $"Within a life the rate wanders by about {Likeliest.Wander.ShowPercent()}." : null,
            best.Scatter == Scatter.Exact ? "No measurement noise shows." : $"Readings carry noise of about {Likeliest.Noise.Show(2)}.",
            best.NoiseGrows ? "The noise changes with the wear." : null,
            best.NoiseLasts ? $"A reading's error lasts for a running time of about {Likeliest.NoiseSpan.Show(2)}." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }
}
