using DigitalTwin.Core.Policies.Wear;

namespace DigitalTwin.Simulation.Backtests;

/// <summary>
/// What a recorded life would have cost under a practice that inspects when it chooses, and finds there the wear that the record
/// implies.
/// </summary>
internal sealed class LifeCosting(WearMachineOptions machine, RecordedPath path)
{
    /// <summary>A life of more runs than this is replayed in strides of several.</summary>
    private const int MostSteps = 20_000;

    public CostedLife Under(ThresholdPractice practice) => Replay((_, _) => (practice, false));

    /// <summary>At each time, the twin's latest advice holds: a call for maintenance, its threshold, and its rule for the wear found if it has rules.</summary>
    public CostedLife Under(IReadOnlyList<Inspection> advice)
    {
        var index = 0;
        return Replay((time, progress) =>
        {
            while (index + 1 < advice.Count && advice[index + 1].Time <= time)
            {
                index++;
            }

            var latest = advice[index];
            var rule = latest.Time == time
                ? null
                : latest.Rules.LastOrDefault(rule => rule.LotSize is not null && machine.Prior.ProgressAt(rule.FromWear) <= progress);
            var practice = new ThresholdPractice
            {
                LotSize = rule?.LotSize ?? latest.Run.LotSize,
                LotsPerInspection = rule?.LotsPerInspection ?? latest.Run.Lots,
                PmThreshold = latest.PmThreshold,
            };
            return (practice, latest.CallsForMaintenance);
        });
    }

    private CostedLife Replay(Func<double, double, (ThresholdPractice Plan, bool IsDue)> planAt)
    {
        var (time, cost, duration) = (path.Born, 0.0, 0.0);
        var plan = planAt(time, 0).Plan;
        while (true)
        {
            var prices = new WearCostModel(machine, null, plan.LotSize, plan.LotsPerInspection);
            var runs = Math.Max(1, Math.Floor((path.End - path.Born) / MostSteps / prices.RunningTime));
            var end = time + runs * prices.RunningTime;
            CostedLife Ended(Ending ending, double at, CycleCounts last) =>
                new(
                    ending,
                    at,
                    ending == Ending.Pm ? (path.FailedAt ?? path.End) - at : 0,
                    cost + prices.Cost(last).Total,
                    duration + prices.Duration(last));

            if (path.FailedAt is { } failedAt && failedAt <= end)
            {
                return Ended(Ending.Failure, end, new CycleCounts(runs, Failures: 1, WornTime: end - failedAt));
            }

            if (end > path.End)
            {
                return Ended(Ending.CutShort, path.End, new CycleCounts((path.End - time) / prices.RunningTime, Preventives: 1));
            }

            var progress = path.ProgressAt(end);
            (plan, var isDue) = planAt(end, progress);
            if (isDue || progress >= machine.Prior.ProgressAt(plan.PmThreshold))
            {
                return Ended(Ending.Pm, end, new CycleCounts(runs, Preventives: 1));
            }

            time = end;
            cost += prices.Cost(new CycleCounts(runs)).Total;
            duration += prices.Duration(new CycleCounts(runs));
        }
    }
}
