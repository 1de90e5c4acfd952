using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Files.Histories;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>The fit of one group, or of a whole file, as a document for programs and as text for people.</summary>
internal sealed record FitOutput(string Name, object Document, Action Print);

/// <summary>Prints one fit, or with <c>--by</c> what holds for the whole file and then the fit of each group.</summary>
internal static class GroupedReport
{
    public static string Title(string path, string group) => group.Length > 0 ? group : Path.GetFileNameWithoutExtension(path);

    /// <param name="configuration">Keys that take in all the groups.</param>
    public static void Print(Terminal terminal, bool asJson, HistorySource? shared, List<FitOutput> fits, Dictionary<string, JsonObject>? configuration = null)
    {
        if (asJson)
        {
            var groups = fits.ToDictionary(fit => fit.Name, fit => fit.Document);
            terminal.Json(shared is null ? fits[0].Document : new { shared.Columns, shared.TimeUnit, shared.Account, groups, configuration, shared.Warnings });
            return;
        }

        if (shared is null)
        {
            fits[0].Print();
            return;
        }

        terminal.Line(shared.Describe());
        terminal.Warnings(shared.Warnings);
        foreach (var fit in fits)
        {
            terminal.Line();
            terminal.Line($"== {fit.Name} ==");
            fit.Print();
        }

        HazardConfiguration.Print(terminal, configuration, shared.TimeUnit);
    }
}
