using System.Text.Json;
using DigitalTwin.Connectors.Mqtt;

namespace DigitalTwin.Connectors.Storage;

/// <summary>Messages waiting for the broker, and the latest of each retained topic. Topics are kept without the output prefix.</summary>
internal sealed class MqttOutbox(Database database)
{
    /// <summary>The start of the name of the mark that a refused topic has.</summary>
    private const string RefusedMark = "refused:";

    public long Depth => database.Number("SELECT (SELECT max(id) FROM mqtt_outbox) - (SELECT min(id) FROM mqtt_outbox) + 1");

    /// <summary>Call within a transaction. An empty retained message clears its topic, here as at the broker.</summary>
    public void Add(OutgoingMessage message)
    {
        database.Execute("INSERT INTO mqtt_outbox (topic, retain, payload) VALUES ($1, $2, $3)", message.Topic, message.Retain, message.Payload);
        if (message is { Retain: true, Payload: [] })
        {
            database.Execute("DELETE FROM retained WHERE topic = $1", message.Topic);
        }
        else if (message.Retain)
        {
            database.Execute("INSERT INTO retained VALUES ($1, $2) ON CONFLICT (topic) DO UPDATE SET payload = $2", message.Topic, message.Payload);
        }
    }

    /// <summary>As <see cref="Add"/>, for a topic whose earlier messages are of no use to anyone, and would pile up while the broker is away.</summary>
    public void Supersede(OutgoingMessage message)
    {
        Add(message);
        database.Execute("DELETE FROM mqtt_outbox WHERE topic = $1 AND id < (SELECT max(id) FROM mqtt_outbox)", message.Topic);
    }

    public List<(long Id, OutgoingMessage Message)> Peek(int limit) => database.Query(
        "SELECT id, topic, payload, retain FROM mqtt_outbox ORDER BY id LIMIT $1",
        row => (row.GetInt64(0), new OutgoingMessage(row.GetString(1), (byte[])row[2], row.GetBoolean(3))),
        limit);

    /// <summary>Removes messages that the broker has answered, and notes what that showed of their topics.</summary>
    /// <param name="refusals">The reason for each topic whose latest advice is now refused, and null for each that no longer is.</param>
    public void Remove(IEnumerable<long> ids, IEnumerable<(string Topic, string? Reason)> refusals) => database.Write(() =>
    {
        database.Execute("DELETE FROM mqtt_outbox WHERE id IN (SELECT value FROM json_each($1))", JsonSerializer.Serialize(ids));
        foreach (var (topic, reason) in refusals)
        {
            _ = reason is null
                ? database.Execute("DELETE FROM marks WHERE name = $1", RefusedMark + topic)
                : database.Execute("INSERT OR REPLACE INTO marks VALUES ($1, $2)", RefusedMark + topic, reason);
        }
    });

    /// <summary>The retained topics whose latest message the broker has not taken.</summary>
    public List<(string Topic, string Reason)> Refused() => database.Query(
        "SELECT name, value FROM marks WHERE name GLOB $1", row => (row.GetString(0)[RefusedMark.Length..], row.GetString(1)), RefusedMark + "*");

    public byte[]? Latest(string topic) => database.Query("SELECT payload FROM retained WHERE topic = $1", row => (byte[])row[0], topic).FirstOrDefault();

    /// <summary>Queues the latest of each retained topic again, for a broker that has lost them.</summary>
    /// <param name="isServed">Whether a machine is still this worker's. Another may have newer advice for one that is not.</param>
    public void RepeatRetained(Func<string, bool> isServed) => Repeat(
        database.Query("SELECT topic FROM retained WHERE topic NOT IN (SELECT topic FROM mqtt_outbox) ORDER BY rowid", row => row.GetString(0)), isServed);

    /// <summary>Queues the latest of these retained topics again.</summary>
    /// <returns>Those that have no message, or whose machine is not served.</returns>
    public List<string> Repeat(List<string> topics, Func<string, bool> isServed)
    {
        const string Insert = "INSERT INTO mqtt_outbox (topic, retain, payload) SELECT topic, 1, payload FROM retained WHERE topic = $1";
        List<string> gone = [];
        bool IsUnserved(string topic) => topic.Split('/') is [var machine, _, ..] && !isServed(machine);
        database.Write(() => gone = topics.FindAll(topic => IsUnserved(topic) || database.Execute(Insert, topic) == 0));
        return gone;
    }
}
