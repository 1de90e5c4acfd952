using System.Runtime.InteropServices;

namespace DigitalTwin.Connectors.Storage;

/// <summary>
/// The packet ids of the latest journalled messages, each with a hash of its content. After a crash the broker sends again
/// whatever was journalled but not yet acknowledged, and this is how even a message with no id and no time is counted once.
/// </summary>
internal sealed class Receipts
{
    /// <summary>Well above the messages that can be unacknowledged, and well below the 65,535 after which ids recur.</summary>
    private const int Remembered = 30_000;

    private readonly Database _database;
    private readonly Queue<long> _order = new();
    private readonly long[] _byPacket = new long[1 << 16];
    private readonly List<long> _unsaved = [];
    private long _total;
    private bool _isCleared;

    public Receipts(Database database)
    {
        _database = database;
        foreach (var (id, packets) in database.Query("SELECT id, packets FROM receipts ORDER BY id", row => (row.GetInt64(0), (byte[])row[1])))
        {
            foreach (var receipt in MemoryMarshal.Cast<byte, long>(packets))
            {
                Remember(receipt);
            }

            _total = id;
        }
    }

    public bool Contains(ushort packetId, long contentHash) => _byPacket[packetId] == Receipt(packetId, contentHash);

    public void Add(ushort packetId, long contentHash)
    {
        Remember(Receipt(packetId, contentHash));
        _unsaved.Add(Receipt(packetId, contentHash));
        _total++;
    }

    /// <summary>A new session numbers its packets afresh.</summary>
    public void Clear()
    {
        Array.Clear(_byPacket);
        _order.Clear();
        _unsaved.Clear();
        _isCleared = true;
    }

    /// <summary>Call within the transaction that journals the messages, and call <see cref="Saved"/> once that is committed.</summary>
    public void Save()
    {
        _database.Execute("DELETE FROM receipts WHERE id <= $1", _isCleared ? long.MaxValue : _total - Remembered);
        if (_unsaved.Count > 0)
        {
            _database.Execute("INSERT INTO receipts VALUES ($1, $2)", _total, MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_unsaved)).ToArray());
        }
    }

    public void Saved()
    {
        _unsaved.Clear();
        _isCleared = false;
    }

    private static long Receipt(ushort packetId, long contentHash) => (contentHash << 16) | packetId;

    private void Remember(long receipt)
    {
        var packetId = (ushort)receipt;
        if (_byPacket[packetId] != receipt)
        {
            _byPacket[packetId] = receipt;
            _order.Enqueue(receipt);
        }

        if (_order.Count > Remembered && _order.Dequeue() is var old && _byPacket[(ushort)old] == old)
        {
            _byPacket[(ushort)old] = 0;
        }
    }
}
