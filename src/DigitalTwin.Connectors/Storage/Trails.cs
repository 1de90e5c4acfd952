namespace DigitalTwin.Connectors.Storage;

/// <summary>Each machine's recent history, as a ring of small rows: a decision writes one row, not the whole trail.</summary>
internal sealed class Trails(Database database)
{
    public const int Length = 150;

    /// <param name="number">Counts a machine's points. One that was written before is replaced.</param>
    public void Write(string machine, long number, byte[] point) =>
        database.Execute("INSERT OR REPLACE INTO trails VALUES ($1, $2, $3, $4)", TwinTable.Key(machine), number % Length, number, point);

    /// <summary>The oldest first.</summary>
    public List<byte[]> Read(string machine) =>
        database.Query("SELECT point FROM trails WHERE machine = $1 ORDER BY number", row => (byte[])row[0], TwinTable.Key(machine));
}
