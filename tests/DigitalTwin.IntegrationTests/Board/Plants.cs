using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using DigitalTwin.Testing.Servers;
using DigitalTwin.Worker.Commands.Demo;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.IntegrationTests.Board;

/// <summary>Ways to give a worker something to show, and to read what it shows.</summary>
internal static class Plants
{
    /// <summary>Ids that mean something in HTML, an address, a regular expression or InfluxQL.</summary>
    public static readonly string[] AwkwardIds =
        ["<img src=x onerror=\"document.title='run'\"><b>press", "it's 100% a?b=c&d %2F é 機械", "(a|b).*$ OR 1=1 --", ".."];

    private const int StepsWithoutPause = 13;

    private static readonly HttpClient Http = new();

    /// <summary>Adds each policy's example under the policy's name.</summary>
    public static TestWorker WithExamples(this TestWorker worker)
    {
        foreach (var file in Directory.GetFiles(Repository.File("examples"), "*.json"))
        {
            var example = JsonNode.Parse(File.ReadAllText(file), documentOptions: new() { CommentHandling = JsonCommentHandling.Skip })!;
            worker.Set($"Machines:{Path.GetFileNameWithoutExtension(file)}", example["Machines"]!.AsObject().First().Value);
        }

        return worker;
    }

    /// <summary>Runs the examples through the demo's first steps, obeying the worker.</summary>
    public static async Task SimulateExamplesAsync(this TestWorker worker)
    {
        var plant = PlantLoader.Load(worker.ConfigFile);
        var machines = plant.Machines.Where(machine => File.Exists(Repository.File($"examples/{machine.Id}.json"))).ToList();
        var answered = new ConcurrentDictionary<string, int>();
        using var stop = new CancellationTokenSource();
        var running = new SimulatedPlant(plant.Mqtt, machines, seed: 1, TimeSpan.FromMilliseconds(500), TimeProvider.System)
            .RunAsync(advice => answered.AddOrUpdate((string)advice["machine"]!, 1, (_, count) => count + 1), Assert.Fail, stop.Token);
        await Wait.UntilAsync(
            () => running.IsCompleted || answered.Values.Count(count => count >= StepsWithoutPause) == machines.Count,
            () => worker.Process.Output);
        await stop.CancelAsync();
        Assert.True(await Record.ExceptionAsync(() => running) is OperationCanceledException or Connectors.DeliveryException, $"{running.Exception}");
        await worker.IdleAsync();
    }

    /// <summary>Wears a new reference lathe evenly to this level. It is due for a PM at 4, and has failed at 6.</summary>
    public static async Task WearAsync(this PlantClient plant, string machine, double level, DateTimeOffset? time = null)
    {
        await plant.SendAsync($"plant/{machine}/maintenance", new { kind = "replacement", operatingHours = 0, time });
        await plant.SendAsync(
            Enumerable.Range(1, 4).Select(
                step => ($"plant/{machine}/wear", (object)new { value = level * step / 4, operatingHours = level * step / 4, time })));
        await plant.EstimateAsync(machine, readings: 4);
    }

    public static async Task<JsonNode> GetAsync(this TestWorker worker, string path) => JsonNode.Parse(await Http.GetStringAsync(worker.Url + path))!;

    public static async Task<HttpResponseMessage> SendAsync(this TestWorker worker, HttpMethod method, string path)
    {
        using var request = new HttpRequestMessage(method, worker.Url + path);
        return await Http.SendAsync(request);
    }
}
