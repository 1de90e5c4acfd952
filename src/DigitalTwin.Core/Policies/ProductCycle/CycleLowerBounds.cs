namespace DigitalTwin.Core.Policies.ProductCycle;

/// <summary>Costs that no plan can go below, which let the search pass over most numbers of cycles and of PMs.</summary>
internal static class CycleLowerBounds
{
    /// <summary>For this many cycles or more: set-ups, one PM a cycle, and the demand that their time alone leaves unmet.</summary>
    public static double From(CycleCostModel model, int cycles)
    {
        var machine = model.Machine;
        var unmetShare = Math.Max(0, 1 - cycles * machine.SlotTime(cycles, 1) / model.Workload);
        var perCycle = machine.Products.Count * machine.Setup.Cost + machine.Maintenance.Preventive.Cost;
        return cycles * perCycle + unmetShare * model.TotalDemand * machine.ShortageCost;
    }

    /// <summary>For these numbers of cycles and of PMs in each, wherever the PMs go.</summary>
    public static double At(CycleCostModel model, int cycles, int pms)
    {
        var (machine, delay) = (model.Machine, model.Delay);
        var (slots, repair) = (machine.SlotTime(cycles, pms), machine.Maintenance.Corrective.Duration);

        // No age exceeds the cycle's, which bounds the share of a slot that repairs can take.
        var leastRunning = 1 / (1 + repair * delay.FailureRate(slots));

        // Slots are in proportion to the running that the lots need, so a machine that may idle ends them all at the same share.
        var used = model.MayIdle ? Math.Min(1, model.Workload / cycles / (slots * leastRunning)) : 1;

        // N is convex, so evenly spaced PMs would give the fewest failures, and the most defects found.
        var fewestFailures = pms * delay.Failures(slots * used * leastRunning / pms);
        var defects = delay.Rate * slots * used * leastRunning;

        // Each defect costs at least the cheaper of its two ends, and each failure the rest of its own cost.
        var cheaper = Math.Min(model.FailureCost, machine.Defects.RepairCost);
        var stops = machine.Products.Count * machine.Setup.Cost + pms * machine.Maintenance.Preventive.Cost;
        var cost = stops + cheaper * defects + (model.FailureCost - cheaper) * fewestFailures;

        double missing = 0, slowest = double.PositiveInfinity;
        foreach (var product in machine.Products)
        {
            var slot = model.Slot(product, cycles, pms);
            var running = slot * used * leastRunning;
            var left = Math.Max(0, CycleCostModel.Surplus(product, cycles, running));
            cost += product.HoldingCost * model.StockArea(product, slot * used, running, left) + product.SurplusCost * left;
            missing += Math.Max(0, -CycleCostModel.Surplus(product, cycles, slot));
            slowest = Math.Min(slowest, product.Rate);
        }

        // Time lost to repairs beyond the slack is lost at the slowest product's rate, at least.
        var slack = slots - model.Workload / cycles;
        missing += slowest * Math.Max(0, repair * fewestFailures - Math.Max(0, slack));
        return cycles * (cost + missing * machine.ShortageCost);
    }
}
