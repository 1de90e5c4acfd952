using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Delays;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Core.Policies.ProductCycle;

/// <summary>One decision: solves with what has been learned, and says what that means at this point of the cycle.</summary>
internal sealed class CycleAdviser
{
    private const double SettledDefects = 50;
    private const double SettledFailures = 10;

    private readonly CycleState _state;
    private readonly DelayBelief? _belief;
    private readonly CycleProblem _problem;
    private readonly ProductEstimate[] _measured;
    private readonly double[] _yields;

    public CycleAdviser(ProductCycleOptions machine, CycleState state, ProductState[] products)
    {
        var defects = machine.Defects;
        _state = state;
        _belief = DelayBelief.From(state.History(), defects.Rate, defects.DelayShape, defects.DelayScale, machine.PriorStrength);
        _yields = [.. products.Select(product => product.Yield.Estimate(machine.PriorStrength))];
        _measured = [.. machine.Products.Zip(products, (product, seen) => new ProductEstimate(product.Name, seen.Rate.Estimate(product.Rate, machine.PriorStrength), seen.Yield.DefectiveShare))];

        // The cost model counts good items.
        var learned = machine with { Products = [.. machine.Products.Select((product, index) => product with { Rate = _measured[index].ProductionRate * _yields[index] })] };
        _problem = new CycleProblem(learned, _belief?.Delay ?? new DelayTime(0, 1, machine.Horizon));
    }

    private ProductCycleOptions Machine => _problem.Machine;

    private Confidence Confidence =>
        _state.Age.FailureCount >= SettledFailures && _state.Finds.Weight > 0 && _state.History().Defects >= SettledDefects ? Confidence.Settled
        : _state.Age.FailureCount > 0 || _state.Counted.Points.Count > 0 ? Confidence.Learning
        : Confidence.Prior;

    /// <param name="finished">The product of the last lot, if any.</param>
    /// <param name="onMachine">The product that is running, or is about to.</param>
    public Decision Decide(int? finished, int onMachine)
    {
        var isKnown = _belief is not null || Machine.Defects is { Rate: 0, DelayScale: not null };
        var current = _problem.Current();
        var (plan, gap) = isKnown || current is null ? CycleSearch.Run(_problem) : (current, 0);
        double[] lotTimes = [.. plan.Lots.Select((lot, index) => lot.LotSize / Machine.Products[index].Rate)];
        var timing = new PmTiming(plan, lotTimes);

        var age = _state.Age.Run;
        var isLate = age >= timing.AgeLimit * (1 - 1e-9);
        var isPmDue = isLate || (!_state.IsInLot && finished is { } last && timing.IsDue(last, age, _state.Age.IsKnown ? _state.LotsSincePm : null));
        _state.Alarm.SetIn(isLate ? null : timing.AgeLimit - age);

        var steps = StepsAhead(plan, timing, lotTimes, onMachine, isPmDue);
        var next = _state.IsInLot ? (onMachine + 1) % lotTimes.Length : onMachine;
        var lotSize = plan.Lots[next].LotSize / _yields[next];
        var dueIn = steps.Find(step => step.Quantity is null)?.DueIn;
        return new Decision
        {
            Action = isPmDue ? AdviceAction.PreventiveMaintenance : AdviceAction.Continue,
            Reason = Reason(isPmDue, isLate, steps, $"make {lotSize.Show()} of {plan.Lots[next].Name}"),
            Confidence = Confidence,
            Warnings = [.. Caveats(isKnown), .. CycleWarnings.For(_problem, plan, gap), .. isKnown ? CycleWarnings.ForPms(_problem, plan) : []],
            Best = isKnown ? plan : null,
            Details = new Details(plan.Lots[next].Name, lotSize, age),
            NextLot = lotSize,
            MaintenanceDueIn = dueIn,
            Plan = steps,
            Estimate = new CycleEstimate(
                _belief?.Delay.Rate, _belief?.RateInterval, Machine.Defects.DelayShape, _belief?.Delay.Scale, _belief?.ScaleInterval, _state.Age.FailureCount, _state.DefectsFound, _state.Pms, _measured),
            Forecast = isKnown ? CycleForecaster.Forecast(_problem, _belief, plan, age, dueIn ?? 0, current?.TotalCost - plan.TotalCost) : null,
        };
    }

