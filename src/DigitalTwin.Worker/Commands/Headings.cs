namespace DigitalTwin.Worker.Commands;

internal static class Headings
{
    /// <summary>The heading of a column, row or axis with the unit or currency of its figures, if they have one.</summary>
    public static string In(this string heading, string? unit) => unit is null ? heading : $"{heading} ({unit})";
}
