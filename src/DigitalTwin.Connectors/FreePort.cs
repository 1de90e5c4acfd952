using System.Net;
using System.Net.Sockets;

namespace DigitalTwin.Connectors;

internal static class FreePort
{
    /// <summary>The preferred loopback port if nothing listens on it, else any that is free.</summary>
    public static int Find(int preferred = 0)
    {
        using var listener = new TcpListener(IPAddress.Loopback, preferred);
        try
        {
            listener.Start();
            return ((IPEndPoint)listener.LocalEndpoint).Port;
        }
        catch (SocketException) when (preferred != 0)
        {
            return Find();
        }
    }
}
