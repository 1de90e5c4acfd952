using System.Runtime.InteropServices;
using System.Text.Json.Serialization;

namespace DigitalTwin.Core.Twins.Ordering;

/// <summary>A saved state, and how many of the window's events it already contains.</summary>
internal readonly record struct Checkpoint(int Slot, int Position, long Ticks);

/// <summary>A machine's recent events in time order, and two checkpoints among them.</summary>
internal sealed class EventWindow
{
    private List<long> _ticks = [];
    private List<long> _sequences = [];
    private List<long> _fingerprints = [];

    public Checkpoint? Older { get; set; }

    public Checkpoint? Newer { get; set; }

    /// <summary>The three lists as one block, which is several times quicker to store than as numbers.</summary>
    public byte[] Packed
    {
        get => [.. Bytes(_ticks), .. Bytes(_sequences), .. Bytes(_fingerprints)];
        set
        {
            var numbers = MemoryMarshal.Cast<byte, long>(value);
            var count = numbers.Length / 3;
            (_ticks, _sequences, _fingerprints) = ([.. numbers[..count]], [.. numbers[count..(2 * count)]], [.. numbers[(2 * count)..]]);
        }
    }

    [JsonIgnore]
    public int Count => _ticks.Count;

    [JsonIgnore]
    public long Latest => Count == 0 ? 0 : _ticks[^1];

    public bool Contains(long fingerprint) => fingerprint != 0 && _fingerprints.Contains(fingerprint);

    public long SequenceAt(int position) => _sequences[position];

    /// <summary>Events of one instant keep their order of arrival.</summary>
    public int PositionFor(long ticks) => _ticks.FindLastIndex(each => each <= ticks) + 1;

    public void Insert(int position, long ticks, NumberedEvent numbered)
    {
        _ticks.Insert(position, ticks);
        _sequences.Insert(position, numbered.Sequence);
        _fingerprints.Insert(position, numbered.Fingerprint);
    }

    /// <summary>Forgets all but the last events. One before the older checkpoint stays, to show what is too late for it.</summary>
    public void Trim(int keep)
    {
        var drop = Math.Max(0, Math.Min(Count - keep, Older!.Value.Position - 1));
        _ticks.RemoveRange(0, drop);
        _sequences.RemoveRange(0, drop);
        _fingerprints.RemoveRange(0, drop);
        Older = Older.Value with { Position = Older.Value.Position - drop };
        Newer = Newer!.Value with { Position = Newer.Value.Position - drop };
    }

    private static Span<byte> Bytes(List<long> numbers) => MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(numbers));
}
