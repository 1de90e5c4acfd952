using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Http.Access;
using DigitalTwin.Worker.Pipeline;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http.Features;

namespace DigitalTwin.Worker.Http;

/// <summary>Kestrel, with a plain error for a port that is taken.</summary>
internal sealed class BoardServer(IServer kestrel, HttpOptions options, ILogger<BoardServer> log) : IServer
{
    public const int MostConnections = 1000;

    /// <summary>Null if it could not listen.</summary>
    public string? Url { get; private set; }

    public IFeatureCollection Features => kestrel.Features;

    /// <summary>Serves the routes of <see cref="HttpServices"/> from the worker's own host.</summary>
    public static void Configure(IWebHostBuilder web, PlantConfiguration plant)
    {
        var certificate = ServerCertificate.Load(plant.Http);
        (certificate is null ? web : web.UseKestrelHttpsConfiguration())
            .UseKestrelCore()
            .UseUrls(plant.Http.Url)
            .ConfigureKestrel(server =>
            {
                server.AddServerHeader = false;
                server.Limits.MaxConcurrentConnections = MostConnections;

                // Each route bounds the body that it reads. Kestrel's own limit would cut the link before a sender had read the refusal.
                server.Limits.MaxRequestBodySize = null;
                server.ConfigureHttpsDefaults(https => (https.ServerCertificate, https.ServerCertificateChain) = certificate.GetValueOrDefault());
            })
            .ConfigureServices(services =>
            {
                var kestrel = services.Last(service => service.ServiceType == typeof(IServer)).ImplementationType!;
                services.AddRoutes(plant).AddSingleton<IServer>(provider => new BoardServer(
                    (IServer)ActivatorUtilities.CreateInstance(provider, kestrel), plant.Http, provider.GetRequiredService<ILogger<BoardServer>>()));
            })
            .Configure(HttpServices.UseRoutes);
    }

    public async Task StartAsync<TContext>(IHttpApplication<TContext> application, CancellationToken cancellationToken)
        where TContext : notnull
    {
        try
        {
            await kestrel.StartAsync(application, cancellationToken);
            Url = Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.First();
            log.BoardStarted(Url);
            AccessReview.Cautions(options).ToList().ForEach(log.Problem);
        }
        catch (Exception busy) when (busy is IOException or System.Net.Sockets.SocketException or InvalidOperationException)
        {
            var problem = $"The board cannot be served at {options.Url}: {busy.GetBaseException().Message.TrimEnd('.')}. Set Http:Url to a free port.";
            if (options.Url != HttpOptions.DefaultUrl)
            {
                throw new IOException(problem, busy);
            }

            // Advice matters more than the board, so a port that the user never chose does not stop the worker.
            log.Problem(problem);
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => kestrel.StopAsync(cancellationToken);

    public void Dispose() => kestrel.Dispose();
}
