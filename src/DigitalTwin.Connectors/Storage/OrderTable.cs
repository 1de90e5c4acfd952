using System.Text.Json;
using DigitalTwin.Core;
using DigitalTwin.Core.Orders;
using Microsoft.Data.Sqlite;

namespace DigitalTwin.Connectors.Storage;

/// <summary>Every work order as it last stood, for any thread to read. They are the plant's record of its maintenance, so none expires.</summary>
internal sealed class OrderTable(Database database)
{
    /// <summary>Call within a transaction. The row is written anew, so that rows lie in the order of their last change.</summary>
    public void Write(WorkOrder order) => database.Execute(
        "INSERT OR REPLACE INTO work_orders VALUES ($1, $2, $3, $4)",
        order.Id,
        TwinTable.Key(order.Machine),
        order.IsPending(),
        JsonSerializer.SerializeToUtf8Bytes(order, Json.State));

    public WorkOrder? Find(string id) => Read("WHERE id = $1", id).FirstOrDefault();

    /// <summary>All whose work is still to be done, the soonest first.</summary>
    public List<WorkOrder> Pending() => [.. Read("WHERE pending").OrderBy(order => order.DueAt).ThenBy(order => order.Id, StringComparer.Ordinal)];

    /// <summary>Those that are done, dismissed or cancelled, the last changed first.</summary>
    /// <param name="machine">Null for all.</param>
    public List<WorkOrder> Closed(int limit, string? machine = null) =>
        Read("WHERE NOT pending AND ($2 IS NULL OR machine = $2) ORDER BY rowid DESC LIMIT $1", limit, machine is null ? null : TwinTable.Key(machine));

    private static byte[] Body(SqliteDataReader row) => (byte[])row[0];

    private List<WorkOrder> Read(string condition, params object?[] values) =>
        database.Query($"SELECT body FROM work_orders {condition}", Body, values).ConvertAll(body => JsonSerializer.Deserialize<WorkOrder>(body, Json.State)!);
}
