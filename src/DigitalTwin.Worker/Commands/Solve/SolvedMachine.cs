using System.Text.Json.Nodes;
using DigitalTwin.Core;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Commands.Solve;

/// <summary>All that <c>solve</c> says of one machine. What was not asked for is null.</summary>
internal sealed record SolvedMachine(Machine Machine, ISolution<IPlan> Solution)
{
    public List<Variation>? Variations { get; init; }

    public List<Sensitivity>? Sensitivity { get; init; }

    /// <summary>The share that each input of <see cref="Sensitivity"/> was moved by.</summary>
    public double Step { get; init; }

    /// <summary>About what was asked, and not about the plan.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    public static SolvedMachine Of(Machine machine)
    {
        try
        {
            return new SolvedMachine(machine, machine.Policy.Solve(machine.Options));
        }
        catch (InputException impossible)
        {
            throw new InputException($"Machines:{machine.Id}: {impossible.Message}", impossible);
        }
    }

    /// <summary>The contract has <c>best</c> and <c>current</c> even where there is none.</summary>
    public JsonObject Document()
    {
        var document = Json.Merge(
            Solution,
            new
            {
                Warnings = Solution.Warnings.Concat(Warnings),
                Variations = Variations?.Select(each => Entry(new { each.Key, each.Value }, each)),
                Sensitivity = Sensitivity?.Select(each => new
                {
                    each.Key,
                    each.Value,
                    Low = Entry(new { each.Low.Value }, each.Low),
                    High = Entry(new { each.High.Value }, each.High),
                }),
            });
        document.TryAdd("best", null);
        document.TryAdd("current", null);
        return document;
    }

    private static JsonObject Entry(object heading, Variation variation)
    {
        var entry = Json.Merge(heading, variation.Outcome);
        entry.TryAdd("best", null);
        return entry;
    }
}
