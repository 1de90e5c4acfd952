namespace DigitalTwin.Core;

internal static class Listing
{
    /// <summary>A list for a message, cut short where it would swamp it.</summary>
    public static string Of<T>(IEnumerable<T> items, int most = 24)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(most)) + (all.Count > most ? $" and {all.Count - most:N0} more" : "");
    }
}
