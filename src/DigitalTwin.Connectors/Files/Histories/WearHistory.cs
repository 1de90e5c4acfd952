namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>One unit's readings, at least one, in order of time. Readings at the same time are all kept.</summary>
/// <param name="Times">As in the file; where it has dates, the time since the unit's first reading.</param>
internal sealed record WearSeries(string Name, double[] Times, double[] Values);

/// <summary>The units of a wear file, at least one, in order of name.</summary>
internal sealed record WearHistory(IReadOnlyList<WearSeries> Units, HistorySource Source);
