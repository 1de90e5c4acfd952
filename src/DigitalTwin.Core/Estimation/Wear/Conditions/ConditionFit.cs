using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Model;
using DigitalTwin.Core.Estimation.Wear.Onsets;
using MathNet.Numerics.LinearAlgebra;

namespace DigitalTwin.Core.Estimation.Wear.Conditions;

/// <summary>
/// Fits the effects of conditions to lives under a given process. The process is then fitted again to the effective ages, so that the two
/// settle together.
/// </summary>
/// <remarks>
/// Fisher scoring over the coefficients, the offset and each life's pace, with the paces eliminated by their Schur complement. The information
/// comes from the slopes of the standardised one-step errors (Harvey, "Forecasting, Structural Time Series Models and the Kalman Filter", 3.4.5).
/// </remarks>
internal sealed class ConditionFit
{
    // Prior deviations of the logarithm of the speed: over half the range of a number, and between texts. The second is learned, and is
    // worth this many texts. Empirical.
    private const double NumberSpread = 1;
    private const double TextSpread = 0.5;
    private const double PriorTexts = 2;

    /// <summary>
    /// A few lives cannot show a small spread of pace, which would pass for an effect. This variance over their number is allowed for. Empirical.
    /// </summary>
    private const double UnseenPaceVariance = 0.1;

    /// <summary>The process sets the overall speed, so the offset is all but free.</summary>
    private const double OffsetSpread = 3;

    /// <summary>Of a forward difference in a logarithm.</summary>
    private const double Nudge = 1e-4;

    // The search: its longest move in any logarithm, the gain of log density at which it ends, and safeguards.
    private const double LongestMove = 1;
    private const double LeastGain = 0.02;
    private const int MostRounds = 12;
    private const int MostHalvings = 5;

    private readonly List<LifeTrace> _lives;
    private readonly WearParameters? _process;
    private readonly OnsetTimes? _onsets;
    private readonly double[] _precisions;
    private readonly double _pacePrecision;
    private ConditionEffects _effects;
    private double[] _paces;

    private ConditionFit(List<LifeTrace> lives, WearParameters? process, OnsetTimes? onsets, ConditionEffects start, double textVariance)
    {
        (_lives, _process, _onsets, _effects) = (process is null ? [] : lives, process, onsets, start);
        _precisions = [.. start.Scales.Select(scale => 1 / (scale.Term.Text is null ? NumberSpread * NumberSpread : textVariance)), Math.Pow(OffsetSpread, -2)];
        _pacePrecision = 1 / Math.Max(Math.Pow(process?.PaceSpread ?? 0, 2), UnseenPaceVariance / Math.Max(1, _lives.Count));
        _paces = [.. _lives.Select(life => Worn(start.Rescale(life)) is { } worn ? PacePosterior.Of(worn, process!, PacePosterior.Unknown, 1).Mode : 0)];
    }

    /// <param name="process">Fitted under <paramref name="earlier"/>. Without one, the result is the prior.</param>
    /// <param name="onsets">Given if the process is that of wear after an onset.</param>
    public static ConditionEffects Of(
        IReadOnlyList<ConditionTerm> terms, List<LifeTrace> lives, WearParameters? process, OnsetTimes? onsets, ConditionEffects? earlier)
    {
        var exposures = TermScales.Exposures(lives).ToList();
        var hasCurvature = Enumerable.Range(0, terms.Count).Any(term => terms[term].Text is null
            && exposures.Where(each => term < each.Stint.Means.Length).Select(each => each.Stint.Means[term]).Distinct().Skip(2).Any());
        bool[] shapes = hasCurvature ? [true, false] : [true];
        var moving = lives.FindAll(life => life.Increments > 0);
        var (best, _) = shapes.Select(asPowers => Start(TermScales.Of(terms, exposures, asPowers), earlier, exposures))
            .Select(start => new ConditionFit(moving, process, onsets, start, TextVariance(earlier)).Climb())
            .MaxBy(fit => fit.LogDensity);
        return Normalised(best, exposures);
    }

