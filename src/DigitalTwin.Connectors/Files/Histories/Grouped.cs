using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>The histories in a file: one for each value of <c>--by</c>, in order of name, or else a single one.</summary>
/// <param name="Shared">What holds for all groups; null without <c>--by</c>, when the single history's own source says it all.</param>
internal sealed record Grouped<T>(HistorySource? Shared, IReadOnlyList<(string Name, T History)> Groups)
{
    /// <param name="read">Given a group and what is known of its source so far. Null for a group in which nothing can be used.</param>
    public static Grouped<T> Of<TGroup>(
        HistorySource file, bool isGrouped, IEnumerable<(string Name, TGroup Rows)> groups, Func<TGroup, HistorySource, T?> read, string needed)
    {
        var start = isGrouped ? file with { Account = [], Warnings = [], IsOfGroup = true } : file;
        var all = groups.OrderBy(group => group.Name, UnitNameOrder.Instance).Select(group => (group.Name, History: read(group.Rows, start))).ToList();
        var empty = all.Where(group => group.History is null).Select(group => Cell.Quote(group.Name)).ToList();
        if (empty.Count == all.Count)
        {
            throw new InputException($"No row {needed} ({file.Columns}).");
        }

        if (empty.Count > 0)
        {
            file = file with { Warnings = [.. file.Warnings, new("empty-group", $"There is no fit for {Listing.Of(empty)}, where no row {needed}.")] };
        }

        return new(isGrouped ? file : null, [.. all.Where(group => group.History is not null).Select(group => (group.Name, group.History!))]);
    }
}
