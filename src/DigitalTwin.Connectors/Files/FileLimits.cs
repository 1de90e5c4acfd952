using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files;

/// <summary>The largest history that is read. A table is held in memory whole, so these bound the memory too.</summary>
internal static class FileLimits
{
    public const int Megabyte = 1 << 20;
    public const int FileBytes = 64 * Megabyte;
    public const int UnpackedBytes = 256 * Megabyte;
    public const int Cells = 20_000_000;
    public const int Columns = 16_384;

    public static InputException Exceeded(string what) => new($"{what}. Split it, or export fewer rows or columns.");

    public static void CheckCells(long cells, int columns)
    {
        if (cells > Cells || columns > Columns)
        {
            throw Exceeded($"The table is over the limit of {Cells:N0} cells or {Columns:N0} columns");
        }
    }
}
