using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Core.Estimation.Repairs;
using DigitalTwin.Core.Policies.Ageing;

namespace DigitalTwin.Core.Policies.RatePlan.Live;

/// <summary>One decision: plans again from the stock at the start of this period, and from what was really made since the last PM.</summary>
internal sealed class RateAdviser
{
    private const int MostStepsShown = 24;

    /// <summary>This many periods give the spread of demand to about a sixth. Calling that settled is a rule of thumb.</summary>
    private const int SettledPeriods = 20;

    /// <summary>A period's count above this many times full output is worth a warning.</summary>
    private const double ImplausibleLoad = 1.5;

    /// <summary>A PM in an open period leaves a little of it, so that the stretch to its end has a length.</summary>
    private const double LatestPm = 0.999;

    /// <summary>Keeps a stock of 0 from being shown as 1e-15.</summary>
    private const int StockDecimals = 6;

    private readonly RatePlanOptions _machine;
    private readonly RateState _state;
    private readonly LoadHistory _load;
    private readonly DemandOutlook _outlook;
    private readonly HazardBelief? _failures;
    private readonly RateCostModel _model;

    /// <summary>The part of this period that seems to have passed.</summary>
    private readonly double _passed;

    /// <summary>The effective age at the twin's start, as given or as the failures suggest; 0 from the first PM on.</summary>
    private readonly double _startAge;

    /// <param name="outlook">Of the plant's forecast if this period has one, and else of Demand:Mean.</param>
    public RateAdviser(RatePlanOptions machine, RateState state, DemandOutlook outlook)
    {
        (_machine, _state, _load, _outlook) = (machine, state, state.Load.Copy(), outlook);
        var production = Production();
        Rates = OutputSearch.Run(production);

        // Until the period ends, its failures and PMs are placed as if it ran to plan.
        var open = state.Open;
        _passed = Math.Min(1, Math.Max(open.Ran / machine.Period, Rates[0] > 0 ? open.Made / Rates[0] : 0));
        _load.Add(open, Rates[0] / machine.Production.MaxRate, machine.Period, _passed);

        // Before the twin began, the machine is taken to have made the average demand.
        var usual = Math.Clamp(machine.Demand.Mean.Average(), machine.Production.MinRate, machine.Production.MaxRate);
        double Ageing(Weibull? hazard) => production.Ageing(usual > 0 ? usual : machine.Production.MaxRate, hazard?.Shape ?? LoadHistory.UsualShape);
        double? Given(Weibull? hazard) => machine.StartAge / machine.Period * Ageing(hazard);
        _failures = HazardBelief.From(
            hazard => [.. _load.Lives(hazard), .. Given(hazard) is { } start ? _load.FirstLives(hazard, start) : []],
            machine.Failures.Hazard(),
            machine.PriorStrength,
            machine.StartAge is null ? new UnknownStart((hazard, start) => _load.FirstLives(hazard, start.Total), HasLastingAge: false) : null);
        var learned = _failures?.Hazard;
        _startAge = _load.IsAgeKnown ? 0 : Given(learned) ?? _failures?.Start.Total ?? 0;
        _model = open.Marks.FindLast(mark => mark.IsPm) is { } pm
            ? production with { Hazard = learned, PartBeforePm = Math.Min(LatestPm, _passed * open.Position(pm)) }
            : production with
            {
                Hazard = learned,
                Age = learned is null ? 0 : _startAge + state.Load.Age(learned.Shape),
                PeriodsSincePm = _startAge / Ageing(learned) + state.Load.PeriodsSincePm,
            };
    }

    public double[] Rates { get; }

    private Confidence Confidence =>
        _failures?.Confidence == Confidence.Settled && _state.Periods >= SettledPeriods ? Confidence.Settled
        : _state.Periods > 0 || _load.FailureCount > 0 ? Confidence.Learning
        : Confidence.Prior;

