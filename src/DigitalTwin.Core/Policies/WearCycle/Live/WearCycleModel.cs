using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Production;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Ageing;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.Wear.Learning;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Core.Policies.Wear.Rules;

namespace DigitalTwin.Core.Policies.WearCycle.Live;

/// <summary>The twin of a machine that makes products in turn. It is a wear twin that is always told which product is next.</summary>
internal sealed class WearCycleModel : IMachineModel
{
    private readonly WearCycleOptions _machine;
    private readonly WearCycleState _state;
    private readonly WearMachineOptions _asOne;
    private readonly WearLearner _learner;
    private readonly WearCyclePlanner _planner;
    private readonly NameList _names;
    private readonly ProductTurns _turns;
    private readonly MeasuredRate[] _rates;
    private readonly int?[] _terms;

    public WearCycleModel(WearCycleOptions machine, WearCycleState state)
    {
        (_machine, _state, _asOne, _names) = (machine, state, AsOneProduct(machine), machine.Names);
        (_learner, _planner, _rates) = (new WearLearner(_asOne, null, state), new WearCyclePlanner(machine, state), _names.StatesIn(state.Rates));
        _turns = new ProductTurns(machine, state);
        _terms = state.Estimator.Plan(_asOne.Prior, [.. machine.Products.Select(product => new ConditionTerm(ConditionTerm.Product, product.Name.Trim())
        {
            Guess = Math.Log(product.WearFactor / machine.MeanWearFactor),
            Share = product.Load / machine.Load,
        })]);
    }

    public object State => _state;

    public DateTimeOffset? WakeAt => _state.Sensor.SilentAt(_machine.Inspection.SilentAfter);

    public WearGauge? Gauge => _learner.Gauge;

    public ForecastRecord Forecasts => _state.Forecasts;

    /// <summary>The machine as its wear sees it: one product, at the mean wear of the mix, whose longest lot is the longest of any.</summary>
    public static WearMachineOptions AsOneProduct(WearCycleOptions machine) =>
        machine.Making(machine.Products.MaxBy(product => product.Load)! with { WearFactor = machine.MeanWearFactor });

    public double NominalRate(string? product) => _machine.Products[_names.IndexOf(product) ?? _turns.Making].Rate;

    public string? Refuse(PlantEvent happened) => happened switch
    {
        ProductionReport report => new[] { report.Product, report.NextProduct }.OfType<string>().Select(_names.Objection).OfType<string>().FirstOrDefault(),
        DemandReport => $"The policy {_machine.Policy} takes no demand messages; each product's demand is its Demand.",
        QualityCheck => $"The policy {_machine.Policy} takes no quality messages; send the defective items with the production counts.",
        _ => _learner.Refuse(happened),
    };

    public bool Learn(PlantEvent happened, Moment moment, ICollection<Notice> notices)
    {
        var announces = happened is ProductionReport { NextProduct: not null } or ProductionReport { NextQuantity: not null };
        (happened, var isChangeover) = happened is ProductionReport report ? _turns.Complete(report, moment, announces) : (happened, false);
        MeasureRate(moment);
        var isDue = _learner.Learn(happened, moment, notices);
        if (!isChangeover)
        {
            _state.IsUnread &= happened is not WearReading;
            return isDue;
        }

        // Advice waits for the lot's reading, unless the plant asks now, or has already let a lot pass without one.
        var wasUnread = _state.IsUnread;
        _state.IsUnread = _state.Sensor.LastRunningTime < moment.RunningTime || _state.Work.Untimed is not null;
        return !_state.IsUnread || wasUnread || announces || _machine.Inspection.IsAtLotEnd || notices.Count > 0;
    }

    public void RecallAdvice(object later) => _state.LastSearch = ((WearCycleState)later).LastSearch;

    public IPeerEvidence? Share() => _state.Estimator.Share(_asOne.Prior) is { } evidence ? new SharedWear(evidence) : null;

