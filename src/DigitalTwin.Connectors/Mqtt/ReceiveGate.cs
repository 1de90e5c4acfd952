using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;
using MQTTnet.Packets;

namespace DigitalTwin.Connectors.Mqtt;

/// <summary>
/// Stops reading from the socket while too much is waiting to be stored, so that the backlog stays with the broker.
/// MQTTnet's own receive queue has no bound, and Mosquitto 2.0.11 does not honour Receive Maximum.
/// </summary>
internal sealed class ReceiveGate : IMqttClientAdapterFactory
{
    /// <summary>Each message counts for at least 4 kB, so at most 8,192 wait.</summary>
    private const long Capacity = 32 << 20;
    private const long LeastWeight = 4 << 10;

    private readonly Lock _turn = new();
    private long _waiting;
    private TaskCompletionSource? _room;

    public IMqttChannelAdapter CreateClientAdapter(MqttClientOptions options, MqttPacketInspector packetInspector, IMqttNetLogger logger)
    {
        var formatter = new MqttPacketFormatterAdapter(options.ProtocolVersion, new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax));
        var adapter = options.ChannelOptions is MqttClientTcpOptions
            ? new MqttChannelAdapter(new BufferedChannel(new MqttTcpChannel(options)), formatter, logger) { AllowPacketFragmentation = false }
            : new MqttClientAdapterFactory().CreateClientAdapter(options, packetInspector, logger);
        return new Adapter(adapter, this);
    }

    public void Release(long payloadBytes)
    {
        lock (_turn)
        {
            _waiting -= Math.Max(payloadBytes, LeastWeight);
            if (_waiting <= Capacity * 3 / 4)
            {
                _room?.SetResult();
                _room = null;
            }
        }
    }

    /// <returns>What to wait for before reading on, if the gate is now full.</returns>
    private Task? Take(long payloadBytes)
    {
        lock (_turn)
        {
            _waiting += Math.Max(payloadBytes, LeastWeight);
            return _waiting < Capacity ? null : (_room ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
        }
    }

    private sealed class Adapter(IMqttChannelAdapter inner, ReceiveGate gate) : ForwardingAdapter(inner)
    {
        private Task? _room;

        public override async Task<MqttPacket> ReceivePacketAsync(CancellationToken cancellationToken)
        {
            if (_room is not null)
            {
                await _room.WaitAsync(cancellationToken);
            }

            var packet = await base.ReceivePacketAsync(cancellationToken);
            _room = packet is MqttPublishPacket message ? gate.Take(message.Payload.Length) : null;
            return packet;
        }
    }
}
