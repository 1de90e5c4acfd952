using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Scheduling.Placing;
using DigitalTwin.Core.Scheduling.Valuing;

namespace DigitalTwin.Core.Scheduling;

/// <summary>One need on its way through one run of the scheduler.</summary>
internal sealed class Candidate
{
    /// <summary>A silent machine may be standing, so its wear is taken to go on unseen for no more than this many intervals.</summary>
    private const double MostUnseen = 2;

    /// <summary>A PM by age waits for no reading. It is firm from a day or a tenth of its cycle before, and has a chance every hour.</summary>
    private const double NoticeHours = 24;
    private const double NoticeShare = 0.1;
    private const double AgeInterval = 1;

    /// <param name="before">The machine's jobs in the last schedule.</param>
    public Candidate(ScheduledMachine machine, PmNeed need, Roster roster, DateTimeOffset now, IEnumerable<ScheduledJob> before)
    {
        (Machine, Need, Roster, Now) = (machine, need, roster, now);
        Id = $"{machine.Machine.Id}-{(uint)StableHash.Of(FormattableString.Invariant($"{need.Component} {need.Life:R}")):x8}";
        Before = before.FirstOrDefault(job => job.Id == Id);
        BeforeStart = Before is null ? null : new DateTimeOffset(Before.Start).ToUnixTimeSeconds();
        Length = (long)Math.Round(need.Duration * Period.Hour);
        Order = machine.Orders.LastOrDefault(order => string.Equals(order.Component, need.Component, StringComparison.OrdinalIgnoreCase));
        var (reported, unseen) = (Math.Max(0, machine.Hours - machine.State.Hours), RunningHours(machine.Heard, now));
        DueIn = need.DueIn - reported - Math.Min(unseen, MostUnseen * need.Wear?.Interval ?? unseen);
        Due = DateAfter(DueIn);
        Interval = need.Wear?.Interval ?? AgeInterval;
        LookIn = need.Wear is null ? DueIn - Math.Floor(DueIn / Interval) * Interval : Interval - (reported + unseen) % Interval;
        Settled = need.Wear is null ? now.AddHours(Math.Min(NoticeHours, NoticeShare * need.Cycle)).ToUnixTimeSeconds() : DateAfter(LookIn);
    }

    public ScheduledMachine Machine { get; }

    public PmNeed Need { get; }

    public Roster Roster { get; }

    public DateTimeOffset Now { get; }

    public string Id { get; }

    public Line? Line => Machine.Machine.Options.AssignedLine;

    public WorkOrder? Order { get; }

    /// <summary>Whether a person has dismissed its order, or another system has cancelled it.</summary>
    public bool IsTurnedDown => Order?.IsPending() == false;

    /// <summary>Whether its twin's last advice asked for it.</summary>
    public bool IsAdvised => Machine.State.Advised.Contains(Need.Component);

    /// <summary>Of the job, in seconds.</summary>
    public long Length { get; }

    /// <summary>The running hours from now until it is due by its own policy.</summary>
    public double DueIn { get; }

    /// <summary>The time of that.</summary>
    public long Due { get; }

    /// <summary>The running hours between two times at which it is worth deciding again.</summary>
    public double Interval { get; }

    /// <summary>The running hours until the next of those.</summary>
    public double LookIn { get; }

    /// <summary>Nothing more will be learned of it before this time, so a job that starts earlier is a decision, and a later one only a forecast.</summary>
    public long Settled { get; }

    /// <summary>Its job in the last schedule.</summary>
    public ScheduledJob? Before { get; }

    public long? BeforeStart { get; }

    /// <summary>Null unless it is free to be placed.</summary>
    public Prospect? Prospect { get; set; }

    public Slot? Slot { get; set; }

    /// <summary>The chance that it was placed at.</summary>
    public int? Chance { get; set; }

    /// <summary>The chances at which it was wanted, and the crew had no room.</summary>
    public List<int> Refusals { get; } = [];

    public double RunningHours(DateTimeOffset from, DateTimeOffset to) => Machine.Dates.Between(from, to) * Machine.Machine.Options.TimeUnit.Hours();

    /// <summary>When the machine will have run for so many more hours.</summary>
    public long DateAfter(double hours, DateTimeOffset? from = null) =>
        hours <= 0 ? (from ?? Now).ToUnixTimeSeconds()
        : hours > WorkCalendar.Furthest.TotalHours ? long.MaxValue
        : Machine.Dates.After(from ?? Now, hours / Machine.Machine.Options.TimeUnit.Hours())?.ToUnixTimeSeconds() ?? long.MaxValue;
}
