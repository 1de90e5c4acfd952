namespace DigitalTwin.Connectors.Files;

/// <summary>The collector leaves large arrays lying until memory is short, so each stage of reading a long history would add to the peak.</summary>
internal static class LargeHeap
{
    /// <summary>Fewer rows leave only some megabytes behind.</summary>
    private const int ManyRows = 250_000;

    /// <summary>Gives back to the system what the stage before has dropped.</summary>
    public static void Release(int rows)
    {
        if (rows >= ManyRows)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
