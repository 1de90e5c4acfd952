namespace DigitalTwin.Core.Events;

/// <summary>Why a job is where it is. The names are part of the storage format.</summary>
internal enum BookingCause
{
    /// <summary>It is where the machine's own policy would have it.</summary>
    OnTime,

    /// <summary>It is early, as the crew is then away until <see cref="Booking.Otherwise"/>.</summary>
    BeforeBreak,

    /// <summary>It is early, as the crew has more work than hours after it.</summary>
    BeforeRush,

    /// <summary>It is late, as the crew is away.</summary>
    CrewAway,

    /// <summary>It is late or has no place, as the crew has work that is worth more.</summary>
    CrewFull,

    /// <summary>It has no place, as the crew has no shift that is long enough.</summary>
    NoShift,

    SharedStop,

    /// <summary>It is late or has no place, as it is not yet worth a stop of its line.</summary>
    DearStop,

    /// <summary>A person has accepted it for, or postponed it to, <see cref="Booking.Otherwise"/>.</summary>
    Agreed,

    Dismissed,
}

/// <summary>What the schedule says of the next PM of a machine or a component.</summary>
/// <param name="Life">That of the need which it answers.</param>
/// <param name="DueIn">That need's, when the booking was made or first became firm.</param>
/// <param name="Start">Null if the schedule has no job for it.</param>
/// <param name="IsFirm">Whether it is advised. If not, readings to come may still call it off.</param>
/// <param name="Lead">The running hours by which the PM threshold is reached earlier than the policy's own. It is negative for later.</param>
/// <param name="Otherwise">The time that the cause speaks of.</param>
internal sealed record Booking(
    string? Component, double Life, double DueIn, DateTimeOffset? Start, bool IsFirm, double Lead, BookingCause Cause, DateTimeOffset? Otherwise);

/// <summary>The scheduler's word on all of a machine's PMs, in place of its last. A twin learns nothing from it, so it is no part of its past.</summary>
internal sealed record Scheduled(IReadOnlyList<Booking> Bookings) : PlantEvent
{
    public override string Kind() => "scheduled";

    public bool Equals(Scheduled? other) => base.Equals(other) && Bookings.SequenceEqual(other.Bookings);

    public override int GetHashCode() => HashCode.Combine(base.GetHashCode(), Bookings.Count);
}
