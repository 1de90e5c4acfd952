using DigitalTwin.Core;
using DigitalTwin.Worker.Board;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Http.Access;
using DigitalTwin.Worker.Pipeline;
using NodaTime.TimeZones;

namespace DigitalTwin.Worker.Http;

/// <summary>What every view of the board shows. Dates and ages go by the plant's clock, since a wall screen's is often wrong.</summary>
internal sealed class Surroundings(LiveConfiguration configuration, WorkerHealth health, JobPages jobs, PlantClock clock)
{
    /// <summary>The answer for one view, from the parts that are its own.</summary>
    public IResult Around(HttpRequest request, params ReadOnlySpan<object?> parts)
    {
        var (plant, caller) = (configuration.Current, request.HttpContext.User);
        var common = new
        {
            Now = clock.Now.UtcDateTime,
            clock.FollowsEvents,
            TimeZone = BrowsersName(plant.Site.TimeZone),
            plant.Site.Currency,
            Problems = HealthRoutes.Problems(health),
            plant.Mqtt.InputPrefix,
            JobsToday = jobs.DueToday,
            HasSchedule = !plant.Site.Shared.IsEmpty,
            Access = new
            {
                User = caller.Name(),
                MayWrite = caller.MayWrite(),
                SignedIn = caller.CameBy(Schemes.Session),
                HasUsers = plant.Http.Users.Count > 0,
                plant.Http.LoginToRead,
            },
        };
        return Answers.Json(Json.Merge([common, .. parts]));
    }

    /// <summary>Browsers know only IANA's names. The framework can translate Windows' ones only with ICU, which the program runs without.</summary>
    private static string BrowsersName(TimeZoneInfo zone) =>
        zone.HasIanaId ? zone.Id : TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.GetValueOrDefault(zone.Id, "UTC");
}