    /// <summary>One step of the EM algorithm for the variance between texts, which is what pulls a rare text towards the others.</summary>
    private static double TextVariance(ConditionEffects? earlier)
    {
        var seen = Enumerable.Range(0, earlier?.Scales.Length ?? 0).Where(term => earlier!.Scales[term] is { Term.Text: not null, Time: > 0 }).ToList();
        var squares = seen.Sum(term =>
            Math.Pow(earlier!.Coefficients[term] - earlier.Scales[term].Term.Guess, 2) + earlier.VarianceOf(other => other == term ? 1 : 0));
        return (squares + PriorTexts * TextSpread * TextSpread) / (seen.Count + PriorTexts);
    }

    /// <summary>The earlier effects, as nearly as the new scales allow.</summary>
    private static ConditionEffects Start(TermScale[] scales, ConditionEffects? earlier, List<(Stint Stint, double Time)> exposures)
    {
        double Carried(TermScale scale, int term)
        {
            if (earlier?.Scales.ElementAtOrDefault(term) is not { } old || old.Term != scale.Term)
            {
                return scale.Term.Guess;
            }

            double Range(TermScale by) => by.Standardise(scale.Highest) - by.Standardise(scale.Lowest);
            return earlier.Coefficients[term] * (scale.Term.Text is not null ? 1 : Range(scale) > 0 ? Range(old) / Range(scale) : 0);
        }

        return Normalised(new ConditionEffects(scales, [.. scales.Select(Carried)], 0, [], []), exposures);
    }

    private static ConditionEffects Normalised(ConditionEffects effects, List<(Stint Stint, double Time)> exposures)
    {
        // Before any running, the conditions that the machine starts in are the usual ones.
        var weighted = exposures.Exists(each => each.Time > 0) ? exposures : [.. exposures.TakeLast(1).Select(each => each with { Time = 1 })];
        if (effects.Scales.Any(scale => scale.Term.Share > 0))
        {
            float[] Planned(Stint stint) =>
                [.. effects.Scales.Select((scale, term) =>
                    scale.Term.IsOf(ConditionTerm.Product) ? (float)scale.Term.Share : stint.Means.ElementAtOrDefault(term))];
            weighted = weighted.ConvertAll(each => each with { Stint = each.Stint with { Means = Planned(each.Stint) } });
        }

        double LogMean(ConditionEffects under) =>
            weighted.Count == 0 ? 0 : Math.Log(weighted.Sum(each => each.Time * under.SpeedIn(each.Stint)) / weighted.Sum(each => each.Time));

        var mean = LogMean(effects);
        return effects with
        {
            Offset = effects.Offset - mean,
            OffsetSlopes = [.. Enumerable.Range(0, effects.Coefficients.Length).Select(term => (mean - LogMean(Nudged(effects, term))) / Nudge)],
        };
    }

    /// <param name="term">The offset comes after the last term.</param>
    private static ConditionEffects Nudged(ConditionEffects effects, int term) => Stepped(effects, other => other == term ? Nudge : 0);

    private static ConditionEffects Stepped(ConditionEffects effects, Func<int, double> step) => effects with
    {
        Coefficients = [.. effects.Coefficients.Select((coefficient, term) => coefficient + step(term))],
        Offset = effects.Offset + step(effects.Coefficients.Length),
    };

    private (ConditionEffects Effects, double LogDensity) Climb()
    {
        var density = LogDensity(_effects, _paces);
        for (var round = 1; ; round++)
        {
            var (covariance, step, paceSteps) = Score();
            var before = density;
            var share = Math.Min(1, LongestMove / step.Concat(paceSteps).Max(Math.Abs));
            for (var halving = 0; halving < MostHalvings && density == before; halving++, share /= 2)
            {
                var (effects, paces) = (Stepped(_effects, term => share * step[term]), _paces.Zip(paceSteps, (pace, by) => pace + share * by).ToArray());
                (_effects, _paces, density) = LogDensity(effects, paces) is var trial && trial > before ? (effects, paces, trial) : (_effects, _paces, density);
            }

            if (!(density - before > LeastGain) || round == MostRounds)
            {
                var count = _effects.Coefficients.Length;
                var root = covariance.SubMatrix(0, count, 0, count).Cholesky().Factor;
                float[] rows = [.. Enumerable.Range(0, count).SelectMany(row => root.Row(row).Take(row + 1)).Select(entry => (float)entry)];
                return (_effects with { CovarianceRoot = rows }, density);
            }
        }
    }