    public Decision Decide(IReadOnlyList<IPeerEvidence> peers)
    {
        var usual = new WearSnapshot(_asOne, null, _learner, _state, peers);
        var measured = Measured();
        var canMeetDemand = CanMeetDemand(measured);
        var cycle = usual.Belief.HasModel ? _planner.Solve(Learned(usual, canMeetDemand ? measured.Products : _machine.Products)) : null;
        var machine = cycle?.Machine ?? _machine;
        var cycleTime = cycle?.Best.CycleTime ?? _machine.Current?.CycleTime ?? _machine.ClassicalCycle;
        var (next, quantity) = _turns.Next(machine, cycleTime);
        var product = machine.Products[next];
        var lot = new AnnouncedOrder(product.Name, _terms[next], quantity ?? product.Demand * cycleTime, null) { IsPlanned = !_state.IsAnnounced };
        var known = new WearSnapshot(_asOne, null, _learner, _state, peers, (lot, product.Rate));
        var plan = cycle is not null ? WearCyclePlanner.Next(cycle, next, quantity, known.Belief)
            : new PlannerResult(product.Demand * cycleTime, 1, _machine.Current?.ThresholdBefore(product.Name) ?? WearAdviser.CautiousThreshold(_asOne));
        var decision = WearAdviser.Advise(_asOne, _state, known, plan);
        var isDue = decision.Action is AdviceAction.PreventiveMaintenance or AdviceAction.CorrectiveMaintenance;
        var estimate = (WearEstimateMessage)decision.Estimate;
        (estimate.ProductionRate, estimate.Products) = (null, [.. Estimates(known.Belief, measured)]);
        WearCyclePlan? BestAt(double threshold) => cycle is null ? null : cycle.Best with
        {
            Products = [.. cycle.Best.Products.Select((each, index) => index == next ? each with { PmThreshold = threshold } : each)],
        };

        return decision with
        {
            Best = BestAt(((WearAdvice)decision.Details!).PmThreshold),
            Outlook = (WearOutlook)decision.Outlook! with { BestAt = BestAt },
            Warnings = [.. decision.Warnings, .. cycle is not null && !canMeetDemand ? [RatesTooLow] : Array.Empty<Warning>()],
            NextLot = lot.Quantity,
            Plan = [.. Steps(machine, cycleTime, next, lot.Quantity!.Value, isDue)],
            Forecast = cycle is null ? null : new WearCycleForecaster(cycle, usual.Belief.AsUsual(), next, isDue).Forecast(),
        };
    }

    private static Warning RatesTooLow =>
        new("rate-too-low", "The measured rates cannot meet demand and leave time for set-ups and stops, so the advice uses the configured rates.");

    private static bool CanMeetDemand(WearCycleOptions machine) => machine.Load < 1 && machine.ShortestCycle <= machine.MaxCycle * (1 + Rounding.Slack);

    /// <summary>One round, with any idle time at its end.</summary>
    private static IEnumerable<PlanStep> Steps(WearCycleOptions machine, double cycleTime, int next, double quantity, bool isDue)
    {
        double time = 0;
        if (isDue)
        {
            yield return new PlanStep("the machine", "PM", DueIn: 0);
        }

        foreach (var (step, product) in machine.Products.Skip(next).Concat(machine.Products.Take(next)).Index())
        {
            var lot = step == 0 ? quantity : product.Demand * cycleTime;
            yield return new PlanStep(product.Name, "make", lot, time);
            time += product.SetupDuration + lot / product.Rate;
        }
    }

    /// <summary>Counts and the meter may come in separate messages, so a lot waits here for its running time.</summary>
    private void MeasureRate(Moment moment)
    {
        if (_state.Ended is { } lot && moment.RunningTime > _state.LotStart)
        {
            _rates[_names.IndexOf(lot.Product) ?? 0].Observe(moment with { Made = lot.Items, Ran = moment.RunningTime - _state.LotStart });
            (_state.Ended, _state.LotStart) = (null, moment.RunningTime);
        }
    }

    private WearCycleOptions Measured() => _machine with
    {
        Products = [.. _machine.Products.Zip(_rates, (product, rate) => product with { Rate = rate.Estimate(product.Rate, _machine.PriorStrength) })],
    };

    /// <summary>Its factors are relative to the mix that the belief's rate is for. The doubt about that rate widens the scale, as it does a life.</summary>
    private WearCycleOptions Learned(WearSnapshot known, IReadOnlyList<WearProductOptions> products)
    {
        var (belief, limit) = (known.Belief, known.Machine.Wear.Limit);
        var scale = Math.Max(belief.Scale + (belief.Confidence == Confidence.Prior ? 0 : limit * belief.RateVariance), limit / LifeModel.SteadiestLimit);
        return _machine with
        {
            Products = [.. products.Select((product, index) => product with { WearFactor = Factor(belief, index).Value })],
            Wear = known.Machine.Wear with { Scale = scale, ShapeRate = belief.MeanRate / scale },
            Quality = _machine.Quality with { DefectRateWorn = known.Machine.Quality.DefectRateWorn },
        };
    }

    private LogEstimate Factor(WearBelief belief, int product) => belief.Conditions?.FactorOf(_terms[product]) ?? default;

    /// <summary>A factor is shown on the configured scale, whose mean over the mix it keeps.</summary>
    private IEnumerable<ProductEstimate> Estimates(WearBelief belief, WearCycleOptions measured) => measured.Products.Select((product, index) =>
    {
        var relative = Factor(belief, index);
        var factor = relative.Value * _machine.MeanWearFactor;
        return new ProductEstimate(product.Name, product.Rate, factor, Interval.Around(factor, relative.Variance));
    });
}
