using DigitalTwin.Core;
using DigitalTwin.Worker.Http;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Worker.Board;

/// <summary>Which machines a request asks for.</summary>
internal sealed record PlantQuery(string Search, Func<MachineSummary, bool> Shows, int Offset, int Limit)
{
    private static readonly Dictionary<string, Func<MachineSummary, bool>> Groups = new()
    {
        ["all"] = _ => true,
        ["attention"] = NeedsAttention,
        ["running"] = row => !row.Waiting && !NeedsAttention(row),
        ["waiting"] = row => row.Waiting && !NeedsAttention(row),
    };

    public static bool NeedsAttention(MachineSummary row) => row.Urgency > 0 || row.Fault is not null;

    public static PlantQuery Parse(IQueryCollection query)
    {
        var group = (string?)query["show"] ?? "all";
        var shows = Groups.GetValueOrDefault(group)
            ?? throw new BadHttpRequestException($"show must be one of {string.Join(", ", Groups.Keys)}, not {Spelling.Quote(group)}.");
        return new PlantQuery($"{query["search"]}".Trim(), shows, query.Count("offset", 0), query.Count("limit", int.MaxValue));
    }

    public PlantPage Page(IEnumerable<MachineSummary> rows)
    {
        var matching = rows.Where(row => Shows(row) && (Matches(row.Machine) || Matches(row.Type) || Matches(row.Policy))).ToList();
        return new PlantPage(matching.Count, [.. matching.Skip(Offset).Take(Limit)]);
    }

    private bool Matches(string? text) => text?.Contains(Search, StringComparison.OrdinalIgnoreCase) == true;
}

internal sealed record PlantPage(int Matching, IReadOnlyList<MachineSummary> Machines);
