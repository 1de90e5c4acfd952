using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Commands.Solve;

/// <summary>Tells money and wear among a plan's fields by their names, so that a new policy needs nothing here.</summary>
internal static class PlanUnits
{
    public static string? Of(Machine machine, string field) =>
        field is "profit" || field.Contains("cost", StringComparison.OrdinalIgnoreCase) ? machine.Options.Site.Currency
        : field is "pmThreshold" || field.EndsWith("Wear", StringComparison.Ordinal) ? machine.Options.WearUnit
        : null;
}