    /// <summary>One round of lots and its PMs, in running time from now, and on to the next PM if the round has none.</summary>
    private List<PlanStep> StepsAhead(CyclePlan plan, PmTiming timing, double[] lotTimes, int onMachine, bool isPmDue)
    {
        List<PlanStep> steps = isPmDue ? [new PlanStep("machine", "PM", DueIn: 0)] : [];
        var (time, age) = (0.0, isPmDue ? 0 : _state.Age.Run);
        int? lotsSincePm = isPmDue ? 0 : _state.Age.IsKnown ? _state.LotsSincePm : null;
        for (var turn = 0; turn < lotTimes.Length || (turn < 3 * lotTimes.Length && steps.TrueForAll(step => step.Quantity is not null)); turn++)
        {
            var index = (onMachine + turn) % lotTimes.Length;
            var isRunning = turn == 0 && _state.IsInLot;
            var size = plan.Lots[index].LotSize / _yields[index];
            var left = isRunning ? Math.Max(0, 1 - _state.RunInLot / lotTimes[index]) : 1;
            steps.Add(new PlanStep(plan.Lots[index].Name, isRunning ? "finish the lot" : "make", left * size, time));
            (time, age, lotsSincePm) = (time + left * lotTimes[index], age + left * lotTimes[index], lotsSincePm + (isRunning && isPmDue ? 0 : 1));
            if (timing.IsDue(index, age, lotsSincePm))
            {
                steps.Add(new PlanStep("machine", "PM", DueIn: time));
                (age, lotsSincePm) = (0, 0);
            }
        }

        return steps;
    }

    private string Reason(bool isPmDue, bool isLate, List<PlanStep> steps, string makeNext)
    {
        var running = steps.Find(step => step.Quantity is not null)!.Item;
        var since = $"{Machine.TimeUnit.Show(_state.Age.Run)} of running";
        var pm = steps.FindIndex(step => step.Quantity is null);
        var nextPm = pm > 0 ? $"; the next PM comes after {steps[pm - 1].Item}" : "";
        return (isPmDue, _state.IsInLot) switch
        {
            (true, true) => $"Stop for a PM, which is overdue after {since}, then finish the lot of {running}.",
            (true, false) => $"Do a PM at this changeover{(isLate ? $", as it is overdue after {since}" : "")}, then {makeNext}.",
            (false, true) => $"Finish the lot of {running}, then {(pm == 1 ? $"do a PM and {makeNext}" : makeNext + nextPm)}.",
            _ => $"Set up and {makeNext}{nextPm}.",
        };
    }

    private IEnumerable<Warning> Caveats(bool isKnown)
    {
        const int PmsBeforeAsking = 3;
        if (!isKnown)
        {
            yield return CycleWarnings.NoDefectParameters;
        }

        if (!_state.Age.IsKnown)
        {
            yield return new("age-assumed", "No PM has been reported yet, so the machine's age is counted from the twin's first message.");
        }

        if (_state.Pms > PmsBeforeAsking && _state.Counted.Points.Count == 0)
        {
            yield return new("defects-not-counted", "No PM has reported defectsFound. From failures alone, many slow defects are hard to tell from a few quick ones.");
        }

        if (_state.PassedOver is { } product)
        {
            yield return new("out-of-turn", $"The last lot ran in the turn of {product}. The plan goes on from that lot, so check the stock of {product}.");
        }
    }

    /// <param name="Age">The running time since the last PM.</param>
    private sealed record Details(string NextProduct, double LotSize, double Age);
}

internal sealed record CycleEstimate(
    double? DefectRate,
    Interval? DefectRateInterval,
    double DelayShape,
    double? DelayScale,
    Interval? DelayScaleInterval,
    long Failures,
    long DefectsFound,
    long Pms,
    IReadOnlyList<ProductEstimate> Products);

internal sealed record ProductEstimate(string Name, double ProductionRate, double? DefectiveShare);
