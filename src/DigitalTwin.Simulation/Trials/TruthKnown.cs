using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Forecasting;
using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Recording;
using DigitalTwin.Core.Estimation.Wear.Studies;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Core.Policies.WearAdaptive;
using DigitalTwin.Core.Policies.WearThreshold;
using DigitalTwin.Core.Policies.WearThreshold.Live;
using DigitalTwin.Simulation.Wear;

namespace DigitalTwin.Simulation.Trials;

/// <summary>
/// The best policy that is told the true process: its curve, scatter, spread of pace and noise. Like any other it has only the sensor
/// to tell it how the present life is going.
/// </summary>
internal sealed class TruthKnown(WearTruth truth) : Practice
{
    /// <summary>A life with more readings than this is thinned.</summary>
    private const int MostPoints = 128;

    private readonly ProcessPosterior _knowledge = new(
        KnownWear.Fit(truth.Limit, truth.Life, truth.Scale, truth.Curve, truth.PaceSpread, truth.Noise * truth.Limit),
        truth.Machine.Prior,
        AntitheticNormals.Few,
        PeerPooling.None);

    private readonly IWearPlanner _planner = truth.IsAdaptable
        ? new AdaptivePlanner(truth.Machine)
        : new ThresholdPlanner((WearThresholdOptions)truth.Machine, new WearState());

    private readonly RecordedLife _life = new() { Start = LifeStart.Renewed };
    private double? _lastLot;

    protected override Instruction Next(IReadOnlyList<PlantEvent> events, double age, CostLedger ledger)
    {
        var levels = truth.Machine.Prior;
        if (age == 0)
        {
            _life.Points.Clear();
        }

        if (Reading(events) is { } reading)
        {
            _life.Points.Add(new WearPoint(age, reading));
        }

        if (_life.Points.Count > MostPoints)
        {
            _life.Halve();
        }

        var belief = new WearBelief(levels, _knowledge, _life.Trace(levels), age);
        var plan = _planner.Plan(new PlannerInputs(belief, truth.Machine, truth.Control, _lastLot));
        _lastLot = plan.LotSize;
        return new Instruction(StopFor(belief.Progress >= levels.ProgressAt(plan.PmThreshold), events), plan.LotSize, plan.LotsPerInspection);
    }
}
