using DigitalTwin.Connectors.Influx;
using DigitalTwin.Core;
using DigitalTwin.Core.Scheduling;

namespace DigitalTwin.Worker.Pipeline.Scheduling;

/// <summary>The schedule as InfluxDB points. The last point of a machine or component is its present job, so only changes are written.</summary>
internal static class SchedulePoints
{
    /// <param name="schedule">Null if the plant no longer has one.</param>
    public static IEnumerable<string> Of(PlantSchedule? schedule, PlantSchedule? before)
    {
        var (jobs, earlier) = (schedule?.Jobs ?? [], before?.Jobs ?? []);
        var time = InfluxPoint.Nanoseconds((schedule ?? before)!.Time);
        var gone = earlier.ExceptBy(jobs.Select(job => (job.Machine, job.Component)), job => (job.Machine, job.Component));
        var overload = (schedule?.Overload ?? []).ToLookup(job => job.Crew);
        return
        [
            .. jobs.Except(earlier).Select(job => Job(job, isScheduled: true).At(time)),
            .. gone.Select(job => Job(job, isScheduled: false).At(time)),
            .. (schedule?.Crews ?? []).Select(crew => new InfluxPoint("crew")
                .Tag("crew", crew.Name)
                .Field("hours", crew.Hours)
                .Field("booked_hours", crew.BookedHours)
                .Field("hour_worth", crew.HourWorth)
                .Field("late_jobs", overload[crew.Name].Count())
                .Field("late_cost", overload[crew.Name].Sum(job => job.Cost))
                .At(time)),
        ];
    }

    private static InfluxPoint Job(ScheduledJob job, bool isScheduled) => new InfluxPoint("job")
        .Tag("machine", job.Machine)
        .Tag("part", job.Component ?? "machine")
        .Field("scheduled", isScheduled ? 1 : 0)
        .Field("work", job.Work.Spelling())
        .Field("crew", job.Crew ?? "")
        .Field("line", job.Line ?? "")
        .Field("start_at", new DateTimeOffset(job.Start).ToUnixTimeMilliseconds())
        .Field("end_at", new DateTimeOffset(job.End).ToUnixTimeMilliseconds())
        .Field("firm", job.Firm ? 1 : 0)
        .Field("cause", job.Cause.Spelling());
}
