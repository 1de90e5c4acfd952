using DigitalTwin.Core;
using DigitalTwin.Worker.Charts;

namespace DigitalTwin.Worker.Commands.Solve;

/// <summary>A chart for each key that was varied, and two tornado charts for the sensitivity.</summary>
internal static class WhatIfCharts
{
    /// <summary>So many pairs of bars stay readable.</summary>
    private const int MostInputs = 12;

    private const string Best = "Best plan for that value";
    private const string Kept = "Plan for the configured value, kept";

    public static IEnumerable<Chart> Of(SolvedMachine solved)
    {
        foreach (var values in solved.Variations?.GroupBy(each => each.Key) ?? [])
        {
            yield return OfKey($"{solved.Machine.Id}: cost by {values.Key}", values.Key, "Cost".In(solved.Machine.Options.Site.Currency), [.. values]);
        }

        if (solved.Sensitivity?.FindAll(input => input.Matters) is [_, ..] inputs)
        {
            yield return Tornado(solved, "what it costs to be wrong", "Loss if the plan is kept (% of the best cost)", inputs, each => each.RegretShare);
            yield return Tornado(solved, "what the cost depends on", "Change in the best cost (%)", inputs, each => each.CostChange);
        }
    }

    private static Chart OfKey(string title, string key, string axis, List<Variation> values)
    {
        if (!values.TrueForAll(each => each.Value is double))
        {
            return new Chart(title, axis, key).Bars(
                values.Select(each => WhatIfPrinter.Show(each.Value)),
                (Best, values.Select(each => each.Outcome.Cost)),
                (Kept, values.Select(each => each.Outcome.KeptCost)));
        }

        List<(double, double)> Curve(Func<Outcome, double?> cost) =>
            [.. values.Select(each => ((double)each.Value, cost(each.Outcome) ?? double.NaN)).Order()];

        // Where the kept plan breaks a limit, its cost is no alternative.
        var (best, kept) = (Curve(outcome => outcome.Cost), Curve(outcome => outcome.Regret is null ? null : outcome.KeptCost));
        return new Chart(title, key, axis).Line(Best, best).Points(null, best).Line(Kept, kept, colour: 1, dashed: true).Points(null, kept, colour: 1);
    }

    private static Chart Tornado(SolvedMachine solved, string title, string axis, List<Sensitivity> inputs, Func<Outcome, double?> share)
    {
        var shown = inputs.OrderByDescending(input => Math.Max(Math.Abs(share(input.Low.Outcome) ?? 0), Math.Abs(share(input.High.Outcome) ?? 0)))
            .Take(MostInputs)
            .ToList();
        var step = solved.Step.ShowPercent();
        return new Chart($"{solved.Machine.Id}: {title}", axis, "").Bars(
            shown.Select(input => share(input.Low.Outcome) is null || share(input.High.Outcome) is null ? $"{input.Key} (hits a limit)" : input.Key),
            ($"Really {step} lower", shown.Select(input => 100 * share(input.Low.Outcome))),
            ($"Really {step} higher", shown.Select(input => 100 * share(input.High.Outcome))));
    }
}
