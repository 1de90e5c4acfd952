using System.Text;
using DotNet.Testcontainers.Builders;

namespace DigitalTwin.Testing.Servers;

/// <param name="listenerSettings">
/// Lines for the listener, in place of anonymous access. They may name local files, so the broker is then a local process.
/// </param>
internal sealed class Mosquitto(string? listenerSettings = null) : Server(isLocal: listenerSettings is not null)
{
    private const string Settings = "max_queued_messages 2000000\npersistence true\nset_tcp_nodelay true\n";
    private const string ContainerSettings = $"{Settings}persistence_location /mosquitto/data/\nlistener 1883\nallow_anonymous true\n";

    public static async Task<Mosquitto> RunAsync(string? listenerSettings = null)
    {
        var broker = new Mosquitto(listenerSettings);
        await broker.StartAsync();
        return broker;
    }

    protected override ContainerBuilder Container() => Container("eclipse-mosquitto:2.0.22", 1883)
        .WithResourceMapping(Encoding.UTF8.GetBytes(ContainerSettings), FilePath.Of("/mosquitto/config/mosquitto.conf"));

    protected override ChildProcess LocalProcess() => new("mosquitto", ["-c", Folder.Write("mosquitto.conf", $"""
        user {Environment.UserName}
        {Settings}persistence_location {Folder.Path}/
        listener {Port} 127.0.0.1
        {listenerSettings ?? "allow_anonymous true"}

        """)]);

    protected override async Task<bool> IsReadyAsync()
    {
        if (!InContainer)
        {
            return await Ports.IsOpenAsync(Port);
        }

        // Docker's proxy accepts connections before the broker does.
        try
        {
            (await PlantClient.ConnectAsync(Port)).Dispose();
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
