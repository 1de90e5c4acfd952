using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;

namespace DigitalTwin.Core.Twins.Bookings;

/// <summary>What passes between the twin of a machine with a crew or a line, and the scheduler. It is immutable, so that any thread may read it.</summary>
internal sealed record BookingState
{
    /// <summary>A machine that is this share of a life younger than it was booked as is so by more than noise, as when a reading is withdrawn.</summary>
    private const double ClearlyYounger = 0.05;

    /// <summary>The scheduler's last word.</summary>
    public IReadOnlyList<Booking> Bookings { get; init; } = [];

    /// <summary>As of the last advice.</summary>
    public IReadOnlyList<PmNeed> Needs { get; init; } = [];

    /// <summary>The components of the needs that the last advice asked for. Null stands for the whole machine.</summary>
    public IReadOnlyList<string?> Advised { get; init; } = [];

    /// <summary>The machine's running hours at the last advice.</summary>
    public double Hours { get; init; }

    /// <summary>Whether the last advice was corrective maintenance, which does not wait for a crew's hours.</summary>
    public bool HasFailed { get; init; }

    /// <summary>Takes in a policy's own decision, made at so many running hours.</summary>
    public BookingState After(Decision own, double hours) => own.Action == AdviceAction.CorrectiveMaintenance
        ? this with { Needs = [], Advised = [], Hours = hours, HasFailed = true }
        : this with { Needs = own.Outlook?.Needs() ?? [], Hours = hours, HasFailed = false };

    /// <summary>Takes in the scheduler's word. One that was on its way when a PM fell due gives that a date, and does not call it off.</summary>
    public BookingState After(Scheduled word)
    {
        Booking Kept(Booking booking) => booking is { IsFirm: false, Start: not null } && Advised.Contains(booking.Component)
            && Needs.FirstOrDefault(need => Answers(booking, need)) is { } advised ? booking with { IsFirm = true, DueIn = advised.DueIn } : booking;
        return this with { Bookings = [.. word.Bookings.Select(Kept)] };
    }

    public Booking? BookingOf(PmNeed need) => Bookings.FirstOrDefault(booking => Answers(booking, need)) is not { } booking ? null
        : need.DueIn > Math.Max(0, booking.DueIn) + ClearlyYounger * need.Cycle ? booking with { IsFirm = false }
        : booking;

    /// <summary>
    /// The one rule by which twin and scheduler tell whether a PM is advised. A twin never brings one forward by itself, since it cannot know whether
    /// the crew has room. It does ask for one that is due before the scheduler has heard of it.
    /// </summary>
    public static bool IsDue(PmNeed need, Booking? booking) => booking?.IsFirm == true || need.DueIn <= Math.Min(0, booking?.Lead ?? 0);

    private static bool Answers(Booking booking, PmNeed need) => booking.Component == need.Component && booking.Life == need.Life;
}
