using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Twins;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Core.Policies.Wear;

/// <summary>The cost of following a plan from the present state, by Monte Carlo over all that the twin is unsure of.</summary>
internal sealed class WearCostForecaster(WearKnowledge known, WearPlan plan)
{
    /// <summary>The inspections simulated over all futures, which bounds the time that a forecast takes.</summary>
    private const int Budget = 12_000;

    private const int FewestFutures = 80;
    private const int MostFutures = 400;

    private static readonly double[] HorizonsInDays = [30, 90, 365, 1825];

    private readonly WearMachineOptions _machine = known.Machine;
    private readonly LotCosts _costs = new(known.Machine, known.Control, plan.LotSize, plan.LotsPerInspection);
    private readonly double _threshold = known.Machine.Prior.ProgressAt(plan.PmThreshold);

    /// <summary>A fixed seed: the forecast moves only when what is known does.</summary>
    private readonly Random _random = new(1);

    /// <param name="savingRate">The long-run cost per time unit that the plan saves against today's practice.</param>
    public CostForecast Forecast(double? savingRate)
    {
        var horizon = Horizon();
        var intervals = horizon / _costs.Duration(new CycleCounts(Intervals: 1));
        var futures = (int)Math.Clamp(Budget / intervals, FewestFutures, MostFutures);

        // A horizon of very many inspections is simulated in part, and its second half is stretched to cover the rest.
        var simulated = horizon * Math.Min(1, Math.Max(Budget / FewestFutures / intervals, Math.Min(8 * MeanLife() / horizon, Budget / intervals)));
        var stretch = (horizon - simulated / 2) / (simulated / 2);
        var (early, late) = (new double[futures], new double[futures]);
        WearCostBreakdown mean = default;
        for (var future = 0; future < futures; future++)
        {
            var (first, second) = Simulate(simulated / 2);
            (early[future], late[future]) = (first.Total, second.Total);
            mean = mean.Plus(first, 1.0 / futures).Plus(second, stretch / futures);
        }

        // What the halves have in common comes from the parameters and grows with the square of the time; the rest is chance.
        var totals = early.Zip(late, (first, second) => first + second).ToArray();
        var lasting = Math.Max(0, 4 * early.Covariance(late));
        var times = horizon / simulated;
        var widening = Math.Sqrt(times + (times * times - times) * Math.Min(1, lasting / Math.Max(totals.Variance(), double.Epsilon)));
        double Quantile(double level) => Math.Max(0, mean.Total + widening * (totals.QuantileCustom(level, QuantileDefinition.R6) - totals.Mean()));
        return new CostForecast(horizon, new CostBand(mean.Total, Quantile(0.1), Quantile(0.9)), mean, savingRate * horizon);
    }

    /// <summary>A life to the failure level, in calendar time.</summary>
    private double MeanLife() => _machine.Wear.Limit / known.Belief.MeanRate * _machine.Production.Rate / _machine.Production.Demand;

    private double Horizon() => _machine.ForecastHorizon
        ?? HorizonsInDays.Select(days => days * 24 / _machine.TimeUnit.Hours()).FirstOrDefault(span => span >= MeanLife(), HorizonsInDays[^1] * 24 / _machine.TimeUnit.Hours());

    private (WearCostBreakdown First, WearCostBreakdown Second) Simulate(double half)
    {
        var wear = known.Belief.Draw(_random);
        var process = known.Control is null ? null : new ProcessFuture(known, _random);
        var interval = _costs.Duration(new CycleCounts(Intervals: 1));
        var stop = Stop(wear, process, known.Belief.Progress, known.IsAlarmOpen);
        var (counts, time) = (stop, _costs.Duration(stop));
        CycleCounts? atHalf = null;
        while (true)
        {
            var run = Run(wear, process);
            atHalf ??= time + interval >= half ? counts.Plus(run, Math.Max(0, half - time) / interval) : null;
            if (time + interval >= 2 * half)
            {
                var first = _costs.Cost(atHalf!.Value);
                return (first, _costs.Cost(counts.Plus(run, Math.Max(0, 2 * half - time) / interval)).Plus(first, -1));
            }

            stop = Stop(wear, process, wear.Progress, process?.Alarms() ?? false);
            counts = counts.Plus(run).Plus(stop);
            time += interval + (stop == default ? 0 : _costs.Duration(stop));
        }
    }

    private CycleCounts Run(IWearPath wear, ProcessFuture? process)
    {
        var before = wear.Progress;
        wear.Advance(_costs.RunningTime);
        var worn = wear.Progress < _machine.Wear.Limit ? 0 : WornTime(before, wear.Progress);
        var shifted = process?.Run(_costs.RunningTime) ?? 0;
        return new CycleCounts(Intervals: 1, WornTime: worn, ShiftedTime: shifted, ShiftedAndWornTime: Math.Min(worn, shifted));
    }

    private CycleCounts Stop(IWearPath wear, ProcessFuture? process, double progress, bool alarm)
    {
        if (progress < _threshold && !alarm)
        {
            return default;
        }

        var wasShifted = process?.Restart() ?? false;
        if (progress < _threshold)
        {
            return wasShifted ? new CycleCounts(Adjustments: 1) : new CycleCounts(FalseAlarms: 1);
        }

        wear.Renew();
        return progress >= _machine.Wear.Limit ? new CycleCounts(Failures: 1) : new CycleCounts(Preventives: 1);
    }

    /// <summary>Finds when the limit was crossed by halving the run: the first half's share of a gamma increment is beta.</summary>
    private double WornTime(double before, double after)
    {
        double worn = 0, span = _costs.RunningTime;
        for (var halving = 0; halving < 3 && before < _machine.Wear.Limit; halving++)
        {
            span /= 2;
            var shape = Math.Max(0.05, known.Belief.ShapeRate * span);
            var middle = before + (after - before) * Beta.Sample(_random, shape, shape);
            (before, after, worn) = middle >= _machine.Wear.Limit ? (before, middle, worn + span) : (middle, after, worn);
        }

        return worn + (before < _machine.Wear.Limit ? span / 2 : span);
    }
}
