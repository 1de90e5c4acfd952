namespace DigitalTwin.Worker.Commands;

/// <summary>A table, as both a terminal and a page show it.</summary>
internal sealed record Grid(IReadOnlyList<string> Headings, IEnumerable<IEnumerable<string>> Rows);
