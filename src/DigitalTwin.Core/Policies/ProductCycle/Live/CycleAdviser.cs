using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Delays;
using DigitalTwin.Core.Policies.Ageing;

namespace DigitalTwin.Core.Policies.ProductCycle.Live;

/// <summary>One decision: solves with what has been learned, and says what that means at this point of the cycle.</summary>
internal sealed class CycleAdviser
{
    /// <summary>A Poisson count of 50 gives a rate to 14%, and one of 10 to about a third. Calling that settled is a rule of thumb.</summary>
    private const double SettledDefects = 50;
    private const double SettledFailures = 10;

    /// <summary>How many rounds of lots are looked through for the next PM.</summary>
    private const int MostRoundsAhead = 3;

    private readonly CycleState _state;
    private readonly ProductState[] _products;
    private readonly DelayBelief? _belief;
    private readonly CycleCostModel _model;
    private readonly ProductEstimate[] _measured;
    private readonly double[] _yields;

    public CycleAdviser(ProductCycleOptions machine, CycleState state, ProductState[] products)
    {
        (_state, _products, _belief) = (state, products, state.Belief(machine));
        _yields = [.. products.Select(product => product.Yield.Estimate(machine.PriorStrength))];
        _measured = [.. machine.Products.Zip(products, Measure)];

        // The cost model counts good items.
        var goodRates = machine.Products.Select((product, i) => product with { Rate = _measured[i].ProductionRate * _yields[i] });
        _model = new CycleCostModel(machine with { Products = [.. goodRates] }, _belief?.Delay ?? new DelayTime(0, 1, machine.Horizon));

        ProductEstimate Measure(ProductOptions product, ProductState seen) =>
            new(product.Name, seen.Rate.Estimate(product.Rate, machine.PriorStrength), seen.Yield.DefectiveShare);
    }

    private ProductCycleOptions Machine => _model.Machine;

    private double Age => _state.AgeFrom(Machine.StartAge);

    /// <summary>Null while the age is unknown. A starting age stands for at least one lot.</summary>
    private int? LotsSincePm => _state.Age.IsKnown ? _state.LotsSincePm : Machine.StartAge is { } start ? _state.LotsSincePm + Math.Sign(start) : null;

    private bool IsInStrangeLot => _state.IsInLot && _state.Stranger is not null && _state.Started == _state.Stranger;

    /// <summary>Whether one of the cycle's own lots is running.</summary>
    private bool IsInLot => _state.IsInLot && !IsInStrangeLot;

    private Confidence Confidence =>
        _state.Age.FailureCount >= SettledFailures && _state.Finds.Weight > 0 && _state.History(Machine.StartAge).Defects >= SettledDefects
            ? Confidence.Settled
        : _state.Age.FailureCount > 0 || _state.Counted.Points.Count > 0 ? Confidence.Learning
        : Confidence.Prior;

    /// <param name="finished">The product of the last lot, if any.</param>
    /// <param name="onMachine">The product that is running, or is about to.</param>
    public Decision Decide(int? finished, int onMachine)
    {
        var isKnown = _belief is not null || Machine.Defects is { Rate: 0, DelayScale: not null };
        var current = _model.Current();
        var (plan, gap) = isKnown || current is null ? CycleSearch.Run(_model) : (current, 0);
        double[] lotTimes = [.. plan.Lots.Select((lot, index) => lot.LotSize / Machine.Products[index].Rate)];
        var timing = new PmTiming(plan, lotTimes);

        var age = Age;
        var isLate = age >= timing.AgeLimit * (1 - Rounding.Slack);
        var isPmDue = isLate || (!_state.IsInLot && finished is { } last && timing.IsDue(last, age, LotsSincePm));
        _state.Alarm.SetIn(isLate ? null : timing.AgeLimit - age);

        var steps = StepsAhead(plan, timing, lotTimes, onMachine, isPmDue);
        var next = IsInLot ? (onMachine + 1) % lotTimes.Length : onMachine;
        var lotSize = plan.Lots[next].LotSize / _yields[next];
        var dueIn = steps.Find(IsPm)?.DueIn;
        var pace = plan.IdleTime > 0 ? $", {Machine.TimeUnit.Show(plan.CycleLength)} after its last lot began" : "";
        var advised = finished is { } product ? plan.Lots[product].LotSize / _yields[product] : 0;
        string MakeNext() => $"make {lotSize.Show()} of {plan.Lots[next].Name}{pace}";
        return new Decision
        {
            Action = isPmDue ? AdviceAction.PreventiveMaintenance : AdviceAction.Continue,
            Reason = Reason(isPmDue, isLate, steps, MakeNext()),
            Confidence = Confidence,
            Warnings =
            [
                .. DataWarnings(isKnown),
                .. LotWarnings.For(Machine, _state, finished is null ? null : _products[finished.Value], advised),
                .. CycleWarnings.For(_model, plan, gap),
                .. isKnown ? CycleWarnings.ForPms(_model, plan) : [],
            ],
            Best = isKnown ? plan : null,
            Details = new Details(plan.Lots[next].Name, lotSize, age),
            NextLot = lotSize,
            MaintenanceDueIn = dueIn,
            Plan = steps,
            Outlook = new AgeOutlook(
                Machine.TimeUnit,
                () => dueIn is { } time ? [Stretch(age, time > 0 ? age + time : Math.Min(age, timing.LongestStretch), timing)] : [],
                () => Reason(isPmDue: false, isLate: false, steps.FindAll(step => !IsPm(step)), MakeNext())),
            Estimate = Estimate(),
            Forecast = isKnown ? CycleForecaster.Forecast(_model, _belief, plan, age, dueIn ?? 0) : null,
        };
    }

