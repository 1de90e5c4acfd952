using System.Net;
using System.Net.Sockets;
using MQTTnet.Server;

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
        var server = new MqttServerFactory().CreateMqttServer(options);
        try
        {
            await server.StartAsync();
            return new EmbeddedBroker(server);
        }
        catch (SocketException busy)
        {
            server.Dispose();
            throw new IOException(
                $"The embedded broker cannot listen on 127.0.0.1:{port}: {busy.Message}. If a broker already runs there, set Mqtt:Host to 127.0.0.1 to use it; else change Mqtt:Port.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _server.StopAsync();
        _server.Dispose();
    }
}
