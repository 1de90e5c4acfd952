using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Orders;

public class OrderKillTests
{
    private const string Token = "a-token-of-a-test-and-of-no-plant";

    private static readonly string[] Ids = ["a", "b", "c"];

    [Fact]
    public async Task Kills_at_random_moments_lose_no_accepted_POST_and_no_webhook_and_open_no_order_twice()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var receiver = new WebhookReceiver();
        await using var worker = new TestWorker(broker.Port).WithTools(Ids).Set("Webhooks", new[] { receiver.Entry }).Set("Http:Tokens:cmms", Token);
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        using var http = new HttpClient { BaseAddress = new Uri(worker.Url), DefaultRequestHeaders = { Authorization = new("Bearer", Token) } };
        await Task.WhenAll(receiver.StartAsync(), worker.StartAsync());

        var killing = KillAsync(worker, plant);
        var lives = await Task.WhenAll(Ids.Select(id => LiveAsync(http, id, killing)));
        await killing;
        await worker.IdleAsync();

        foreach (var (id, count) in Ids.Zip(lives))
        {
            await plant.EstimateAsync(id, readings: 3 * count);
            var orders = receiver.Taken.Where(hook => (string?)hook.Order["machine"] == id).DistinctBy(hook => hook.Body)
                .GroupBy(hook => hook.OrderId).ToList();
            Assert.Equal(count, orders.Count);
            Assert.All(orders, order => Assert.Equal(["open", "accepted", "done"], order.Select(hook => (string?)hook.Order["status"])));
            await Wait.UntilAsync(() => plant.Received($"twin/{id}/work-order").DistinctBy(order => order.ToJsonString()).Count() == 3 * count, () => "orders");
        }

        Assert.Empty(plant.Received("twin/rejected"));
        Assert.Equal(3 * lives.Sum(), receiver.Taken.DistinctBy(hook => hook.Headers["webhook-id"]).Count());

        // The library refuses a signature that is over five minutes old, as the first of a long run are.
        Assert.Equal(9, await WebhookReceiver.VerifyAsync(receiver.Taken.TakeLast(9)));
    }

    private static async Task KillAsync(TestWorker worker, PlantClient plant)
    {
        var random = new Random(1);
        for (var kill = 0; kill < Faults.KillTests.Kills; kill++)
        {
            // Each kill falls among messages, and not while the worker is still warming up.
            var before = plant.Received("twin/a/work-order").Count;
            await Wait.UntilAsync(() => plant.Received("twin/a/work-order").Count > before, () => $"an order, with the log:\n{worker.Process.Output}");
            await Task.Delay(random.Next(100));
            await worker.Process.KillAsync();
            await worker.StartAsync();
        }
    }

    /// <summary>Sends each message until it is accepted, and never again after that.</summary>
    /// <returns>How many lives it sent.</returns>
    private static async Task<int> LiveAsync(HttpClient http, string id, Task killing)
    {
        var lives = 0;
        for (; !killing.IsCompleted; lives++)
        {
            foreach (var (kind, payload) in Tools.Life(lives))
            {
                await Wait.UntilAsync(() => TryAsync(http, $"/api/machines/{id}/{kind}", payload), () => $"the worker to take {payload}");
            }
        }

        return lives;
    }

    private static async Task<bool> TryAsync(HttpClient http, string path, object payload)
    {
        try
        {
            using var response = await http.PostAsJsonAsync(path, payload);
            var answer = await response.Content.ReadFromJsonAsync<JsonNode>();
            Assert.True(response.StatusCode is HttpStatusCode.Accepted or HttpStatusCode.ServiceUnavailable, $"{payload}: {answer}");
            return response.IsSuccessStatusCode;
        }
        catch (Exception cut) when (cut is HttpRequestException or IOException or System.Net.Sockets.SocketException)
        {
            return false;
        }
    }
}
