using DigitalTwin.Core;

namespace DigitalTwin.Worker.Commands.Solve;

/// <summary>Prints the answers to <c>--vary</c> and <c>--sensitivity</c> as tables.</summary>
internal sealed class WhatIfPrinter(Terminal terminal)
{
    public static string Show(object value) => value is double number ? number.Show(4) : $"{value}";

    public void Print(SolvedMachine solved)
    {
        var currency = solved.Machine.Options.Site.Currency;
        string[] headings = ["Best cost".In(currency), "Change", "What changes in the plan", "Loss if the plan is kept".In(currency)];
        foreach (var values in solved.Variations?.GroupBy(each => each.Key) ?? [])
        {
            terminal.Line($"What if {values.Key} of {solved.Machine.Id} were different:");
            terminal.Table(["Value", .. headings], values.Select(Cells));
            terminal.Warnings(NewWarnings(solved, values));
            terminal.Line();
        }

        if (solved.Sensitivity is [_, ..] inputs)
        {
            var matter = inputs.FindAll(input => input.Matters);
            terminal.Line($"What if one input of {solved.Machine.Id} is wrong by {solved.Step.ShowPercent()}, the costliest mistake first:");
            terminal.Table(
                ["Input", "Really", .. headings],
                matter.SelectMany(input => new[] { Cells(input.Low).Prepend(input.Key), Cells(input.High).Prepend($"  now {Show(input.Value)}") }));
            if (inputs.Count > matter.Count)
            {
                terminal.Line($"Neither the plan nor its cost moves with {Phrases.And([.. inputs.Except(matter).Select(input => input.Key)])}.");
            }

            terminal.Warnings(NewWarnings(solved, matter.SelectMany(input => new[] { input.Low, input.High })));
            terminal.Line();
        }
    }

    private static IEnumerable<string> Cells(Variation variation)
    {
        var outcome = variation.Outcome;
        var change = outcome.CostChange switch
        {
            null => "",
            >= -WhatIf.Noise and <= WhatIf.Noise => "none",
            double share => Math.Abs(share) < 0.001 ? Math.Abs(share).ShowPercent() : $"{(share > 0 ? "+" : "-")}{Math.Abs(share).ShowPercent()}",
        };
        var loss = outcome.Regret is not { } regret ? outcome.Note : regret == 0 ? "none" : $"{regret.Show()} ({outcome.RegretShare?.ShowPercent()})";
        return outcome.Cost is { } cost
            ? [Show(variation.Value), cost.Show(4), change, outcome.PlanChange?.Replace("; ", "\n", StringComparison.Ordinal) ?? "", loss ?? ""]
            : [Show(variation.Value), "", "", outcome.Note!, ""];
    }

    /// <summary>Each kind that the configured machine does not have, once, with the values that bring it.</summary>
    private static IEnumerable<Warning> NewWarnings(SolvedMachine solved, IEnumerable<Variation> variations) =>
        from variation in variations
        from warning in variation.Outcome.Warnings
        where solved.Solution.Warnings.All(known => known.Code != warning.Code)
        group (Case: $"{variation.Key} at {Show(variation.Value)}", warning.Message) by warning.Code into cases
        let others = cases.Select(each => each.Case).Distinct().Skip(1).ToList()
        select new Warning(
            cases.Key, $"With {cases.First().Case}: {cases.First().Message}{(others.Count > 0 ? $" Likewise with {Phrases.And(others)}." : "")}");
}
