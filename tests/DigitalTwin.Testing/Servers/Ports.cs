using System.Net;
using System.Net.Sockets;
using DigitalTwin.Connectors;

namespace DigitalTwin.Testing.Servers;

internal static class Ports
{
    private static int _last = 10_000 + Environment.ProcessId % 40 * 500;

    /// <summary>A free port below the range of outgoing connections, so that it is still free when a server restarts on it.</summary>
    public static int Next()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref _last);
            if (FreePort.Find(port) == port)
            {
                return port;
            }
        }
    }

    public static async Task<bool> IsOpenAsync(int port)
    {
        using var client = new TcpClient();
        try
        {
            await client.ConnectAsync(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
