using DigitalTwin.Connectors.Mqtt;

namespace DigitalTwin.Connectors.Storage;

/// <summary>The retained topics of <see cref="MqttOutbox"/>, by machine.</summary>
internal sealed class RetainedAdvice(Store store)
{
    /// <summary>The machines that have retained advice, spelt as in their topics.</summary>
    public HashSet<string> Machines() =>
        [.. store.Database.Query("SELECT topic FROM retained WHERE topic GLOB '*/*'", row => row.GetString(0).Split('/')[0])];

    /// <summary>Those of them with messages that the broker has not had yet.</summary>
    public HashSet<string> Undelivered() => [.. store.Database.Query("SELECT DISTINCT topic FROM mqtt_outbox", row => row.GetString(0).Split('/')[0])];

    /// <summary>Call within a transaction.</summary>
    /// <param name="atBroker">Whether to clear the broker's copies too, by empty retained messages.</param>
    public void Withdraw(string machine, bool atBroker)
    {
        // The character after the slash is 0, so this range holds just the machine's topics.
        const string OfMachine = "FROM retained WHERE topic > $1 || '/' AND topic < $1 || '0'";
        var topics = atBroker ? store.Database.Query($"SELECT topic {OfMachine}", row => row.GetString(0), machine) : [];
        topics.ForEach(topic => store.MqttOutbox.Add(new OutgoingMessage(topic, [], Retain: true)));
        store.Database.Execute($"DELETE {OfMachine}", machine);
    }
}
