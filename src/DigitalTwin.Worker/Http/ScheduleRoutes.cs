using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline.Scheduling;

namespace DigitalTwin.Worker.Http;

/// <summary>The plant's schedule, for programs and for the board's week.</summary>
internal sealed class ScheduleRoutes(LiveConfiguration configuration, SchedulePublisher schedules, Surroundings surroundings) : IRoutes
{
    private const int MostWeeks = 1_000_000;

    public void Map(IEndpointRouteBuilder web)
    {
        web.MapRead("/api/schedule", _ => schedules.Latest is { } schedule ? Answers.Json(schedule) : Answers.Error(StatusCodes.Status404NotFound, WhyNone()));
        web.MapRead("/api/board/week", request => surroundings.Around(request, Week(request.Query.Count("page", 1, MostWeeks))));
    }

    /// <summary>The board cuts the days by the plant's midnights, so it is given a day more on either side.</summary>
    /// <param name="page">The week, from 1.</param>
    private object Week(int page)
    {
        if (schedules.Latest is not { } schedule)
        {
            return new { WhyNone = WhyNone() };
        }

        bool IsNear(DateTime start) => (start - schedule.Time).TotalDays - 7 * (page - 1) is > -2 and < 7 + 1;
        var (jobs, stops) = (schedule.Jobs.Where(job => IsNear(job.Start)), schedule.Stops.Where(stop => IsNear(stop.Start)));
        return new { Schedule = schedule with { Jobs = [.. jobs], Stops = [.. stops] }, Lines = configuration.Current.Site.Shared.Lines.Values };
    }

    private string WhyNone() => configuration.Current.Site.Shared.IsEmpty
        ? "The plant has no Crews or Lines, so it has no schedule: each machine's advice stands on its own."
        : "There is no schedule yet. Where Plant:Clock is events, the first is made once the plant has sent a message.";
}