    private bool IsAgeInferred => _machine.StartAge is null && _startAge > 0;

    public Decision Decide()
    {
        var pmIn = _failures is null ? _model.CurrentPmIn : PmSearch.Run(_model, Rates);
        var best = _model.Evaluate(Rates, pmIn);
        var (shapeInterval, demand, reached) = (_failures?.ShapeInterval(), _outlook.Likeliest, DemandWarnings.ServiceReached(_state.Demand));
        var isServiceMissed = DemandWarnings.IsServiceMissed(_state.Demand, _machine.Demand.ServiceLevel);
        return new Decision
        {
            Action = pmIn == 0 ? AdviceAction.PreventiveMaintenance : AdviceAction.Continue,
            Reason = Reason(best, pmIn),
            Confidence = Confidence,
            Warnings =
            [
                .. RateWarnings.For(_model, best),
                .. HazardWarnings.ForLearned(RateWarnings.Subject, _failures, shapeInterval),
                .. DemandWarnings.For(_machine.Demand, _state, _outlook),
                .. DataWarnings(),
            ],
            Best = isServiceMissed ? best with { ServiceLevel = Math.Min(best.ServiceLevel, reached!.Value) } : best,
            Details = new Details(_state.Periods + 1, Rates[0], _model.Stock, _model.SafetyStock(0), pmIn, reached),
            NextLot = Rates[0],
            MaintenanceDueIn = pmIn is { } periods ? StartOf(periods) : null,
            Plan = Steps(pmIn),
            Outlook = new AgeOutlook(_machine.TimeUnit, () => pmIn is { } ahead ? [Stretch(ahead)] : [], () => $"Make {Output(best)}."),
            Estimate = new RateEstimate(
                _failures?.Hazard.Shape,
                shapeInterval,
                _failures?.Hazard.Scale,
                _failures?.ScaleInterval(),
                _load.FailureCount,
                _failures is null ? null : _startAge + _load.Age(_failures.Hazard.Shape),
                demand.Bias,
                demand.BiasInterval(),
                demand.Spread,
                demand.SpreadInterval(),
                _state.Periods,
                _state.LastOutput,
                _state.Yield.DefectiveShare),
            Forecast = new RateForecaster(_model, best, pmIn).Forecast(demand, _failures),
        };
    }

    /// <summary>The demand ahead and its risk, with no machine in it yet.</summary>
    private RateCostModel Production()
    {
        var (configured, history, likeliest) = (_machine.Demand, _state.Demand, _outlook.Likeliest);
        var later = history.Forecast.Count > 0 ? history.Outlook(configured, _machine.PriorStrength, ofForecasts: false).Likeliest : likeliest;
        double[] expected = [.. history.Ahead(configured, _state.Periods)];
        double[] demand = [.. expected.Select((each, ahead) => each * (ahead < history.Forecast.Count ? likeliest : later).Bias)];
        var model = new RateCostModel(_machine, demand, likeliest.Spread ?? 0, _state.Stock ?? _machine.Production.Stock, Hazard: null)
        {
            Yield = _state.Yield.Estimate(_machine.PriorStrength),
            First = _state.Periods,
        }.WithClosed(history.Forecast.ConvertAll(each => each == 0));

        // Only this period is carried out as planned, so its safety stock also covers what is not known of the demand.
        var relative = configured.RelativeSpread(_state.Periods);
        double ChanceOfCover(double stock) => _outlook.ChanceBelow(demand[0] + stock, expected[0], relative)!.Value;
        return _outlook.HasHistory && !model.IsClosed(0) && _outlook.Quantile(configured.ServiceLevel, expected[0], relative) is { } covered
            ? model with { FirstRisk = new DemandRisk(covered - demand[0], ChanceOfCover) }
            : model;
    }

    private double StartOf(int ahead) => Math.Max(0, ahead - _passed) * _machine.Period;

