using DigitalTwin.Connectors.Mqtt;

namespace DigitalTwin.Connectors.Storage;

/// <summary>Messages waiting for the broker, and the latest of each retained topic. Topics are kept without the output prefix.</summary>
internal sealed class MqttOutbox(Database database)
{
    public long Depth => database.Number("SELECT (SELECT max(id) FROM mqtt_outbox) - (SELECT min(id) FROM mqtt_outbox) + 1");

    /// <summary>Call within a transaction.</summary>
    public void Add(OutgoingMessage message)
    {
        database.Execute("INSERT INTO mqtt_outbox (topic, retain, payload) VALUES ($1, $2, $3)", message.Topic, message.Retain, message.Payload);
        if (message.Retain)
        {
            database.Execute("INSERT INTO retained VALUES ($1, $2) ON CONFLICT (topic) DO UPDATE SET payload = $2", message.Topic, message.Payload);
        }
    }

    public List<(long Id, OutgoingMessage Message)> Peek(int limit) => database.Query(
        "SELECT id, topic, payload, retain FROM mqtt_outbox ORDER BY id LIMIT $1",
        row => (row.GetInt64(0), new OutgoingMessage(row.GetString(1), (byte[])row[2], row.GetBoolean(3))),
        limit);

    public void RemoveThrough(long id) => database.Write(() => database.Execute("DELETE FROM mqtt_outbox WHERE id <= $1", id));

    public byte[]? Latest(string topic) => database.Query("SELECT payload FROM retained WHERE topic = $1", row => (byte[])row[0], topic).FirstOrDefault();

    /// <summary>Queues the latest of each retained topic again, for a broker that has lost them.</summary>
    /// <param name="isServed">Whether a machine is still this worker's. Another may have newer advice for one that is not.</param>
    public void RepeatRetained(Func<string, bool> isServed) => database.Write(() =>
    {
        var topics = database.Query("SELECT topic FROM retained WHERE topic NOT IN (SELECT topic FROM mqtt_outbox) ORDER BY rowid", row => row.GetString(0));
        foreach (var topic in topics.Where(topic => isServed(topic.Split('/')[0])))
        {
            database.Execute("INSERT INTO mqtt_outbox (topic, retain, payload) SELECT topic, 1, payload FROM retained WHERE topic = $1", topic);
        }
    });
}
