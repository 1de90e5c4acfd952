namespace DigitalTwin.Core;

internal static class Thinning
{
    /// <summary>At most so many of the items, evenly spread, with both ends.</summary>
    public static List<T> Evenly<T>(IReadOnlyList<T> items, int most) => items.Count <= most
        ? [.. items]
        : [.. Enumerable.Range(0, most).Select(step => items[(int)((long)step * (items.Count - 1) / (most - 1))])];
}
