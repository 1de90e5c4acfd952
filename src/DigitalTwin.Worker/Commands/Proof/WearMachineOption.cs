using System.CommandLine;
using DigitalTwin.Core;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.WearCycle;
using DigitalTwin.Core.Twins;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Commands.Proof;

/// <summary>The <c>--machine</c> flag of a command that covers the wear policies alone.</summary>
internal sealed class WearMachineOption : Option<string>
{
    private readonly bool _coversCycles;

    public WearMachineOption(bool coversCycles = false)
        : base("--machine")
    {
        _coversCycles = coversCycles;
        Description = "The wear machine whose settings and costs are used; by default the first";
        HelpName = "ID";
    }

    /// <returns>The machine, and a warning if it was one of several.</returns>
    public (Machine Machine, Warning[] Warnings) Choose(PlantConfiguration plant, ParseResult parsed)
    {
        var id = parsed.GetValue(this);
        var named = plant.Choose(id);
        var covered = named.Where(machine => machine.Options is WearMachineOptions || (_coversCycles && machine.Options is WearCycleOptions))
            .OrderBy(machine => machine.Options is WearCycleOptions)
            .ToList();
        if (covered.Count == 0)
        {
            var command = parsed.CommandResult.Command.Name;
            var cause = id is null
                ? "the configuration has none."
                : $"{named[0].Id} has {named[0].Policy.Name}. 'solve' compares its best plan with current practice.";
            var policies = _coversCycles ? "wear-cycle, wear-threshold or wear-adaptive" : "wear-threshold or wear-adaptive";
            throw new InputException($"{command} covers only machines with the policy {policies}, and {cause}");
        }

        var first = covered[0];
        var notice = $"This is for {first.Id}, the first of {covered.Count} wear machines. Choose another with --machine.";
        return (first, covered.Count == 1 ? [] : [new("first-machine", notice)]);
    }
}