    /// <summary>The machine is taken to age evenly, at the mean pace from its last PM to the next.</summary>
    private PmStretch Stretch(int pmIn)
    {
        var (hazard, ahead, costs) = (_model.Hazard, Math.Max(1, pmIn), _machine.Maintenance);
        var pace = hazard is null ? 0 : _model.AgeAfter(Rates, hazard.Shape)(ahead) / (_model.PeriodsAfter(ahead) * _machine.Period);
        double Failures(double time) => hazard?.CumulativeHazard(pace * time) ?? 0;

        // An overdue PM was best done where Eq. 6 has its minimum, at which the expected failures are the PM's cost over (shape - 1) repairs.
        var age = Math.Max(Rounding.Slack, _model.PeriodsAfter(0) + _passed) * _machine.Period;
        var best = hazard is { Shape: > 1 } && pace > 0
            ? hazard.Scale / pace * Math.Pow(costs.Preventive.Cost / (costs.Corrective.Cost * (hazard.Shape - 1)), 1 / hazard.Shape)
            : age;
        var planned = pmIn > 0 ? age + Math.Max(StartOf(pmIn), Rounding.Slack * age) : Math.Min(age, Math.Max(best, _machine.Period));
        return new PmStretch(_state.Pms, age, planned, costs.Preventive, time => costs.Corrective.Cost * Failures(time), Failures);
    }

    private string Output(OutputPlan best)
    {
        var closing = Math.Round(best.Stocks[0], StockDecimals);
        return _model.IsClosed(0) && Rates[0] == 0
            ? "nothing this period, for which the forecast has no demand"
            : $"{Rates[0].Show()} this period, which takes the stock from {_model.Stock.Show()} to about {closing.Show()}";
    }

    private string Reason(OutputPlan best, int? pmIn)
    {
        var make = Output(best);
        return pmIn switch
        {
            0 when IsAgeInferred => $"Do a PM now, as the failures show that the last was long ago, and make {make}.",
            0 => $"Do a PM now, {Phrases.Count(_model.PeriodsSincePm, "period")} after the last, and make {make}.",
            1 => $"Make {make}; a PM is due at its end.",
            { } periods => $"Make {make}; the next PM is due in {Phrases.Count(periods, "period")}.",
            null => $"Make {make}; no PM is planned.",
        };
    }

    private List<PlanStep> Steps(int? pmIn)
    {
        var steps = Rates.Take(MostStepsShown)
            .Select((rate, ahead) => new PlanStep($"period {_state.Periods + 1 + ahead}", "make", rate, StartOf(ahead)))
            .ToList();
        if (pmIn is { } periods)
        {
            steps.Insert(Math.Min(periods, steps.Count), new PlanStep("machine", "PM", DueIn: StartOf(periods)));
        }

        return steps;
    }

    private IEnumerable<Warning> DataWarnings()
    {
        if (!_load.IsAgeKnown && _machine.StartAge is null)
        {
            yield return HazardWarnings.AgeAssumed("No PM", IsAgeInferred);
        }

        if (_state.Periods > 0 && !_state.IsStockCounted)
        {
            var output = _state.SendsCounts ? "the counted" : "the planned";
            yield return new(
                "stock-assumed", $"The last period ended without a stock, so it is worked out from {output} output and the demand.");
        }

        if (Math.Max(_state.Open.Made, _state.LastOutput ?? 0) > ImplausibleLoad * _machine.Production.MaxRate)
        {
            yield return new(
                "output-above-capacity",
                "Far more than Production:MaxRate was counted in one period. Either that is too low, "
                + "or a period ended without a demand message.");
        }
    }

    /// <param name="Period">The number of this period, from 1.</param>
    /// <param name="Stock">At its start.</param>
    /// <param name="ServiceLevelReached">The share of the latest periods that met their demand.</param>
    private sealed record Details(long Period, double Output, double Stock, double SafetyStock, int? PmInPeriods, double? ServiceLevelReached) : IAdviceDetails;
}
