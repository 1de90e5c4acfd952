using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Numerics;
using DigitalTwin.Core.Twins;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Core.Policies.Wear;

/// <summary>The cost of following a policy's rules from the present state, by Monte Carlo over all that the twin is unsure of.</summary>
/// <param name="isStopDue">Whether maintenance is advised now.</param>
internal sealed class WearCostForecaster(WearKnowledge known, IWearRules rules, bool isStopDue)
{
    /// <summary>The inspections simulated over all futures, which bounds the time that a forecast takes.</summary>
    private const int Budget = 4_800;

    /// <summary>Futures come in rounds of one for each of the belief's scenarios.</summary>
    private const int Round = 48;

    private const int MostRounds = 4;

    /// <summary>A lasting share by which the cost may be off: the curve is never quite true, and the simulated rules are coarser than the advice.</summary>
    private const double ModelError = 0.02;

    private static readonly double[] HorizonsInDays = [30, 90, 365, 1825];

    private readonly WearMachineOptions _machine = known.Machine;
    private readonly double _limit = known.Machine.Wear.Limit;
    private readonly double _shapeRate = known.Belief.ShapeRate;

    /// <summary>How far the wear that a decision rests on will be from the true wear.</summary>
    private readonly double _doubt = known.Belief.Noise > 0 ? Math.Clamp(known.Belief.ProgressDeviation, known.Belief.Noise / 2, known.Belief.Noise) : 0;

    /// <summary>What has happened so far in one future, by the run that it happened in.</summary>
    private readonly CycleCounts[] _counts = new CycleCounts[rules.Runs.Count];

    /// <summary>A fixed seed: the forecast moves only when what is known does.</summary>
    private readonly QuickDraws _draws = new(1);

    /// <param name="savingRate">The long-run cost per time unit that the plan saves against today's practice.</param>
    public CostForecast Forecast(double? savingRate)
    {
        var horizon = Horizon();
        var intervals = horizon / rules.Runs[rules.Choose(known.Belief.Age + known.Belief.TimeTo(_limit / 2), _limit / 2)].Duration;
        var futures = Round * (int)Math.Clamp(Budget / intervals / Round, 1, MostRounds);

        // A horizon of very many inspections is simulated in part, and its second half is stretched to cover the rest.
        var simulated = horizon * Math.Min(1, Math.Max(Budget / Round / intervals, Math.Min(8 * MeanLife() / horizon, Budget / intervals / 4)));
        var stretch = (horizon - simulated / 2) / (simulated / 2);
        var (early, late) = (new double[futures], new double[futures]);
        var revision = Math.Min(0.05, Math.Sqrt(known.Belief.RateVariance + 0.02 * 0.02));
        WearCostBreakdown mean = default;
        for (var future = 0; future < futures; future++)
        {
            // The twin will keep revising its lots, which near the optimum moves the dates of the stops and not the cost rate.
            var tempo = Math.Exp(revision * _draws.StandardNormal());
            var (first, second) = Simulate(known.Belief.Draw(future, _draws), simulated / 2 / tempo);
            var level = tempo * (1 + ModelError * _draws.StandardNormal());
            (first, second) = (first.Times(level), second.Times(level));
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
    private double MeanLife() => _limit / known.Belief.MeanRate * _machine.Production.Rate / _machine.Production.Demand;

    private double Horizon() => _machine.ForecastHorizon
        ?? InTimeUnits(HorizonsInDays.FirstOrDefault(days => InTimeUnits(days) >= MeanLife(), HorizonsInDays[^1]));

    private double InTimeUnits(double days) => days * 24 / _machine.TimeUnit.Hours();

    /// <summary>The cost of each half of one future.</summary>
    private (WearCostBreakdown First, WearCostBreakdown Second) Simulate(IWearPath wear, double half)
    {
        var process = known.Control is null ? null : new ProcessFuture(known, _draws.Source);
        var (age, choice) = (known.Belief.Age, rules.Choose(known.Belief.Age, known.Belief.Progress));
        var (seen, isDue, isAlarm, time) = (known.Belief.Progress, isStopDue, known.IsAlarmOpen, 0.0);
        WearCostBreakdown? first = null;
        while (true)
        {
            if (isDue || isAlarm)
            {
                var stop = Stop(wear, process, isDue);
                _counts[choice] = _counts[choice].Plus(stop);
                time += _machine.Production.ShortageCost is null ? 0 : rules.Runs[choice].Costs.Duration(stop);
                (age, seen) = isDue ? (0, wear.Progress) : (age, seen);
            }

            choice = rules.Choose(age, seen);
            var run = rules.Runs[choice];
            var (made, length) = (Make(run, wear, process), run.Lots * run.LotSize / _machine.Production.Demand);
            WearCostBreakdown Until(double end) => run.Costs.Cost(made).Times(Math.Max(0, end - time) / length);
            if (first is null && time + length >= half)
            {
                first = Settle().Plus(Until(half));
                _counts[choice] = _counts[choice].Plus(made, -Math.Max(0, half - time) / length);
            }

            if (time + length >= 2 * half)
            {
                return (first!.Value, Settle().Plus(Until(2 * half)));
            }

            (_counts[choice], time, age) = (_counts[choice].Plus(made), time + length, age + run.RunningTime);
            seen = _doubt > 0 ? wear.Progress + _doubt * _draws.StandardNormal() : wear.Progress;
            (isDue, isAlarm) = (rules.IsPmDue(age, seen, run), process?.Alarms() ?? false);
        }
    }

    /// <summary>The cost of the counts so far, which start again from nothing.</summary>
    private WearCostBreakdown Settle()
    {
        WearCostBreakdown cost = default;
        for (var choice = 0; choice < _counts.Length; choice++)
        {
            cost = _counts[choice] == default ? cost : cost.Plus(rules.Runs[choice].Costs.Cost(_counts[choice]));
            _counts[choice] = default;
        }

        return cost;
    }

    private CycleCounts Make(Run run, IWearPath wear, ProcessFuture? process)
    {
        var before = wear.Progress;
        wear.Advance(run.RunningTime);
        var worn = wear.Progress < _limit ? 0 : WornTime(before, wear.Progress, run.RunningTime);
        var shifted = process?.Run(run.RunningTime) ?? 0;
        return new CycleCounts(Intervals: 1, WornTime: worn, ShiftedTime: shifted, ShiftedAndWornTime: Math.Min(worn, shifted));
    }

    private CycleCounts Stop(IWearPath wear, ProcessFuture? process, bool isMaintenance)
    {
        var (wasShifted, hasFailed) = (process?.Restart() ?? false, wear.Progress >= _limit);
        if (!isMaintenance)
        {
            return wasShifted ? new CycleCounts(Adjustments: 1) : new CycleCounts(FalseAlarms: 1);
        }

        wear.Renew();
        return hasFailed ? new CycleCounts(Failures: 1) : new CycleCounts(Preventives: 1);
    }

    /// <summary>Finds when the limit was crossed by halving the run: the first half's share of a gamma increment is beta.</summary>
    private double WornTime(double before, double after, double span)
    {
        double worn = 0;
        for (var halving = 0; halving < 2 && before < _limit; halving++)
        {
            span /= 2;
            var shape = Math.Max(0.05, _shapeRate * span);
            var (early, late) = (_draws.Gamma(shape), _draws.Gamma(shape));
            var middle = before + (after - before) * early / (early + late + double.Epsilon);
            (before, after, worn) = middle >= _limit ? (before, middle, worn + span) : (middle, after, worn);
        }

        return worn + (before < _limit ? span / 2 : span);
    }
}
