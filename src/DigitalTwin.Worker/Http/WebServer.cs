using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline;

namespace DigitalTwin.Worker.Http;

/// <summary>The read-only HTTP side of the worker.</summary>
internal sealed class WebServer(LiveConfiguration configuration, Routes routes, ILogger<WebServer> log) : IHostedService, IAsyncDisposable
{
    private const int MostConnections = 1000;

    private WebApplication? _web;

    /// <summary>Null if it could not listen.</summary>
    public string? Url { get; private set; }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        var url = configuration.Current.Http.Url;
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseUrls(url).ConfigureKestrel(server =>
        {
            server.AddServerHeader = false;
            server.Limits.MaxConcurrentConnections = MostConnections;
            server.Limits.MaxRequestBodySize = 0;
        });
        builder.Services.AddRoutingCore();
        _web = builder.Build();
        routes.Map(_web);
        try
        {
            await _web.StartAsync(cancellationToken);
            Url = _web.Urls.First();
            log.BoardStarted(Url);
        }
        catch (Exception busy) when (busy is IOException or System.Net.Sockets.SocketException or InvalidOperationException)
        {
            var problem = $"The board cannot be served at {url}: {busy.GetBaseException().Message.TrimEnd('.')}. Set Http:Url to a free port.";
            if (url != HttpOptions.DefaultUrl)
            {
                throw new IOException(problem, busy);
            }

            // Advice matters more than the board, so a port that the user never chose does not stop the worker.
            log.Problem(problem);
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => _web?.StopAsync(cancellationToken) ?? Task.CompletedTask;

    public ValueTask DisposeAsync() => _web?.DisposeAsync() ?? ValueTask.CompletedTask;
}
