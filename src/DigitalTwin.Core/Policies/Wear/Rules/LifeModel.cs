using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Model;
using DigitalTwin.Core.Policies.Wear.Planning;

namespace DigitalTwin.Core.Policies.Wear.Rules;

/// <summary>
/// How a life of this machine is expected to go, averaged over the credible models. Wear is counted in shares of the way from
/// <paramref name="Start"/> to failure. The numbers are rounded, so that the model stays equal to itself until something is learned.
/// </summary>
/// <param name="Life">The age at which a life of typical pace is expected to fail.</param>
/// <param name="Start">The progress of a new machine, as a share of the limit.</param>
/// <param name="PaceSpread">Of the logarithm of a new life's pace: lives differ, and the typical pace is itself uncertain.</param>
/// <param name="Drift">Of the logarithm of the coming pace about the pace so far.</param>
internal sealed record LifeModel(double Life, double Start, double Scale, double PaceSpread, double Drift, double Noise, LifeCurve Curve)
{
    /// <summary>No estimate is trusted to make lives more alike than 2%: a plan on the edge of a cliff would follow from it.</summary>
    public const double SteadiestLimit = 2500;

    /// <summary>Below this spread of pace, a life's age is not worth the lattice's rows; an empirical choice.</summary>
    private const double NoticeableSpread = 0.08;

    /// <summary>Leaves the lattice some wear to cover, however high lives seem to start.</summary>
    private const double HighestStart = 0.9;

    /// <summary>The relative steps to which the life and the scale are rounded. See <see cref="RoundedMachine"/>.</summary>
    private const double LifeStep = 0.01;
    private const double ScaleStep = 0.03;

    /// <summary>The decimals kept of shares of the limit, and of spreads of pace.</summary>
    private const int LevelDecimals = 3;
    private const int SpreadDecimals = 2;

    /// <summary>
    /// The last row of the lattice lies this many standard deviations out in wear, and <see cref="PaceDeviations"/> in pace; empirical choices.
    /// </summary>
    private const double WearDeviations = 2;
    private const double PaceDeviations = 2.2;

    /// <summary>The curve is followed for up to this many lives, in steps of <see cref="ShareStep"/>.</summary>
    private const double LongestShare = 4;
    private const double ShareStep = 0.05;

    /// <summary>Fisher scoring ends after this many steps, or at one below <see cref="PaceTolerance"/> in ln(pace).</summary>
    private const int MostScoringSteps = 12;
    private const double PaceTolerance = 0.01;

    /// <summary>Damps the steps, which overshoot where the curve bends; an empirical choice.</summary>
    private const double LongestScoringStep = 0.4;

    /// <summary>The relative step of the central difference. It is wide, to smooth over the curve's knots.</summary>
    private const double SlopeStep = 0.05;

    /// <summary>Keeps the information finite at no wear and no noise.</summary>
    private const double LeastVariance = 1e-5;

    /// <summary>The mean running time for which a life reads flat before all this.</summary>
    public double Lead { get; init; }

    public double WholeLife => Lead + Life;

    /// <summary>Whether a life's age says anything that its wear does not.</summary>
    public bool DependsOnAge => !Curve.IsStraight || PaceSpread > NoticeableSpread;

    /// <param name="time">Any configured running time, so that rounding does not depend on the unit.</param>
    public static LifeModel Of(WearBelief belief, double limit, double time)
    {
        double Mean(Func<WearParameters, double> figure) => belief.Models.Sum(each => each.Weight * figure(each.Process));
        var start = Math.Round(Math.Min(Mean(process => process.Start) / limit, HighestStart), LevelDecimals);
        var distance = limit * (1 - start);
        var life = Math.Exp(Mean(process => Math.Log(process.Curve.AgeAt(distance))));
        var curve = LifeCurve.Of(share => Mean(process => process.Curve.At(share * process.Curve.AgeAt(distance))) / distance);

        // Half of a wandering rate's variance lasts, like a pace, and half is new in each run.
        var wander = Mean(process => process.Wander * process.Wander) / 2;
        return new LifeModel(
            RoundedMachine.Round(life, time, LifeStep),
            start,
            RoundedMachine.Round(Math.Max(belief.OwnScale / distance, 1 / SteadiestLimit), 1, ScaleStep),
            Math.Round(Math.Min(1, Math.Sqrt(Mean(process => process.PaceSpread * process.PaceSpread) + belief.WearingRateVariance + wander)), SpreadDecimals),
            Math.Round(Math.Sqrt(belief.PaceDrift * belief.PaceDrift + wander), SpreadDecimals),
            Math.Round(belief.Noise / distance, LevelDecimals),
            curve)
        {
            Lead = belief.Process.Frame.Lead > 0 ? RoundedMachine.Round(belief.Process.Frame.Lead, time, LifeStep) : 0,
        };
    }

    /// <summary>The age by which nearly every life has failed.</summary>
    public double Longest()
    {
        var (wear, share) = (1 + WearDeviations * Math.Sqrt(Scale), 1.0);
        while (Curve.At(share) < wear && share < LongestShare)
        {
            share += ShareStep;
        }

        return Life * Math.Exp(double.Hypot(Math.Log(share), PaceDeviations * PaceSpread));
    }

    /// <summary>What the wear at an age says of the logarithm of the pace, by Fisher scoring from a guess.</summary>
    public (double LogPace, double Deviation) Pace(double age, double wear, double guess)
    {
        if (age == 0 || PaceSpread == 0)
        {
            return (0, PaceSpread);
        }

        var (precision, information, move) = (1 / (PaceSpread * PaceSpread), 0.0, 1.0);
        for (var round = 0; round < MostScoringSteps && Math.Abs(move) > PaceTolerance; round++)
        {
            var along = Math.Exp(guess) * age / Life;
            var (mean, slope) = (Curve.At(along), (Curve.At((1 + SlopeStep) * along) - Curve.At((1 - SlopeStep) * along)) / (2 * SlopeStep));
            var variance = Scale * mean + Noise * Noise + LeastVariance;
            information = precision + slope * slope / variance;
            move = Math.Clamp((slope * (wear - mean) / variance - guess * precision) / information, -LongestScoringStep, LongestScoringStep);
            guess += move;
        }

        return (guess, 1 / Math.Sqrt(information));
    }

    /// <summary>The wear that a run adds, from paces one standard deviation slower and faster than the likeliest.</summary>
    /// <returns>With the moments, the mean rate of the run over that of its last third, in which a failure is likeliest.</returns>
    public (double Mean, double Variance, double Evenness) Increment(double age, double runningTime, double slow, double fast)
    {
        var (from, to) = (age / Life, (age + runningTime) / Life);
        var end = Curve.At(fast * to);
        var (little, much) = (Curve.At(slow * to) - Curve.At(slow * from), end - Curve.At(fast * from));
        var (mean, spread) = ((little + much) / 2, (much - little) / 2);
        var late = end - Curve.At(fast * (2 * to + from) / 3);
        return (mean, Scale * mean + spread * spread + Drift * Drift * mean * mean, late > 0 ? much / (3 * late) : 1);
    }

    /// <summary>The variance of the true wear about the filtered, where a Kalman filter has settled on steps of this variance.</summary>
    public double FilteredVariance(double stepVariance) => (Math.Sqrt(stepVariance * (stepVariance + 4 * Noise * Noise)) - stepVariance) / 2;
}
