using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.Wear.Rules;

namespace DigitalTwin.Core.Policies.WhatIf;

/// <summary>What a plan with a lot size for each band of wear costs on another machine. <c>Current</c> cannot state such a plan.</summary>
internal static class KeptRules
{
    /// <summary>As fine as the finest lattice that rules are searched on.</summary>
    private const int Cells = 1200;

    /// <summary>Null if the plan has no rules, or the machine's wear is not known.</summary>
    public static double? Cost(IPlan plan, MachineOptions options)
    {
        if ((plan, options) is not (WearPlan { Rules: { } bands } kept, WearMachineOptions { Wear: { ShapeRate: { } shapeRate, Scale: { } scale } } machine))
        {
            return null;
        }

        var running = bands.Where(band => band.LotSize is not null)
            .Select(band => (From: machine.Prior.ProgressAt(band.FromWear), Run: new Run(machine, band.LotSize!.Value, band.LotsPerInspection!.Value)))
            .ToList();
        Run[] runs = [.. running.Select(band => band.Run).OrderBy(run => run.RunningTime)];
        var lattice = new WearLattice(1, Cells, machine.Wear.Limit / (shapeRate * scale), 0, 0, machine.Wear.Limit);
        var rules = new WearRules(lattice, runs);
        for (var cell = 0; cell <= Cells; cell++)
        {
            var band = Math.Max(0, running.FindLastIndex(each => each.From <= lattice.ProgressAt(cell)));
            rules.Choices[0][cell] = (short)Array.IndexOf(runs, running[band].Run);
        }

        return LifeTotals.Of(rules, lattice.Transitions(runs, shapeRate * scale, scale), machine.Prior.ProgressAt(kept.PmThreshold)).CostRate;
    }
}
