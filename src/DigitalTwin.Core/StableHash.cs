using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace DigitalTwin.Core;

/// <summary>Hashes that mean the same in every process, so that they can be stored.</summary>
internal static class StableHash
{
    public static long Of(ReadOnlySpan<byte> bytes, long seed = 0) => unchecked((long)XxHash3.HashToUInt64(bytes, seed));

    public static long Of(string text, long seed = 0) => Of(MemoryMarshal.AsBytes(text.AsSpan()), seed);
}
