using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using DigitalTwin.Testing.Servers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace DigitalTwin.IntegrationTests.Orders;

/// <summary>One webhook as it came.</summary>
internal sealed record Hook(string Body, Dictionary<string, string> Headers, int Status)
{
    public JsonNode Order => JsonNode.Parse(Body)!["data"]!;

    public string OrderId => (string)Order["id"]!;

    public int Revision => (int)Order["revision"]!;
}

/// <summary>A CMMS, as far as the worker can tell.</summary>
internal sealed class WebhookReceiver : IAsyncDisposable
{
    public const string Secret = "whsec_dGhlIGtleSBvZiBhIHRlc3QsIGFuZCBvZiBubyBwbGFudA==";

    private readonly ConcurrentQueue<Hook> _tries = new();
    private readonly WebApplication _web;

    public WebhookReceiver()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls(Url);
        _web = builder.Build();
        _web.Run(async context =>
        {
            using var reader = new StreamReader(context.Request.Body);
            var hook = new Hook(await reader.ReadToEndAsync(), context.Request.Headers.ToDictionary(each => each.Key, each => $"{each.Value}"), 0);
            await Answer(hook, context);
            _tries.Enqueue(hook with { Status = context.Response.StatusCode });
        });
    }

    public string Url { get; } = $"http://127.0.0.1:{Ports.Next()}";

    /// <summary>Its entry in the configuration, with a token in the path as hosted services have.</summary>
    public object Entry => new { Url = $"{Url}/hooks/path-token", Secret };

    public Func<Hook, HttpContext, Task> Answer { get; set; } = (_, _) => Task.CompletedTask;

    public List<Hook> Tries => [.. _tries];

    public List<Hook> Taken => Tries.FindAll(hook => hook.Status == StatusCodes.Status200OK);

    public Task StartAsync() => _web.StartAsync();

    public void AnswerWith(Func<Hook, int> status, params (string Name, string Value)[] headers) => Answer = (hook, context) =>
    {
        context.Response.StatusCode = status(hook);
        Array.ForEach(headers, header => context.Response.Headers[header.Name] = header.Value);
        return Task.CompletedTask;
    };

    public Task WaitForAsync(int taken) =>
        Wait.UntilAsync(() => Taken.DistinctBy(hook => hook.Body).Count() >= taken, () => $"{taken} webhooks, after {Taken.Count} of {Tries.Count} tries");

    /// <summary>How many of the webhooks the Standard Webhooks project's own library accepts.</summary>
    public static async Task<int> VerifyAsync(IEnumerable<Hook> hooks)
    {
        using var folder = new TemporaryFolder();
        var file = folder.Write("hooks.json", JsonSerializer.Serialize(hooks.Select(hook => new { body = hook.Body, headers = hook.Headers })));
        return (int)JsonNode.Parse(await ChildProcess.RunAsync("node", Path.Combine(Needs.NodeScripts(), "verify-webhooks.js"), Secret, file))!;
    }

    public ValueTask DisposeAsync() => _web.DisposeAsync();
}
