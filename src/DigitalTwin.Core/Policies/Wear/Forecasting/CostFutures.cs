using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Numerics;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Core.Policies.Wear.Forecasting;

/// <summary>A cost forecast by Monte Carlo over all that a wear twin is unsure of, in bounded time.</summary>
internal static class CostFutures
{
    /// <summary>The inspections simulated over all futures, which bounds the time that a forecast takes.</summary>
    private const int Budget = 4_800;

    /// <summary>Futures come in rounds of one for each of the belief's scenarios.</summary>
    private const int Round = 48;
    private const int MostRounds = 4;

    /// <summary>
    /// A lasting share by which the cost may be off: the curve is never quite true, and the simulated rules are coarser than the advice. The value is
    /// empirical.
    /// </summary>
    private const double ModelError = 0.02;

    /// <summary>
    /// However long the horizon, this many lives are simulated, unless a future would then take more than 1/<see cref="FewestFutures"/> of the budget.
    /// </summary>
    private const double LivesSimulated = 8;
    private const double FewestFutures = 4;

    /// <summary>
    /// The twin will revise its lots by about the error of the rate, but by at least this share and at most <see cref="MostRevision"/>; empirical
    /// choices.
    /// </summary>
    private const double LeastRevision = 0.02;
    private const double MostRevision = 0.05;

    private static readonly double[] HorizonsInDays = [30, 90, 365, 1825];

    /// <summary>The shortest of the usual horizons that holds a life, in calendar time.</summary>
    public static double Horizon(double life, TimeUnit unit) =>
        HorizonsInDays.FirstOrDefault(days => days * 24 / unit.Hours() >= life, HorizonsInDays[^1]) * 24 / unit.Hours();

    /// <param name="reach">The horizon, the inspections in it, and the calendar time of a life.</param>
    /// <param name="simulate">The cost of each half of one future, given the length of a half.</param>
    /// <param name="savingRate">The long-run cost per time unit that the plan saves against today's practice.</param>
    public static CostForecast Forecast(
        WearBelief belief,
        RandomVariates draws,
        (double Horizon, double Intervals, double Life) reach,
        Func<IWearPath, double, (WearCostBreakdown First, WearCostBreakdown Second)> simulate,
        double? savingRate)
    {
        var (horizon, intervals, life) = reach;
        var futures = Round * (int)Math.Clamp(Budget / intervals / Round, 1, MostRounds);

        // A horizon of very many inspections is simulated in part, and its second half is stretched to cover the rest.
        var usefulShare = Math.Min(LivesSimulated * life / horizon, Budget / intervals / FewestFutures);
        var simulated = horizon * Math.Min(1, Math.Max(Budget / Round / intervals, usefulShare));
        var stretch = (horizon - simulated / 2) / (simulated / 2);
        var (early, late) = (new double[futures], new double[futures]);
        var revision = Math.Min(MostRevision, Math.Sqrt(belief.RateVariance + LeastRevision * LeastRevision));
        WearCostBreakdown mean = default;
        for (var future = 0; future < futures; future++)
        {
            // The twin will keep revising its lots, which near the optimum moves the dates of the stops and not the cost rate.
            var timeScale = Math.Exp(revision * draws.StandardNormal());
            var (first, second) = simulate(belief.Draw(future, draws), simulated / 2 / timeScale);
            var level = timeScale * (1 + ModelError * draws.StandardNormal());
            (first, second) = (first.Times(level), second.Times(level));
            (early[future], late[future]) = (first.Total, second.Total);
            mean = mean.Plus(first, 1.0 / futures).Plus(second, stretch / futures);
        }

        // What the halves have in common comes from the parameters and grows with the square of the time; the rest is chance.
        // A share that is common to both halves gives their sum four times their covariance.
        var totals = early.Zip(late, (first, second) => first + second).ToArray();
        var lasting = Math.Max(0, 4 * early.Covariance(late));
        var times = horizon / simulated;
        var widening = Math.Sqrt(times + (times * times - times) * Math.Min(1, lasting / Math.Max(totals.Variance(), double.Epsilon)));
        double Quantile(double level) => Math.Max(0, mean.Total + widening * (totals.QuantileCustom(level, QuantileDefinition.R6) - totals.Mean()));
        return new CostForecast(horizon, new CostBand(mean.Total, Quantile(CostBand.Low), Quantile(CostBand.High)), mean, savingRate * horizon);
    }
}
