using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Http.Access;
using DigitalTwin.Worker.Pipeline;

namespace DigitalTwin.Worker.Http;

/// <summary>What every view of the board shows.</summary>
internal sealed class Surroundings(LiveConfiguration configuration, WorkerHealth health, TimeProvider time)
{
    /// <summary>Ages go by the worker's clock, since a wall screen's is often wrong.</summary>
    public object Of(HttpRequest request)
    {
        var (plant, caller) = (configuration.Current, request.HttpContext.User);
        return new
        {
            Now = time.GetUtcNow().UtcDateTime,
            Problems = HealthRoutes.Problems(health),
            plant.Mqtt.InputPrefix,
            Access = new
            {
                User = caller.Name(),
                MayWrite = caller.MayWrite(),
                SignedIn = caller.CameBy(Schemes.Session),
                HasUsers = plant.Http.Users.Count > 0,
            },
        };
    }
}
