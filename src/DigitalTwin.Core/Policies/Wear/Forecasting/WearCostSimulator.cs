using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Numerics;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Core.Policies.Wear.Rules;

namespace DigitalTwin.Core.Policies.Wear.Forecasting;

/// <summary>Simulates what it costs to follow a policy's rules from the present state, one possible future at a time.</summary>
/// <param name="isStopDue">Whether maintenance is advised now.</param>
internal sealed class WearCostSimulator(WearSnapshot known, IWearRules rules, bool isStopDue, RandomVariates draws)
{
    /// <summary>Places a failure within a quarter of its run. The error that is left averages out over the futures.</summary>
    private const int CrossingHalvings = 2;

    /// <summary>Gamma draws of a much smaller shape underflow to 0.</summary>
    private const double LeastShape = 0.05;

    private readonly double _limit = known.Machine.Wear.Limit;
    private readonly double _shapeRate = known.Belief.ShapeRate;
    private readonly double _unrelatedRate = known.Belief.Failures?.UnrelatedRate ?? 0;
    private readonly bool _canStopsOverrun = known.Machine.Production.ShortageCost is not null;
    private readonly RunCounter[] _counters = [.. rules.Runs.Select(run => new RunCounter(run, known.Machine.Production.Demand))];

    /// <summary>How far the wear that a decision rests on will be from the true wear.</summary>
    private readonly double _filterError = Math.Clamp(known.Belief.ProgressDeviation, known.Belief.Noise / 2, known.Belief.Noise);

    /// <summary>The cost of each half of one future.</summary>
    /// <param name="half">In calendar time.</param>
    public (WearCostBreakdown First, WearCostBreakdown Second) Simulate(IWearPath wear, double half)
    {
        var process = known.Control is null ? null : new SimulatedShift(known, draws.Source);
        var (age, seen) = (wear.WearAge, known.Belief.Progress);
        var (counter, isDue, isAlarm) = (_counters[rules.Choose(age, seen)], isStopDue, known.IsAlarmOpen);
        WearCostBreakdown? first = null;
        var hasBroken = false;
        for (var (time, next) = (0.0, half); ;)
        {
            if (isDue || isAlarm)
            {
                time += Stop(counter, wear, process, isDue, hasBroken);
                (age, seen) = isDue ? (wear.WearAge, wear.Progress) : (age, seen);
            }

            counter = _counters[rules.Choose(age, seen)];
            var (run, before) = (counter.Run, wear.Progress);
            wear.Advance(run.RunningTime);
            var worn = wear.Progress < _limit ? 0 : WornTime(before, wear.Progress, run.RunningTime);
            var shifted = process?.Run(run.RunningTime) ?? 0;

            // A run that reaches past the end of a half counts towards that half in proportion.
            double counted = 0;
            while (time + counter.Length >= next)
            {
                var share = Math.Max(0, next - time) / counter.Length;
                counter.AddRun(share - counted, worn, shifted);
                if (first is not null)
                {
                    return (first.Value, TakeCost());
                }

                (first, counted, next) = (TakeCost(), share, 2 * half);
            }

            counter.AddRun(1 - counted, worn, shifted);
            (time, age) = (time + counter.Length, wear.WearAge);
            seen = _filterError > 0 ? wear.Progress + _filterError * draws.StandardNormal() : wear.Progress;
            hasBroken = _unrelatedRate > 0 && draws.Source.NextDouble() < -double.ExpM1(-_unrelatedRate * run.RunningTime);
            (isDue, isAlarm) = (hasBroken || (age >= 0 && rules.IsPmDue(age, seen, run)), process?.Alarms() ?? false);
        }
    }

    /// <summary>The cost of the counts so far, which start again from nothing.</summary>
    private WearCostBreakdown TakeCost()
    {
        WearCostBreakdown cost = default;
        foreach (var counter in _counters)
        {
            cost = counter.TakeCounts() is var counts && counts == default ? cost : cost.Plus(counter.Run.Costs.Cost(counts));
        }

        return cost;
    }

    /// <returns>The calendar time that the stop adds.</returns>
    private double Stop(RunCounter counter, IWearPath wear, SimulatedShift? process, bool isMaintenance, bool hasBroken)
    {
        var (wasShifted, hasFailed) = (process?.Restart() ?? false, hasBroken || wear.Progress >= _limit);
        var kind = isMaintenance ? (hasFailed ? StopKind.Corrective : StopKind.Preventive) : (wasShifted ? StopKind.Adjustment : StopKind.FalseAlarm);
        counter.AddStop(kind);
        if (isMaintenance)
        {
            wear.Renew();
        }

        return _canStopsOverrun ? counter.Overrun(kind) : 0;
    }

    /// <summary>Finds when the limit was crossed by gamma bridge sampling: the first half's share of a gamma increment is beta.</summary>
    private double WornTime(double before, double after, double span)
    {
        double worn = 0;
        for (var halving = 0; halving < CrossingHalvings && before < _limit; halving++)
        {
            span /= 2;
            var shape = Math.Max(LeastShape, _shapeRate * span);
            var (early, late) = (draws.Gamma(shape), draws.Gamma(shape));
            var middle = before + (after - before) * early / (early + late + double.Epsilon);
            (before, after, worn) = middle >= _limit ? (before, middle, worn + span) : (middle, after, worn);
        }

        return worn + (before < _limit ? span / 2 : span);
    }

    private enum StopKind
    {
        Preventive,
        Corrective,
        FalseAlarm,
        Adjustment,
    }

    /// <summary>What has happened in and after one kind of run. It is counted in place, as this is most of a decision's time.</summary>
    private sealed class RunCounter(Run run, double demand)
    {
        private readonly int[] _stops = new int[4];
        private double _intervals;
        private double _worn;
        private double _shifted;
        private double _both;

        public Run Run => run;

        /// <summary>The calendar time of the run's lots.</summary>
        public double Length { get; } = run.Lots * run.LotSize / demand;

        public void AddRun(double share, double worn, double shifted)
        {
            _intervals += share;
            _worn += share * worn;
            _shifted += share * shifted;
            _both += share * double.MinNative(worn, shifted);
        }

        public void AddStop(StopKind kind) => _stops[(int)kind]++;

        public double Overrun(StopKind kind) => run.Costs.Duration(kind switch
        {
            StopKind.Preventive => new(Preventives: 1),
            StopKind.Corrective => new(Failures: 1),
            StopKind.FalseAlarm => new(FalseAlarms: 1),
            _ => new(Adjustments: 1),
        });

        public CycleCounts TakeCounts()
        {
            int Stops(StopKind kind) => _stops[(int)kind];
            var counts = new CycleCounts(
                Intervals: _intervals,
                Preventives: Stops(StopKind.Preventive),
                Failures: Stops(StopKind.Corrective),
                WornTime: _worn,
                ShiftedTime: _shifted,
                ShiftedAndWornTime: _both,
                FalseAlarms: Stops(StopKind.FalseAlarm),
                Adjustments: Stops(StopKind.Adjustment));
            Array.Clear(_stops);
            _intervals = _worn = _shifted = _both = 0;
            return counts;
        }
    }
}
