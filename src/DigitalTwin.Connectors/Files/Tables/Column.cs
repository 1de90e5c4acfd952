namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>A column, named by one header row or, where that leaves it unclear, by several joined with " / ".</summary>
internal sealed record Column(int Index, string Name)
{
    public override string ToString() => Name.Length == 0 ? $"{Index + 1}" : $"{Index + 1} {Cell.Quote(Name)}";
}