    private (Matrix<double> Covariance, Vector<double> Step, double[] PaceSteps) Score()
    {
        var size = _precisions.Length;
        var information = Matrix<double>.Build.DenseOfDiagonalArray(_precisions);
        var gradient = Vector<double>.Build.Dense(size, term => term < size - 1 ? -_precisions[term] * OffGuess(_effects, term) : 0);
        var nudged = Enumerable.Range(0, size).Select(term => Nudged(_effects, term)).ToList();
        var ofPaces = new List<(Vector<double> Cross, double Information, double Gradient)>();
        foreach (var (life, pace) in _lives.Zip(_paces))
        {
            var errors = new List<double>();
            var here = LogLikelihood(life, _effects, pace, errors);
            (double Gradient, double[] Errors) Slopes(ConditionEffects effects, double logPace)
            {
                var moved = new List<double>(errors.Count);
                return ((LogLikelihood(life, effects, logPace, moved) - here) / Nudge, [.. moved.Zip(errors, (after, before) => (after - before) / Nudge)]);
            }

            var slopes = Enumerable.Range(0, size)
                .Where(term => term == size - 1 || life.Stints.Any(stint => term < stint.Means.Length && (stint.Means[term] != 0 || IsNumber(term))))
                .Select(term => (Term: term, Slopes: Slopes(nudged[term], pace)))
                .ToList();
            var ofPace = Slopes(_effects, pace + Nudge);
            var cross = Vector<double>.Build.Dense(size);
            foreach (var (term, (slope, errorSlopes)) in slopes)
            {
                (gradient[term], cross[term]) = (gradient[term] + slope, Dot(errorSlopes, ofPace.Errors));
                slopes.ForEach(other => information[term, other.Term] += Dot(errorSlopes, other.Slopes.Errors));
            }

            var (own, pull) = (Dot(ofPace.Errors, ofPace.Errors) + _pacePrecision, ofPace.Gradient - _pacePrecision * pace);
            information -= cross.OuterProduct(cross) / own;
            gradient -= cross * (pull / own);
            ofPaces.Add((cross, own, pull));
        }

        var covariance = information.Inverse();
        var step = covariance * gradient;
        return (covariance, step, [.. ofPaces.Select(pace => (pace.Gradient - pace.Cross * step) / pace.Information)]);
    }

    private static double OffGuess(ConditionEffects effects, int term) => effects.Coefficients[term] - effects.Scales[term].Term.Guess;

    private static double Dot(double[] first, double[] second) => first.Zip(second, (a, b) => a * b).Sum();

    private bool IsNumber(int term) => _effects.Scales[term].Term.Text is null;

    private double LogDensity(ConditionEffects effects, double[] paces) =>
        _lives.Zip(paces, (life, pace) => LogLikelihood(life, effects, pace, null) - _pacePrecision * pace * pace / 2).Sum()
        - Enumerable.Range(0, effects.Coefficients.Length).Sum(term => _precisions[term] * Math.Pow(OffGuess(effects, term), 2)) / 2;

    private double LogLikelihood(LifeTrace life, ConditionEffects effects, double logPace, List<double>? errors)
    {
        var effective = effects.Rescale(life);
        return (_onsets?.LogLikelihood(effective, errors) ?? 0)
            + (Worn(effective) is { } worn ? LifeLikelihood.Of(worn, _process!, Math.Exp(logPace), out _, errors) : 0);
    }

    private LifeTrace? Worn(LifeTrace life) => _onsets is null ? life : life.AfterOnset();
}
