using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace DigitalTwin.Testing.Servers;

/// <summary>A TCP proxy on loopback whose connections can be cut in mid-stream.</summary>
internal sealed class CuttableLink : IDisposable
{
    private readonly TcpListener _listener;
    private readonly ConcurrentBag<Socket> _sockets = [];

    public CuttableLink(int target)
    {
        _listener = new TcpListener(IPAddress.Loopback, Port);
        _listener.Start();
        _ = AcceptAsync(target);
    }

    public int Port { get; } = Ports.Next();

    /// <summary>Resets every connection, losing whatever is on its way.</summary>
    public void Cut()
    {
        while (_sockets.TryTake(out var socket))
        {
            socket.Close(timeout: 0);
        }
    }

    public void Dispose()
    {
        _listener.Dispose();
        Cut();
    }

    private async Task AcceptAsync(int target)
    {
        while (true)
        {
            _ = ForwardAsync(await _listener.AcceptSocketAsync(), target);
        }
    }

    private async Task ForwardAsync(Socket near, int target)
    {
        using var far = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await using var toClient = new NetworkStream(near, ownsSocket: true);
        near.NoDelay = true;
        await far.ConnectAsync(IPAddress.Loopback, target);
        await using var toServer = new NetworkStream(far);
        _sockets.Add(near);
        _sockets.Add(far);
        await Task.WhenAny(toClient.CopyToAsync(toServer), toServer.CopyToAsync(toClient));
    }
}
