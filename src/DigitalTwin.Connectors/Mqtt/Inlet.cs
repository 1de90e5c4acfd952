using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace DigitalTwin.Connectors.Mqtt;

/// <summary>
/// Takes one connection's incoming messages as MQTTnet reads them, and leaves all other packets to its client.
/// The client's own receive queue has no bound, and could not make the socket wait.
/// </summary>
internal sealed class Inlet(BrokerConnection connection, Action<Delivery> receive, TimeProvider time) : IMqttClientAdapterFactory
{
    private readonly ReceiveGate _gate = new();
    private IMqttChannelAdapter? _link;

    public BrokerConnection Connection => connection;

    public IMqttChannelAdapter CreateClientAdapter(MqttClientOptions options, MqttPacketInspector packetInspector, IMqttNetLogger logger)
    {
        var writer = new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax);
        _link = options.ChannelOptions is MqttClientTcpOptions
            ? new MqttChannelAdapter(new BufferedChannel(new MqttTcpChannel(options)), new MqttPacketFormatterAdapter(options.ProtocolVersion, writer), logger)
            {
                AllowPacketFragmentation = false,
            }
            : new MqttClientAdapterFactory().CreateClientAdapter(options, packetInspector, logger);
        return new Adapter(_link, this);
    }

    /// <summary>Goes only to the connection that the message came on: on a later one, its packet id would mean another message.</summary>
    public async ValueTask AcknowledgeAsync(Delivery delivery)
    {
        try
        {
            if (connection.IsOpen && delivery.Quality != MqttQualityOfServiceLevel.AtMostOnce)
            {
                MqttPacketWithIdentifier answer = delivery.Quality == MqttQualityOfServiceLevel.AtLeastOnce ? new MqttPubAckPacket() : new MqttPubRecPacket();
                answer.PacketIdentifier = delivery.PacketId;
                await _link!.SendPacketAsync(answer, CancellationToken.None);
            }
        }
        catch (Exception lost) when (BrokerConnection.IsLoss(lost))
        {
            // The broker sends the message again, and its receipt shows that it is stored.
        }
        finally
        {
            _gate.Release(delivery.Message.Payload.Length);
        }
    }

    /// <returns>What to wait for before reading on.</returns>
    private Task? Take(MqttPublishPacket packet)
    {
        var room = _gate.Take(packet.Payload.Length);
        receive(new Delivery(this, packet, time.GetUtcNow()));
        return room;
    }

    private sealed class Adapter(IMqttChannelAdapter inner, Inlet inlet) : ForwardingAdapter(inner)
    {
        private volatile bool _isPinging;
        private Task? _room;

        public override Task SendPacketAsync(MqttPacket packet, CancellationToken cancellationToken)
        {
            if (packet is MqttPingReqPacket)
            {
                _isPinging = true;
            }

            return base.SendPacketAsync(packet, cancellationToken);
        }

        public override async Task<MqttPacket> ReceivePacketAsync(CancellationToken cancellationToken)
        {
            while (true)
            {
                await (_room?.WaitAsync(cancellationToken) ?? Task.CompletedTask);
                var packet = await base.ReceivePacketAsync(cancellationToken);
                if (packet is not MqttPublishPacket message)
                {
                    return packet;
                }

                // The answer to a ping can be minutes behind a backlog, and a message shows just as well that the broker is there.
                _room = inlet.Take(message);
                if (_isPinging)
                {
                    _isPinging = false;
                    return MqttPingRespPacket.Instance;
                }
            }
        }
    }
}
