using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Production;
using DigitalTwin.Core.Estimation.Shifts;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Policies.Wear.Learning;

namespace DigitalTwin.Core.Policies.Wear.Planning;

/// <summary>All that a wear twin knows at the moment of a decision.</summary>
internal sealed class WearSnapshot
{
    /// <summary>Of ln(scale): a 95% interval of about a quarter either way, as (0.25/1.96)² is 0.016.</summary>
    private const double SettledShiftVariance = 0.016;

    /// <summary>The relative step to which a learned failure level is rounded. See <see cref="RoundedMachine"/>.</summary>
    private const double LevelStep = 0.002;

    private readonly WearState _state;
    private readonly long _readings;
    private readonly StateShares _shares;
    private readonly double _measuredRate;

    /// <param name="lot">What is made next, and at what rate, where the policy knows better than the plant's announcement alone.</param>
    public WearSnapshot(
        WearMachineOptions configured,
        ProcessControlOptions? control,
        WearLearner learner,
        WearState state,
        IReadOnlyList<IPeerEvidence> peers,
        (AnnouncedOrder Order, double Rate)? lot = null)
    {
        _state = state;
        var (estimator, status) = learner.UpToDate();
        _readings = estimator.Readings + state.Unplaced.Thinned;
        _measuredRate = lot is null ? state.Rate.Estimate(configured.Production.Rate, configured.PriorStrength) : configured.Production.Rate;
        Order = lot?.Order ?? state.Work.Next(state.RunningTime, _measuredRate);
        var next = Order is null ? null : new NextRun(state.RunningTime, Order.Product is not null, Order.Term, Order.Quantity / (lot?.Rate ?? _measuredRate));
        Belief = estimator.Estimate(configured.Prior, [.. peers.OfType<SharedWear>().Select(peer => peer.Evidence)], next);
        (Question, FailureLevel) = (new AdviceQuestion(estimator.History.Born, state.Work.Changes), configured.Wear.FailureLevel);
        SensorFault = state.Sensor.Fault(status, configured.WearUnit);
        IsReadingHeld = status == ReadingStatus.Held;

        var (worn, shifted) = (configured.Quality.DefectRateWorn, control?.DefectRateShifted ?? 0);
        var configuredShares = new StateShares(0, worn, shifted, control?.DefectRateShiftedAndWorn ?? Math.Max(worn, shifted));
        _shares = state.Defects.Estimate(configuredShares, configured.PriorStrength);
        var measured = configured with { Production = configured.Production with { Rate = _measuredRate } };
        Machine = (_measuredRate > configured.Production.Demand && !measured.Lots.IsEmpty ? measured : configured) with
        {
            Wear = Belief.HasModel ? configured.Wear with { ShapeRate = Belief.ShapeRate, Scale = Belief.Scale } : configured.Wear,
            Quality = configured.Quality with { DefectRateWorn = _shares.Worn },
        };

        if (Belief.Failures?.Level is not null)
        {
            var (prior, limit) = (configured.Prior, Math.Min(configured.Wear.Limit, RoundedMachine.Round(Belief.Limit, configured.Wear.Limit, LevelStep)));
            var current = Machine.Current is { } today
                ? today with { PmThreshold = prior.ReadingAt(Math.Min(limit, prior.ProgressAt(today.PmThreshold))) }
                : null;
            Machine = Machine with { Wear = Machine.Wear with { FailureLevel = prior.ReadingAt(limit) }, Current = current };
        }

        if (control is not null && learner.ShiftPrior is { } shiftPrior)
        {
            Shift = state.Shifts.Estimate(shiftPrior);
            OutOfControl = state.Shifts.Shifted(shiftPrior).Now;
            Control = control with
            {
                ShiftShape = Math.Clamp(Shift.Shape, ProcessControlOptions.LeastShape, ProcessControlOptions.MostShape),
                ShiftScale = Shift.Scale,
                DefectRateShifted = _shares.Shifted,
                DefectRateShiftedAndWorn = _shares.ShiftedAndWorn,
            };
        }
    }

    public WearBelief Belief { get; }

    /// <summary>The machine's options, with what has been learned in place of what was configured.</summary>
    public WearMachineOptions Machine { get; }

    /// <summary>As configured. A reading at it is a failure, whatever has been learned.</summary>
    public double FailureLevel { get; }

    /// <summary>What is left of the order that the plant has said is next.</summary>
    public AnnouncedOrder? Order { get; }

    public AdviceQuestion Question { get; }

    public ProcessControlOptions? Control { get; }

    public ShiftFit? Shift { get; }

    /// <summary>The chance that the process is out of control now.</summary>
    public double? OutOfControl { get; }

    public double ShiftClock => _state.Shifts.Present.Age;

    public bool IsAlarmOpen => Control is not null && _state.Shifts.IsAlarmOpen;

    public Warning? SensorFault { get; }

    public bool IsReadingHeld { get; }

    /// <summary>The wear that maintenance is advised on. While the sensor is at fault the belief runs on by expectation, which is no finding.</summary>
    public double FoundProgress => SensorFault is null ? Belief.Progress : Math.Min(Belief.Progress, _state.Run.Progress);

    /// <summary>The wear's confidence, held back while the time to a shift is known to no better than a quarter.</summary>
    public Confidence Confidence =>
        Belief.Confidence == Confidence.Settled && Shift?.LogScaleVariance > SettledShiftVariance ? Confidence.Learning : Belief.Confidence;

    public IEnumerable<Warning> Warnings()
    {
        if (SensorFault is { } fault)
        {
            yield return fault with { Message = $"The wear sensor needs checking: {fault.Message}." };
        }

        if (IsReadingHeld)
        {
            var reading = _state.Sensor.LastValue.ShowIn(Machine.WearUnit, 4);
            yield return new("reading-held", $"The last reading, {reading}, is far from the others and counts only if the next bears it out.");
        }

        if (_state.IsRenewalInferred)
        {
            yield return new("inferred-renewal", "This life began with a lasting drop in wear; no maintenance was reported.");
        }

        if (Machine.Production.Rate != _measuredRate)
        {
            yield return new(
                "rate-too-low",
                $"The measured rate of {_measuredRate.Show()} cannot meet demand and leave time for stops, so the advice uses the configured rate.");
        }

        foreach (var warning in Belief.Warnings.Concat(_state.Conditions.Warnings(Machine.Wear.Conditions, _state.Estimator)))
        {
            yield return warning;
        }
    }

    public WearEstimateMessage Estimate() => new(_readings, Belief, Machine.Prior)
    {
        ProductionRate = Machine.Production.MakesLots ? _measuredRate : null,
        DefectRate = _state.Defects.HasData ? _shares.Sound : null,
        DefectRateWorn = Machine.Production.MakesLots ? _shares.Worn : null,
        DefectRateShifted = Control?.DefectRateShifted,
        ShiftShape = Shift?.Shape,
        ShiftShapeInterval = Shift?.ShapeInterval,
        ShiftScale = Shift?.Scale,
        ShiftScaleInterval = Shift?.ScaleInterval,
    };
}
