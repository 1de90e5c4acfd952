using DigitalTwin.Testing.Servers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace DigitalTwin.IntegrationTests.Faults;

/// <summary>Stands before a real InfluxDB, to give the answers that it cannot be made to give and to take the writes of versions 2 and 3.</summary>
internal sealed class FaultyInflux : IAsyncDisposable
{
    private readonly WebApplication _web;

    private FaultyInflux(Influx real)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls(Url);
        _web = builder.Build();
        _web.Run(async context =>
        {
            using var reader = new StreamReader(context.Request.Body);
            var lines = await reader.ReadToEndAsync();
            LastRequest = $"{context.Request.Path}{context.Request.QueryString} {context.Request.Headers.Authorization}";
            context.Response.StatusCode = StatusCodes.Status204NoContent;
            await Fault(context, lines);
            await (context.Response.StatusCode == StatusCodes.Status204NoContent ? real.WriteAsync(lines) : Task.CompletedTask);
        });
    }

    public string Url { get; } = $"http://127.0.0.1:{Ports.Next()}";

    /// <summary>May set another status, in which case nothing is stored.</summary>
    public Func<HttpContext, string, Task> Fault { get; set; } = (_, _) => Task.CompletedTask;

    public string? LastRequest { get; private set; }

    public static async Task<FaultyInflux> BeforeAsync(Influx real)
    {
        var faulty = new FaultyInflux(real);
        await faulty._web.StartAsync();
        return faulty;
    }

    public void Answer(Func<string, int> status, params (string Name, string Value)[] headers) => Fault = (context, lines) =>
    {
        context.Response.StatusCode = status(lines);
        Array.ForEach(headers, header => context.Response.Headers[header.Name] = header.Value);
        return Task.CompletedTask;
    };

    public ValueTask DisposeAsync() => _web.DisposeAsync();
}
