using System.Text;
using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core.Events;
using DigitalTwin.Testing.Servers;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Tests.Gateways;

/// <summary>A decoder for one source, in a plant whose machines have the names used in the sample payloads.</summary>
internal sealed class Gateway
{
    /// <summary>The moment at which the sample payloads were made.</summary>
    public static readonly DateTimeOffset Now = new(2026, 12, 1, 6, 0, 0, TimeSpan.Zero);

    private static readonly string Lathe = TestWorker.ReferenceMachine("lathe").ToJsonString();

    private readonly MessageDecoder _decoder;

    /// <param name="source">JSON, in which single quotes stand for double ones.</param>
    public Gateway(string? source = null)
    {
        var machines = string.Join(',', new[] { "press-04", "press 04", "Press04", "lathe 7", "lathe" }.Select(id => $"\"{id}\": {Lathe}"));
        var plant = PlantLoader.Load(
            SettingsFile.Parse($$"""{"Machines": { {{machines}} }, "Sources": [{{source?.Replace('\'', '"')}}]}""", "test"), path: null);
        _decoder = plant.CreateDecoder(plant.CreateDirectory());
    }

    public static byte[] Sample(string name) => File.ReadAllBytes(Repository.Fixture($"payloads/{name}"));

    /// <summary>An event in short: its machine, its seconds from <see cref="Now"/>, its kind and its fields.</summary>
    public static string Describe(MachineEvent each) =>
        $"{each.Machine} {(each.Event.Stamp - Now)?.TotalSeconds.ToString("+0.###;-0.###", null) ?? "-"} {each.Event.Kind()} "
        + (each.Event is LinkChanged link ? $"{link.Online}" : Encoding.UTF8.GetString(NativeMessages.Write(each.Event with { Stamp = null }))
            .Replace("\"", ""));

    public Decoded Decode(string topic, object payload, DateTimeOffset? received = null, bool isRetained = false) =>
        _decoder.Decode(new IncomingMessage(topic, payload as byte[] ?? Encoding.UTF8.GetBytes((string)payload), received ?? Now, isRetained), isTraced: true);

    public List<string> Events(string topic, object payload)
    {
        var decoded = Decode(topic, payload);
        Assert.Null(decoded.Rejection);
        return decoded.Events.ConvertAll(Describe);
    }
}
