using System.Text.Json.Nodes;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.Wear.Learning;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Core.Policies.Wear.Rules;
using DigitalTwin.Core.Policies.WearCycle;
using DigitalTwin.Core.Policies.WearCycle.Live;
using DigitalTwin.Core.Policies.WearThreshold;
using DigitalTwin.Core.Twins;
using WearBelief = DigitalTwin.Core.Estimation.Wear.WearBelief;

namespace DigitalTwin.Worker.Board;

/// <summary>The reading to expect at a running time, if no maintenance is done.</summary>
internal sealed record FanPoint(double RunningTime, double P10, double P50, double P90);

/// <summary>The parts of a wear machine's charts that no message holds.</summary>
internal sealed record WearCharts(IReadOnlyList<FanPoint> Fan, CostCurves? Costs)
{
    private const int FanSteps = 24;

    /// <summary>The least and the most that the fan reaches ahead, in lives.</summary>
    private const double ShortestFan = 0.15;
    private const double LongestFan = 2;

    /// <summary>Null while the wear has no model.</summary>
    /// <param name="estimate">As published. Costs are drawn for its parameters, so that the lowest point is the one that was advised.</param>
    public static WearCharts? Of(Twin copy, IReadOnlyList<IPeerEvidence> peers, JsonObject estimate)
    {
        var options = copy.Machine.Options as WearMachineOptions ?? WearCycleModel.AsOneProduct((WearCycleOptions)copy.Machine.Options);
        var control = (options as WearThresholdOptions)?.ProcessControl;
        var state = copy.LearnedAs<WearState>();
        var known = new WearSnapshot(options, control, new WearLearner(options, control, state), state, peers);
        if (!known.Belief.HasModel || ((double?)estimate["meanRate"], (double?)estimate["scale"]) is not ({ } meanRate, { } scale))
        {
            return null;
        }

        scale = Math.Max(scale, options.Wear.Limit / LifeModel.SteadiestLimit);
        var problem = new ThresholdProblem(new WearThresholdOptions(known.Machine)
        {
            Wear = known.Machine.Wear with { Scale = scale, ShapeRate = meanRate / scale },
            ProcessControl = known.Control,
        });
        var now = copy.State.Clock.Hours / options.TimeUnit.Hours();
        var fan = FanOf(known.Belief, now, life: options.Wear.Limit / meanRate);
        return new WearCharts(fan, copy.Machine.Options is WearCycleOptions ? null : CostCurves.Of(problem));
    }

    /// <summary>It reaches to where the machine has all but surely failed, unless little is known and that is lives away.</summary>
    private static List<FanPoint> FanOf(WearBelief belief, double now, double life)
    {
        var reach = Math.Clamp(belief.RemainingLife(0.9), ShortestFan * life, LongestFan * life);

        // The spread grows as the root of time, so the steps are closest at the start.
        return
        [
            .. from step in Enumerable.Range(0, FanSteps + 1)
               let ahead = reach * Math.Pow((double)step / FanSteps, 1.5)
               let reading = belief.Forecast(ahead)
               where double.IsFinite(reading.P10 + reading.P90)
               select new FanPoint(now + ahead, reading.P10, reading.P50, reading.P90),
        ];
    }
}
