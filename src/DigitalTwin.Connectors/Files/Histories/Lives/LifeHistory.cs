using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Connectors.Files.Histories.Lives;

/// <summary>At least one life, in an order that does not depend on the file's.</summary>
/// <param name="Modes">Where parts failed in several ways: for each way, the same lives with the other failures as suspensions.</param>
internal sealed record LifeHistory(IReadOnlyList<Life> Lives, HistorySource Source, IEnumerable<(string Name, IReadOnlyList<Life> Lives)> Modes);
