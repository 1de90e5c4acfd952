using System.Net;
using System.Net.Sockets;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Packets;
using MQTTnet.Server;
using MQTTnet.Server.Internal.Adapter;

namespace DigitalTwin.Connectors.Mqtt;

/// <summary>A broker inside the worker, on loopback only. It keeps sessions in memory, so it suits trials and the demo.</summary>
internal sealed class EmbeddedBroker : IAsyncDisposable
{
    private const int MostQueued = 1_000_000;

    private readonly MqttServer _server;

    private EmbeddedBroker(MqttServer server) => _server = server;

    public static async Task<EmbeddedBroker> StartAsync(int port)
    {
        var options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointPort(port)
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
            .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            .WithPersistentSessions()
            .WithMaxPendingMessagesPerClient(MostQueued)
            .Build();
        var server = new MqttServerFactory().CreateMqttServer(options, [new Listener()]);
        try
        {
            await server.StartAsync();
            return new EmbeddedBroker(server);
        }
        catch (SocketException busy)
        {
            server.Dispose();
            throw new IOException(
                $"The embedded broker cannot listen on 127.0.0.1:{port}: {busy.Message}. "
                + "If a broker already runs there, set Mqtt:Host to 127.0.0.1 to use it; else change Mqtt:Port.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _server.StopAsync();
        _server.Dispose();
    }

    private sealed class Listener : IMqttServerAdapter
    {
        private readonly MqttTcpServerAdapter _tcp = new();

        public Func<IMqttChannelAdapter, Task> ClientHandler
        {
            get => _tcp.ClientHandler;
            set => _tcp.ClientHandler = client => value(new NamingAdapter(client));
        }

        public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger) => _tcp.StartAsync(options, logger);

        public Task StopAsync() => _tcp.StopAsync();

        public void Dispose() => _tcp.Dispose();
    }

    /// <summary>MQTTnet refuses a client that leaves its id to the broker, as mosquitto_pub and mosquitto_sub do.</summary>
    private sealed class NamingAdapter(IMqttChannelAdapter inner) : ForwardingAdapter(inner)
    {
        public override async Task<MqttPacket> ReceivePacketAsync(CancellationToken cancellationToken)
        {
            var packet = await base.ReceivePacketAsync(cancellationToken);
            if (packet is MqttConnectPacket { ClientId: null or "" } login)
            {
                login.ClientId = Guid.NewGuid().ToString("N");
            }

            return packet;
        }
    }
}
