using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Scheduling;
using DigitalTwin.Simulation;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Tests.Scheduling;

/// <summary>Seeded plants of every policy, with odd shifts, closed days and a change of the clocks, whose planners answer orders at random.</summary>
public class SchedulePropertyTests
{
    private const int Rounds = 24;

    private static readonly string[] Days = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

    /// <summary>Each begins some days before its clocks change. Lord Howe's change by half an hour, and Santiago's at midnight.</summary>
    private static readonly (string Zone, string Start)[] Places =
    [
        ("Europe/Berlin", "2026-03-24"), ("America/New_York", "2026-10-27"), ("Australia/Lord_Howe", "2026-09-29"), ("America/Santiago", "2026-03-31"),
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, int.Parse(Environment.GetEnvironmentVariable("DIGITALTWIN_SEEDS") ?? "6", provider: null))];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_schedule_breaks_a_crew_or_contradicts_an_advice_or_an_order(int seed)
    {
        var (random, place) = (new Random(seed), Places[seed % Places.Length]);
        var (zone, first) = (TimeZoneInfo.FindSystemTimeZoneById(place.Zone), DateOnly.Parse(place.Start, provider: null));
        Crew[] crews = [Crew.Draw("fitters", random, first), Crew.Draw("electricians", random, first)];
        var plant = new DeskPlant(null, [$"Plant:TimeZone={place.Zone}", .. crews.SelectMany(crew => crew.Settings), .. MachineSettings(seed, random, crews)]);
        var simulated = plant.Configuration.Machines.ToDictionary(machine => machine.Id, machine => SimulatedMachines.Create(machine.Options, random.Next()));
        var (now, firm) = (new DateTimeOffset(first, TimeOnly.MinValue, TimeSpan.Zero), 0);
        for (var round = 0; round < Rounds; round++)
        {
            now = now.AddSeconds(random.Next(600, 16 * 3600));
            foreach (var (id, machine) in simulated.Where(_ => round == 0 || random.Next(4) > 0))
            {
                // Half of the time, a machine runs on although a PM is advised.
                var advice = plant.Advice.GetValueOrDefault(id)?.Recommendation();
                advice?["action"] = (string?)advice["action"] == "preventive-maintenance" && random.Next(2) == 0 ? "continue" : (string?)advice["action"];
                machine.Step(advice).ToList().ForEach(happened => plant.Send(id, happened, now));
            }

            plant.Plan(now);
            var accepted = Answer(plant, random, now);
            plant.Plan(now);

            var schedule = plant.Schedule!;
            Array.ForEach(crews, crew => CheckCrew(crew, zone, schedule.Jobs.Where(job => job.Crew == crew.Name).ToList()));
            plant.Advice.Keys.ToList().ForEach(id => CheckVoice(plant, id, now));
            Assert.All(accepted, job => Assert.Contains(schedule.Jobs, kept => (kept.Id, kept.Start) == (job.Id, job.Start)));
            firm += schedule.Jobs.Count(job => job.Firm);
        }

        Assert.True(firm >= Rounds / 2, $"Only {firm} firm jobs were seen.");
    }

    /// <summary>Two of the examples, which take turns so that each policy comes up, and five machines that are quick to advise.</summary>
    private static List<string> MachineSettings(int seed, Random random, Crew[] crews)
    {
        var examples = Enumerable.Range(2 * seed, 2).Select(index => PolicyCatalog.All[index % PolicyCatalog.All.Count].Name)
            .SelectMany(policy => SettingsFile.Read(Repository.File($"examples/{policy}.json"))).Select(pair => $"{pair.Key}={pair.Value}");
        var saws = Enumerable.Range(0, 5).SelectMany(index => new[]
        {
            "Policy=wear-threshold", "Wear:FailureLevel=1", "Wear:Scale=0.025", $"Wear:ShapeRate={0.2 + random.NextDouble() / 3}", "PriorStrength=200",
            $"Inspection:Interval={random.Next(4, 17)}", "Maintenance:Preventive:Cost=200", "Maintenance:Corrective:Cost=2000",
            $"Maintenance:Preventive:Duration={random.Next(0, 13) / 2.0}", random.Next(3) == 0 ? $"Calendar={crews[1].Name}" : "Calendar=",
        }.Select(key => $"Machines:saw-{index}:{key}"));
        List<string> settings = [.. examples, .. saws, $"Lines:packing:StopCost={random.Next(0, 4) * 150}"];
        foreach (var id in settings.Where(key => key.StartsWith("Machines:", StringComparison.Ordinal)).Select(key => key.Split(':')[1]).Distinct().ToList())
        {
            var isOnLine = random.Next(2) == 0;
            settings.Add($"Machines:{id}:Line={(isOnLine ? "packing" : "")}");
            settings.Add($"Machines:{id}:Maintenance:Crew={(isOnLine && random.Next(4) == 0 ? "" : crews[random.Next(3) / 2].Name)}");
        }

        return settings;
    }

    /// <returns>The jobs that were accepted as they stood.</returns>
    private static List<ScheduledJob> Answer(DeskPlant plant, Random random, DateTimeOffset now)
    {
        var accepted = new List<ScheduledJob>();
        foreach (var job in plant.Schedule!.Jobs.Where(job => job.Order is not null && job.Start > now))
        {
            var answer = random.Next(8) switch
            {
                0 or 1 => new OrderChange { Status = OrderStatus.Accepted },
                2 => new OrderChange { Status = OrderStatus.Postponed, Until = now.AddSeconds(random.Next(3600, 4 * 86400)) },
                3 => new OrderChange { Status = OrderStatus.Dismissed, Note = "Not now" },
                _ => null,
            };
            var isTaken = answer is not null && plant.Send(job.Machine, answer with { Order = job.Order }, now) is null;
            accepted.AddRange(isTaken && answer!.Status == OrderStatus.Accepted ? [job] : []);
        }

        return accepted;
    }

    private static void CheckCrew(Crew crew, TimeZoneInfo zone, List<ScheduledJob> jobs) => Assert.All(jobs, job =>
    {
        var minutes = Enumerable.Range(0, (int)Math.Ceiling((job.End - job.Start).TotalMinutes)).Select(minute => job.Start.AddMinutes(minute));
        Assert.All(minutes.Append(job.End > job.Start ? job.End.AddSeconds(-1) : job.Start), time => Assert.True(crew.IsOnDuty(time, zone), $"{job}"));
        Assert.InRange(jobs.Count(other => other.Start <= job.Start && other.End > job.Start), 0, crew.Size);
    });

    private static void CheckVoice(DeskPlant plant, string id, DateTimeOffset now)
    {
        var (schedule, advice, orders) = (plant.Schedule!, plant.Advice[id], plant.Orders(id));
        var (jobs, message) = (schedule.Jobs.Where(job => job.Machine == id).ToList(), advice.Recommendation());
        Assert.Equal(advice.Decision.Action == AdviceAction.CorrectiveMaintenance, schedule.CallOuts.Contains(id));
        if (schedule.CallOuts.Contains(id))
        {
            Assert.Empty(jobs);
            return;
        }

        var isDue = advice.Decision.Action is AdviceAction.PreventiveMaintenance or AdviceAction.ReplaceComponent;
        Assert.Equal(isDue, advice.Decision.Jobs.Count > 0);
        Assert.All(jobs, job =>
        {
            var order = orders.SingleOrDefault(each => each.Component == job.Component);
            Assert.Equal(job.Firm, advice.Decision.Jobs.Any(due => (due.Work, due.Component) == (job.Work, job.Component)));
            Assert.Equal(job.Firm ? (job.Order, job.Start) : default, (order?.Id, order?.DueAt ?? default));
            Assert.True(job.Firm || job.Start >= now, $"{job}");
        });
        Assert.All(orders, order => Assert.True(
            jobs.Exists(job => job.Order == order.Id) || schedule.Overload.Any(job => job.Machine == id && job.Start is null) || order.DueAt > schedule.Until,
            $"{order}"));
        if (jobs.Count > 0 && jobs.Any(job => job.Firm) == isDue)
        {
            Assert.Equal(jobs.OrderByDescending(job => job.Firm).First().Start, advice.MaintenanceDueAt?.UtcDateTime);
        }
        else if (!isDue)
        {
            Assert.False(advice.MaintenanceDueAt < advice.Time.AddDays(13), advice.Decision.Reason);
        }

        // While a sensor is at fault, the wear that is shown is only expected.
        if ((double?)message["pmThreshold"] is { } threshold && !advice.Decision.Warnings.Any(warning => Warning.IsOfSensor(warning.Code)))
        {
            Assert.Equal(isDue, (double)message["wear"]! >= threshold);
        }
    }

    /// <summary>One shift on some days, of which each minute is judged by the wall clock alone.</summary>
    private sealed record Crew(string Name, int Size, int[] Weekdays, int Opens, int Minutes, DateOnly Closed)
    {
        public IEnumerable<string> Settings =>
        [
            $"Crews:{Name}:Size={Size}", $"Crews:{Name}:Calendar={Name}", $"Calendars:{Name}:Closed:0={Closed:yyyy-MM-dd}..{Closed.AddDays(1):yyyy-MM-dd}",
            .. Weekdays.Select((day, index) => $"Calendars:{Name}:Hours:{index}={Days[day]} {Clock(Opens)}-{Clock(Opens + Minutes)}"),
        ];

        /// <summary>Its shift is long enough for every example's job. Half are Saturday nights among others, which is when clocks change.</summary>
        public static Crew Draw(string name, Random random, DateOnly first) => new(
            name,
            random.Next(1, 3),
            [.. Enumerable.Range(0, 7).Where(day => day == 6 || random.Next(2) == 0)],
            random.Next(2) == 0 ? random.Next(42, 46) * 30 : random.Next(10, 28) * 30,
            random.Next(14, 20) * 30,
            first.AddDays(random.Next(1, 12)));

        public bool IsOnDuty(DateTime time, TimeZoneInfo zone)
        {
            var local = TimeZoneInfo.ConvertTimeFromUtc(time, zone);
            var sinceOpening = local.AddMinutes(-Opens);
            return Weekdays.Contains((int)sinceOpening.DayOfWeek) && sinceOpening.TimeOfDay.TotalMinutes < Minutes
                && DateOnly.FromDateTime(local).DayNumber - Closed.DayNumber is not (0 or 1);
        }

        private static string Clock(int minutes) => $"{minutes / 60 % 24:00}:{minutes % 60:00}";
    }
}
