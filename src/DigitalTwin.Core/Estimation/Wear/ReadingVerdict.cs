namespace DigitalTwin.Core.Estimation.Wear;

internal enum ReadingStatus
{
    Accepted,

    /// <summary>Far from what was expected, up or down. It counts only if the next readings bear it out.</summary>
    Held,

    /// <summary>No machine could show this value. It is ignored.</summary>
    Implausible,

    /// <summary>The value has not moved although the machine must have worn. It is ignored.</summary>
    Stuck,
}

/// <summary>What the estimator made of one reading.</summary>
/// <param name="RenewalInferred">The wear dropped and stayed down, so a new life has been started.</param>
/// <param name="PaceChanged">Wear has lastingly sped up or slowed down, so older evidence has been set aside.</param>
internal readonly record struct ReadingVerdict(ReadingStatus Status, bool RenewalInferred = false, bool PaceChanged = false);
