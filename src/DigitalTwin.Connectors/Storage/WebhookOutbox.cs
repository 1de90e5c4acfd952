using DigitalTwin.Connectors.Webhooks;

namespace DigitalTwin.Connectors.Storage;

/// <summary>Webhooks waiting for their receivers. A receiver is kept as a hash of its address, since an address may hold a secret.</summary>
internal sealed class WebhookOutbox(Database database)
{
    public long Depth => database.Number("SELECT count(*) FROM webhook_outbox");

    /// <summary>Call within a transaction.</summary>
    /// <param name="subject">Messages about one subject are delivered in order.</param>
    public void Add(long receiver, string subject, WebhookMessage message) => database.Execute(
        "INSERT INTO webhook_outbox (receiver, subject, message, body) VALUES ($1, $2, $3, $4)", receiver, subject, message.Id, message.Body);

    /// <summary>The subjects that have a message waiting, the longest waiting first.</summary>
    public List<string> Subjects(long receiver) =>
        database.Query("SELECT subject FROM webhook_outbox WHERE receiver = $1 GROUP BY subject ORDER BY min(id)", row => row.GetString(0), receiver);

    public (long Row, WebhookMessage Message)? First(long receiver, string subject) => database.Query(
        "SELECT id, message, body FROM webhook_outbox WHERE receiver = $1 AND subject = $2 ORDER BY id LIMIT 1",
        row => (row.GetInt64(0), new WebhookMessage(row.GetString(1), (byte[])row[2])),
        receiver,
        subject) is [var first] ? first : null;

    public void Remove(long row) => database.Write(() => database.Execute("DELETE FROM webhook_outbox WHERE id = $1", row));

    /// <summary>How many messages wait for each receiver.</summary>
    public List<(long Receiver, long Count)> Counts() =>
        database.Query("SELECT receiver, count(*) FROM webhook_outbox GROUP BY receiver", row => (row.GetInt64(0), row.GetInt64(1)));
}
