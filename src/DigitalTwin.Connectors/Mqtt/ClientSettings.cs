using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace DigitalTwin.Connectors.Mqtt;

/// <summary>Turns the configuration into MQTTnet's options.</summary>
internal static class ClientSettings
{
    /// <summary>A whole group commit must fit in flight, or the disk's latency sets the pace.</summary>
    private const ushort InFlight = 2000;

    /// <summary>MQTTnet's socket buffers of 8 kB are smaller than one loopback segment, and a backlog then stalls on TCP's window probes.</summary>
    public static MqttClientOptionsBuilder WithRoomySocket(this MqttClientOptionsBuilder builder)
    {
        ((MqttClientTcpOptions)builder.Build().ChannelOptions).BufferSize = 256 << 10;
        return builder;
    }

    /// <param name="will">Given for the worker's own lasting session. Without it the session is a visitor's, which disturbs no worker.</param>
    public static MqttClientOptions Build(MqttOptions options, BrokerTrust trust, OutgoingMessage? will)
    {
        var builder = new MqttClientOptionsBuilder()
            .WithProtocolVersion(options.IsVersion5 ? MqttProtocolVersion.V500 : MqttProtocolVersion.V311)
            .WithClientId(will is null ? $"{options.ClientId}-{Guid.NewGuid().ToString("N")[..8]}" : options.ClientId)
            .WithCleanSession(will is null)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(15))
            .WithTimeout(TimeSpan.FromSeconds(30));
        if (options.WebSocketPath is { } path)
        {
            var address = new UriBuilder(options.Tls ? "wss" : "ws", options.HostOrLoopback, options.PortOrDefault, path);
            builder.WithWebSocketServer(socket => socket.WithUri(address.ToString())).WithoutPacketFragmentation();
        }
        else
        {
            builder.WithTcpServer(options.HostOrLoopback, options.PortOrDefault).WithRoomySocket();
        }

        if (options.Tls)
        {
            builder.WithTlsOptions(trust.Configure);
        }

        if (options.Username is { } user)
        {
            builder.WithCredentials(user, Secret.Read(options.Password, options.PasswordFile));
        }

        if (will is not null)
        {
            builder.WithWillTopic(will.Topic).WithWillPayload(will.Payload);
            builder.WithWillRetain().WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        }

        if (will is not null && options.IsVersion5)
        {
            builder.WithSessionExpiryInterval((uint)Math.Min(options.SessionExpiry.TotalSeconds, uint.MaxValue)).WithReceiveMaximum(InFlight);
        }

        return builder.Build();
    }
}
