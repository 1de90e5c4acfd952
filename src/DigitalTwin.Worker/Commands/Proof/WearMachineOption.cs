using System.CommandLine;
using DigitalTwin.Core;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Twins;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Commands.Proof;

/// <summary>The <c>--machine</c> flag of a command that covers the wear policies alone.</summary>
internal sealed class WearMachineOption : Option<string>
{
    public WearMachineOption()
        : base("--machine")
    {
        Description = "The wear machine whose settings and costs are used; by default the first";
        HelpName = "ID";
    }

    /// <returns>The machine, and a warning if it was one of several.</returns>
    public (Machine Machine, Warning[] Warnings) Choose(PlantConfiguration plant, ParseResult parsed)
    {
        var id = parsed.GetValue(this);
        var named = plant.Choose(id);
        var covered = named.Where(machine => machine.Options is WearMachineOptions).ToList();
        if (covered.Count == 0)
        {
            var command = parsed.CommandResult.Command.Name;
            var cause = id is null
                ? "the configuration has none."
                : $"{named[0].Id} has {named[0].Policy.Name}. 'solve' compares its best plan with current practice.";
            throw new InputException($"{command} covers only machines with the policy wear-threshold or wear-adaptive, and {cause}");
        }

        var first = covered[0];
        var notice = $"This is for {first.Id}, the first of {covered.Count} wear machines. Choose another with --machine.";
        return (first, covered.Count == 1 ? [] : [new("first-machine", notice)]);
    }
}
