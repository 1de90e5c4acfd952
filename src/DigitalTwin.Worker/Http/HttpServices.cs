using DigitalTwin.Worker.Board;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Http.Access;
using DigitalTwin.Worker.Http.Orders;
using Microsoft.AspNetCore.HttpOverrides;

namespace DigitalTwin.Worker.Http;

/// <summary>The routes, and the way of a request to them.</summary>
internal static class HttpServices
{
    /// <summary>It logs each request's address, and a calendar feed's may hold a token.</summary>
    private const string RequestLog = "Microsoft.AspNetCore.Hosting.Diagnostics";

    public static IServiceCollection AddRoutes(this IServiceCollection services, PlantConfiguration plant) => services
        .AddRoutingCore()
        .AddAccess(plant)
        .PostConfigure<LoggerFilterOptions>(SilenceRequestLog)
        .AddSingleton<RequestGuard>().AddSingleton<Surroundings>().AddSingleton<WorkerMetrics>()
        .AddSingleton<PlantList>().AddSingleton<MachinePages>().AddSingleton<JobPages>().AddSingleton<CalendarFeed>()
        .AddSingleton<IRoutes, HealthRoutes>()
        .AddSingleton<IRoutes, SessionRoutes>()
        .AddSingleton<IRoutes, MachineRoutes>()
        .AddSingleton<IRoutes, MessageRoutes>()
        .AddSingleton<IRoutes, OrderRoutes>()
        .AddSingleton<IRoutes, ScheduleRoutes>()
        .AddSingleton<IRoutes, BoardRoutes>();

    /// <summary>Only a proxy on this computer is believed about who is asking, and whether over https.</summary>
    public static void UseRoutes(IApplicationBuilder application) => application
        .UseForwardedHeaders(new() { ForwardedHeaders = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto })
        .UseRouting()
        .Use(application.ApplicationServices.GetRequiredService<RequestGuard>().InvokeAsync)
        .UseAccess()
        .UseEndpoints(web => web.ServiceProvider.GetServices<IRoutes>().ToList().ForEach(routes => routes.Map(web)));

    /// <summary>A rule for one provider overrides all general ones, so each provider that has rules gets this one too.</summary>
    private static void SilenceRequestLog(LoggerFilterOptions filters)
    {
        foreach (var provider in filters.Rules.Select(rule => rule.ProviderName).Append(null).Distinct().ToList())
        {
            filters.Rules.Add(new(provider, RequestLog, LogLevel.None, null));
        }
    }
}
