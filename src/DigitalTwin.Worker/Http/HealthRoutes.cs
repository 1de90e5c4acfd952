using DigitalTwin.Core;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Http.Access;
using DigitalTwin.Worker.Pipeline;

namespace DigitalTwin.Worker.Http;

internal sealed class HealthRoutes(LiveConfiguration configuration, WorkerStatus status, WorkerMetrics metrics) : IRoutes
{
    public static Dictionary<string, string> Problems(WorkerHealth health) =>
        health.Problems.ToDictionary(problem => problem.Key.Spelling(), problem => problem.Value);

    public void Map(IEndpointRouteBuilder web)
    {
        web.MapRead("/healthz", Health).AllowAnonymous();
        web.MapRead("/metrics", async request => Results.Bytes(await metrics.ExportAsync(request.HttpContext.RequestAborted), WorkerMetrics.ContentType));
    }

    /// <summary>A container's probe has no login, so anyone gets the verdict. The details need the right to read.</summary>
    private IResult Health(HttpRequest request)
    {
        var isHealthy = status.Health.IsHealthy;
        object report = request.HttpContext.User.MayRead(configuration.Current.Http)
            ? new { Healthy = isHealthy, Problems = Problems(status.Health), Queues = status.Queues() }
            : new { Healthy = isHealthy };
        return Answers.Json(report, isHealthy ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable);
    }
}
