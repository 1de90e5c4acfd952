using DigitalTwin.Core.Estimation.Delays;

namespace DigitalTwin.Core.Policies.ProductCycle;

/// <summary>The cost model: products in turn on a machine whose hidden defects become failures unless a PM finds them (the delay-time model).</summary>
/// <remarks>
/// Liu and Wang, "Joint Optimization of Economic Production Quantity and Preventive Maintenance with Considering Multi-Products and Reserve Time" (2017),
/// Eqs. 1 to 5. Its λ∫F, the failures expected by an age, is N here: <see cref="DelayTime.Failures"/>.
///
/// Where we depart from it:
/// - It has a PM after the last product (Eqs. 1 and 3) or after every one (Eqs. 4 and 5). Any set may be cheapest, so one formula covers them all.
/// - Its five areas of stock in Eq. 2 are summed in closed form, and kept from going below 0.
/// - The delay is Weibull, where its example has the exponential special case.
/// - It fills every slot, which on a lightly loaded machine makes goods that nobody wants. There a product runs only for as long as its lot needs.
/// - Its lot is always the cycle's demand. Where the slot cannot hold that, the lot is what the slot makes.
/// </remarks>
internal sealed class CycleCostModel(ProductCycleOptions machine, DelayTime delay)
{
    /// <summary>From this share of the horizon on, the machine is busy: the rest goes on set-ups, PMs and repairs, and the paper's model holds.</summary>
    private const double BusyLoad = 0.85;

    private const int MostNewtonSteps = 100;

    /// <summary>Of a step, as a share of the running time. The error that is left is about its square.</summary>
    private const double NewtonTolerance = 1e-6;

    public ProductCycleOptions Machine => machine;

    public DelayTime Delay => delay;

    /// <summary>The running time that the horizon's demand needs.</summary>
    public double Workload { get; } = machine.Products.Sum(product => product.TotalDemand / product.Rate);

    public bool MayIdle => Workload < BusyLoad * machine.Horizon * (1 - Rounding.Noise);

    public double TotalDemand { get; } = machine.Products.Sum(product => product.TotalDemand);

    public double FailureCost { get; } = machine.Maintenance.Corrective.Cost + machine.Quality.ScrapPerFailure * machine.Quality.DefectCost;

    /// <summary>
    /// The paper's nominal production time T: a product's share of the time that set-ups and PMs leave, in proportion to the running time that it needs.
    /// </summary>
    public double Slot(ProductOptions product, int cycles, int pms) =>
        machine.SlotTime(cycles, pms) * product.TotalDemand / product.Rate / Workload;

    /// <summary>The running time at which a product stops, even if its slot has not ended.</summary>
    public double LongestRun(ProductOptions product, int cycles) => MayIdle ? product.TotalDemand / cycles / product.Rate : double.PositiveInfinity;

    /// <summary>One slot, from a running age since the last PM.</summary>
    /// <param name="failuresSoFar">N(age), which the slot before has already worked out.</param>
    public SlotOutcome Run(ProductOptions product, int cycles, double slot, double age, double failuresSoFar)
    {
        // Eqs. 1 and 4: t + repair·(N(age + t) - N(age)) = slot is convex in t, so Newton's method closes in from above.
        var repair = machine.Maintenance.Corrective.Duration;
        var (running, failures) = (slot, 0.0);
        for (var step = 0; step < MostNewtonSteps; step++)
        {
            failures = Math.Max(0, delay.Failures(age + running) - failuresSoFar);
            var rate = delay.FailureRate(age + running);
            var excess = (running + repair * failures - slot) / (1 + repair * rate);
            (running, failures) = (Math.Max(0, running - excess), Math.Max(0, failures - rate * excess));
            if (excess < NewtonTolerance * running)
            {
                break;
            }
        }

        var surplus = Surplus(product, cycles, running);
        if (LongestRun(product, cycles) is var needed && needed < running)
        {
            (running, failures, surplus) = (needed, Math.Max(0, delay.Failures(age + needed) - failuresSoFar), 0);
            slot = running + repair * failures;
        }

        var holding = product.HoldingCost * StockArea(product, slot, running, surplus); // Eq. 2
        return new SlotOutcome(slot, running, failures, holding, product.SurplusCost * Math.Max(0, surplus), Missing: Math.Max(0, -surplus));
    }

    public static double Surplus(ProductOptions product, int cycles, double running) => product.Rate * running - product.TotalDemand / cycles;

