using System.Buffers;
using DigitalTwin.Core;
using MQTTnet;
using MQTTnet.Exceptions;

namespace DigitalTwin.Connectors.Mqtt;

/// <summary>A message from the broker, which will send it again unless it is acknowledged.</summary>
internal sealed class Delivery(BrokerConnection connection, ReceiveGate gate, MqttApplicationMessageReceivedEventArgs arrival, DateTimeOffset received)
{
    public BrokerConnection Connection => connection;

    public IncomingMessage Message { get; } =
        new(arrival.ApplicationMessage.Topic, arrival.ApplicationMessage.Payload.ToArray(), received, arrival.ApplicationMessage.Retain);

    /// <summary>0 at QoS 0.</summary>
    public ushort PacketId => arrival.PacketIdentifier;

    /// <summary>Whether the broker says that it has sent this before.</summary>
    public bool IsRepeat => arrival.ApplicationMessage.Dup;

    public long ContentHash => StableHash.Of(Message.Payload, StableHash.Of(Message.Topic));

    /// <summary>Goes only to the connection that the message came on: on a later one, its packet id would mean another message.</summary>
    public async ValueTask AcknowledgeAsync()
    {
        try
        {
            if (connection.IsOpen)
            {
                await arrival.AcknowledgeAsync(CancellationToken.None);
            }
        }
        catch (Exception lost) when (lost is MqttCommunicationException or OperationCanceledException or ObjectDisposedException or InvalidOperationException)
        {
            // The broker sends the message again, and its receipt shows that it is stored.
        }
        finally
        {
            gate.Release(Message.Payload.Length);
        }
    }
}

/// <param name="IsRetained">The broker is replaying an old message to a new subscription.</param>
internal sealed record IncomingMessage(string Topic, byte[] Payload, DateTimeOffset Received, bool IsRetained = false);
