using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>How a file was understood. Commands show all of it, so that a wrong guess cannot go unseen.</summary>
/// <param name="Columns">Which column was taken for what.</param>
/// <param name="TimeUnit">The unit into which dates were turned; null where the times were plain numbers.</param>
/// <param name="Warnings">What was assumed or left out.</param>
internal sealed record HistorySource(string Columns, string? TimeUnit, IReadOnlyList<Warning> Warnings)
{
    public string Describe() => $"Read {Columns}." + (TimeUnit is null ? "" : $" Times are in {TimeUnit}s (see --time-unit).");
}
