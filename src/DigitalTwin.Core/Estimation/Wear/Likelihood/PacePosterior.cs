using DigitalTwin.Core.Estimation.Wear.Model;

namespace DigitalTwin.Core.Estimation.Wear.Likelihood;

/// <summary>What a life's readings say about the logarithm of its pace, by Laplace's approximation.</summary>
/// <param name="LogLikelihood">Of the life, with its pace integrated out.</param>
/// <remarks>Tierney and Kadane, "Accurate approximations for posterior moments and marginal densities".</remarks>
internal readonly record struct PacePosterior(double Mode, double Deviation, double LogLikelihood)
{
    // The search, in log pace: its first spacing, its longest move, which grows with a wide spread, and a safeguard. Empirical.
    private const double FirstDeviation = 0.1;
    private const double LongestMove = 0.3;
    private const double MovesInSpread = 3;
    private const int MostRounds = 25;

    // Closer nodes would lose the third difference to rounding, and over wider ones the density is no cubic.
    private const double LeastSpacing = 1e-4;
    private const double MostSpacing = 0.15;

    /// <summary>In standard deviations. A last step this short leaves an error far below the pace's own uncertainty.</summary>
    public const double ForecastTolerance = 0.3;

    public static PacePosterior Unknown { get; } = new(0, FirstDeviation, 0);

    /// <summary>Searches from <paramref name="guess"/> until a step is under <paramref name="tolerance"/> standard deviations.</summary>
    public static PacePosterior Of(LifeTrace life, WearParameters process, PacePosterior guess, double tolerance)
    {
        if (process.PaceSpread == 0)
        {
            return new PacePosterior(0, 0, LifeLikelihood.Of(life, process, 1, out _));
        }

        // The longest move is halved whenever the search turns back, so that it cannot cycle.
        double longest = MostMove(process), lastMove = 0;
        for (var round = 0; ; round++)
        {
            var next = Refine(life, process, guess);
            var move = next.Mode - guess.Mode;

            // Far from the mode the density does not curve down, so the deviation is the prior's and any move looks small beside it.
            var isFar = double.IsFinite(tolerance) && Math.Abs(move) > MostMove(process) / 2;
            if ((!isFar && Math.Abs(move) <= tolerance * Math.Min(next.Deviation, guess.Deviation)) || round == MostRounds || double.IsNaN(move))
            {
                return next;
            }

            longest = move * lastMove < 0 ? Math.Abs(lastMove) / 2 : longest;
            lastMove = Math.Clamp(move, -longest, longest);
            guess = next with { Mode = guess.Mode + lastMove };
        }
    }

    private static double MostMove(WearParameters process) => Math.Max(LongestMove, process.PaceSpread / MovesInSpread);

    /// <summary>
    /// Fits a cubic through four paces around the guess. A parabola would do for the mode, but its curvature would not follow the mode
    /// as the parameters move, which biases their gradient.
    /// </summary>
    private static PacePosterior Refine(LifeTrace life, WearParameters process, PacePosterior guess)
    {
        var precision = 1 / (process.PaceSpread * process.PaceSpread);
        double LogDensity(double logPace) => LifeLikelihood.Of(life, process, Math.Exp(logPace), out _) - logPace * logPace * precision / 2;

        var h = Math.Clamp(guess.Deviation, LeastSpacing, MostSpacing);
        double farLeft = LogDensity(guess.Mode - 1.5 * h), left = LogDensity(guess.Mode - 0.5 * h);
        double right = LogDensity(guess.Mode + 0.5 * h), farRight = LogDensity(guess.Mode + 1.5 * h);
        var value = (9 * (left + right) - farLeft - farRight) / 16;
        var slope = (27 * (right - left) - farRight + farLeft) / (24 * h);
        var curvature = (left + right - farLeft - farRight) / (2 * h * h);
        var skew = (farRight - farLeft - 3 * (right - left)) / (h * h * h);

        var safeCurvature = Math.Max(curvature, precision / 2);
        var move = Math.Clamp(slope / safeCurvature, -MostMove(process), MostMove(process));
        var near = Math.Clamp(move, -h, h);
        var atMode = Math.Max(curvature - skew * near, safeCurvature / 2);

        // The cubic is believed only between its nodes.
        var peak = value + near * (slope - near * safeCurvature / 2) + skew * near * near * near / 6;
        return new PacePosterior(guess.Mode + move, 1 / Math.Sqrt(atMode), peak + Math.Log(precision / atMode) / 2);
    }
}
