using DigitalTwin.Core;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline;

namespace DigitalTwin.Worker.Http;

/// <summary>The read-only HTTP side of the worker.</summary>
internal sealed class WebServer(LiveConfiguration configuration, WorkerStatus status, ILogger<WebServer> log) : IHostedService, IAsyncDisposable
{
    private WebApplication? _web;

    /// <summary>Null if it could not listen.</summary>
    public string? Url { get; private set; }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        var url = configuration.Current.Http.Url;
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseUrls(url);
        builder.Services.AddRoutingCore();
        _web = builder.Build();
        _web.MapGet("/healthz", Health);
        try
        {
            await _web.StartAsync(cancellationToken);
            Url = _web.Urls.First();
            log.BoardStarted(Url);
        }
        catch (Exception busy) when (busy is IOException or System.Net.Sockets.SocketException or InvalidOperationException)
        {
            // Advice matters more than the board, so a port that the user never chose does not stop the worker.
            var problem = $"The board cannot be served at {url}: {busy.GetBaseException().Message.TrimEnd('.')}. Set Http:Url to a free port.";
            log.Problem(url == HttpOptions.DefaultUrl ? problem : throw new IOException(problem));
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => _web?.StopAsync(cancellationToken) ?? Task.CompletedTask;

    public ValueTask DisposeAsync() => _web?.DisposeAsync() ?? ValueTask.CompletedTask;

    private IResult Health()
    {
        var isHealthy = status.Health.IsHealthy;
        var report = new
        {
            Healthy = isHealthy,
            Problems = status.Health.Problems.ToDictionary(problem => problem.Key.Spelling(), problem => problem.Value),
            Queues = status.Queues(),
        };
        return Results.Json(report, Json.Output, statusCode: isHealthy ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable);
    }
}
