using System.Text.Json;
using System.Text.Json.Nodes;
using DigitalTwin.Core;

namespace DigitalTwin.Worker.Commands.Solve;

/// <summary>Prints any policy's solution as tables, from the same fields that <c>--json</c> has.</summary>
internal sealed class SolutionPrinter(Terminal terminal, SolvedMachine solved)
{
    private const int MostRows = 12;
    private const int MostListed = 18;

    /// <summary>A field's name as it is written within a sentence.</summary>
    public static string Words(string name) =>
        string.Join(' ', JsonNamingPolicy.SnakeCaseLower.ConvertName(name).Split('_').Select(word => word == "pm" ? "PM" : word));

    public void Print()
    {
        var (machine, solution) = solved;
        terminal.Line($"{machine.Id} ({solution.Policy}, times in {machine.Options.TimeUnit.Spelling()}s)");
        terminal.Line(solution.Summary);
        if (solution.Best is not null)
        {
            var best = Json.Merge(solution.Best);
            var current = solution.Current is null ? null : Json.Merge(solution.Current);
            string[] headings = current is null ? ["", "Best"] : ["", "Best", "Current"];
            terminal.Table(headings, Rows(best, current, "").Select(row => row[..headings.Length]));
            foreach (var (name, list) in best.Where(field => field.Value is JsonArray and [JsonObject, ..]))
            {
                PrintList($"{Label(name)} of the best plan", [.. list!.AsArray().OfType<JsonObject>()]);
            }

            PrintList("The front", [.. solution.Front?.Select(point => Json.Merge(point)) ?? []]);
        }

        terminal.Warnings(solution.Warnings.Concat(solved.Warnings));
        terminal.Line();
    }

    private IEnumerable<string[]> Rows(JsonObject best, JsonObject? current, string indent)
    {
        foreach (var (name, value) in best.Where(field => field.Value is not (JsonArray and [JsonObject, ..])))
        {
            if (value is JsonObject parts)
            {
                yield return [indent + Label(name), "", ""];
                foreach (var row in Rows(parts, current?[name] as JsonObject, indent + "  ").Where(row => row is not [_, "0", "0" or ""]))
                {
                    yield return row;
                }
            }
            else
            {
                yield return [indent + Label(name), Cell(value), Cell(current?[name])];
            }
        }
    }

    private string Label(string name) => (char.ToUpperInvariant(name[0]) + Words(name)[1..]).In(PlanUnits.Of(solved.Machine, name));

    private static string Cell(JsonNode? value) => value switch
    {
        null => "",
        JsonArray list => string.Join(", ", list.Take(MostListed).Select(Cell))
            + (list.Count > MostListed ? $" and {list.Count - MostListed} more" : ""),
        _ => value.GetValueKind() switch
        {
            JsonValueKind.Number => value.GetValue<double>().Show(4),
            JsonValueKind.True => "yes",
            JsonValueKind.False => "no",
            _ => value.ToString(),
        },
    };

    /// <summary>A long list is shown by rows evenly spaced from its first to its last.</summary>
    private void PrintList(string title, List<JsonObject> items)
    {
        if (items.Count == 0)
        {
            return;
        }

        var columns = items.SelectMany(item => item).Where(field => field.Value is JsonValue).Select(field => field.Key).Distinct().ToList();
        var shown = Thinning.Evenly(items, MostRows);
        terminal.Line(shown.Count == items.Count ? $"{title}:" : $"{title} ({MostRows} of {items.Count} rows; --json has them all):");
        terminal.Table(columns.Select(Label), shown.Select(item => columns.Select(column => Cell(item[column]))));
    }
}