    /// <summary>The cost of a slot, less its set-up.</summary>
    public double Cost(in SlotOutcome slot) => slot.Holding + slot.Surplus + slot.Missing * machine.ShortageCost + slot.Failures * FailureCost;

    public double PmCost(double age, double failures) =>
        machine.Maintenance.Preventive.Cost + machine.Defects.RepairCost * DefectsFound(age, failures);

    /// <param name="pmAfter">For each product, whether a PM follows it. At least one does, and every slot must be positive.</param>
    public CyclePlan Evaluate(int cycles, bool[] pmAfter)
    {
        var (count, pms) = (pmAfter.Length, pmAfter.Count(isPm => isPm));
        var lots = new ProductLot[count];
        double age = 0, sincePm = 0, holding = 0, surplus = 0, missing = 0, failures = 0, found = 0;

        // Age carries over from one cycle to the next, so the round starts after a PM.
        var first = Array.LastIndexOf(pmAfter, true) + 1;
        for (var turn = 0; turn < count; turn++)
        {
            var index = (first + turn) % count;
            var product = machine.Products[index];
            var slot = Slot(product, cycles, pms);
            var run = Run(product, cycles, slot, age, sincePm);
            var fits = Surplus(product, cycles, slot) >= 0;
            var lotSize = fits ? product.TotalDemand / cycles : product.Rate * run.RunningTime;
            lots[index] = new ProductLot(product.Name, lotSize, run.Duration, run.RunningTime, pmAfter[index]);
            holding += run.Holding;
            surplus += run.Surplus;
            missing += run.Missing;
            failures += run.Failures;
            (age, sincePm) = (age + run.RunningTime, sincePm + run.Failures);
            if (pmAfter[index])
            {
                found += DefectsFound(age, sincePm);
                (age, sincePm) = (0, 0);
            }
        }

        // Eqs. 3 and 5.
        var costs = new CycleCosts(
            Holding: cycles * holding,
            Surplus: cycles * surplus,
            Shortage: cycles * missing * machine.ShortageCost,
            Setup: cycles * count * machine.Setup.Cost,
            Preventive: cycles * pms * machine.Maintenance.Preventive.Cost,
            DefectRepair: cycles * found * machine.Defects.RepairCost,
            Corrective: cycles * failures * machine.Maintenance.Corrective.Cost,
            Scrap: cycles * failures * machine.Quality.ScrapPerFailure * machine.Quality.DefectCost);
        return new CyclePlan(
            cycles,
            PmAfter: [.. lots.Where(lot => lot.PmAfter).Select(lot => lot.Name)],
            TotalCost: costs.Total(),
            CycleLength: machine.Horizon / cycles,
            ExpectedFailures: cycles * failures,
            ExpectedDefectsFound: cycles * found,
            ShortageShare: cycles * missing / TotalDemand,
            lots,
            costs)
        {
            IdleTime = MayIdle ? Math.Max(0, machine.SlotTime(cycles, pms) - lots.Sum(lot => lot.Slot)) : null,
        };
    }

    public CyclePlan? Current() => machine.Current is { } practice ? Evaluate(practice.Cycles, machine.CurrentPms()!) : null;

    /// <summary>
    /// The areas of Eq. 2. With the repairs in the middle of the slot, stock averages half of what the slot ends with. It then falls with demand until
    /// only the surplus is left. A machine that falls behind demand holds no stock, not a negative one.
    /// </summary>
    public double StockArea(ProductOptions product, double slot, double running, double surplus)
    {
        var demand = product.TotalDemand / machine.Horizon;
        var peak = product.Rate * running - demand * slot;
        var left = Math.Max(0, surplus);
        return Math.Max(0, peak * slot / 2 + (peak * peak - left * left) / (2 * demand));
    }

    /// <summary>The λ∫(1 - F) of Eqs. 3 and 5: a PM finds the defects that have arisen and not yet failed.</summary>
    private double DefectsFound(double age, double failures) => Math.Max(0, delay.Rate * age - failures);
}

/// <param name="Duration">The part of the slot that is used, repairs included.</param>
/// <param name="Holding">A cost, as is <paramref name="Surplus"/>.</param>
/// <param name="Missing">Items short of the cycle's demand.</param>
internal readonly record struct SlotOutcome(double Duration, double RunningTime, double Failures, double Holding, double Surplus, double Missing);