    private static PlanStep Pm(double dueIn) => new("machine", "PM", DueIn: dueIn);

    private static bool IsPm(PlanStep step) => step.Quantity is null;

    /// <summary>A PM that falls due on a machine of unknown age ends a stretch of the usual length.</summary>
    private PmStretch Stretch(double age, double planned, PmTiming timing)
    {
        (age, planned) = planned > 0 ? (age, planned) : (timing.LongestStretch, timing.LongestStretch);
        double Cost(double time) => _model.FailureCost * _model.Delay.Failures(time) + Machine.Defects.RepairCost * _model.Delay.LatentDefects(time);
        return new PmStretch(_state.Pms, age, planned, Machine.Maintenance.Preventive, Cost, _model.Delay.Failures);
    }

    private CycleEstimate Estimate() => new(
        _belief?.Delay.Rate,
        _belief?.RateInterval,
        Machine.Defects.DelayShape,
        _belief?.Delay.Scale,
        _belief?.ScaleInterval,
        _state.Age.FailureCount,
        _state.DefectsFound,
        _state.Pms,
        _measured);

    /// <summary>One round of lots and its PMs, in running time from now, and on to the next PM if the round has none.</summary>
    private List<PlanStep> StepsAhead(CyclePlan plan, PmTiming timing, double[] lotTimes, int onMachine, bool isPmDue)
    {
        List<PlanStep> steps = isPmDue ? [Pm(dueIn: 0)] : [];
        var (time, age) = (0.0, isPmDue ? 0 : Age);
        var lotsSincePm = isPmDue ? 0 : LotsSincePm;
        var round = lotTimes.Length;
        for (var turn = 0; turn < round || (turn < MostRoundsAhead * round && !steps.Exists(IsPm)); turn++)
        {
            var index = (onMachine + turn) % round;
            var isRunning = turn == 0 && IsInLot;
            var size = plan.Lots[index].LotSize / _yields[index];
            var left = isRunning ? Math.Max(0, 1 - _state.RunInLot / lotTimes[index]) : 1;
            steps.Add(new PlanStep(plan.Lots[index].Name, isRunning ? "finish the lot" : "make", left * size, time));
            time += left * lotTimes[index];
            age += left * lotTimes[index];

            // A lot that a PM interrupts is not a whole lot since that PM.
            lotsSincePm += isRunning && isPmDue ? 0 : 1;
            if (timing.IsDue(index, age, lotsSincePm))
            {
                steps.Add(Pm(dueIn: time));
                (age, lotsSincePm) = (0, 0);
            }
        }

        return steps;
    }

    private string Reason(bool isPmDue, bool isLate, List<PlanStep> steps, string makeNext)
    {
        var running = IsInStrangeLot ? Spelling.Quote(_state.Stranger!) : steps.First(step => !IsPm(step)).Item;
        var since = $"{Machine.TimeUnit.Show(Age)} of running";
        var pm = steps.FindIndex(IsPm);
        var nextPm = pm > 0 ? $"; the next PM comes after {steps[pm - 1].Item}" : "";
        return (isPmDue, _state.IsInLot) switch
        {
            (true, true) => $"Stop for a PM, which is overdue after {since}, then finish the lot of {running}.",
            (true, false) => $"Do a PM at this changeover{(isLate ? $", as it is overdue after {since}" : "")}, then {makeNext}.",
            (false, true) => $"Finish the lot of {running}, then {(pm == 1 && IsInLot ? $"do a PM and {makeNext}" : makeNext + nextPm)}.",
            _ => $"Set up and {makeNext}{nextPm}.",
        };
    }

    private IEnumerable<Warning> DataWarnings(bool isKnown)
    {
        const int PmsBeforeAsking = 3;
        if (!isKnown)
        {
            yield return CycleWarnings.NoDefectParameters;
        }

        if (LotsSincePm is null)
        {
            yield return HazardWarnings.AgeAssumed("No PM", isInferred: false);
        }

        if (_state.Pms > PmsBeforeAsking && _state.Counted.Points.Count == 0)
        {
            yield return new(
                "defects-not-counted",
                "No PM has reported defectsFound. From failures alone, many slow defects are hard to tell from a few quick ones.");
        }
    }

    /// <param name="Age">The running time since the last PM.</param>
    private sealed record Details(string NextProduct, double LotSize, double Age) : IAdviceDetails;
}
