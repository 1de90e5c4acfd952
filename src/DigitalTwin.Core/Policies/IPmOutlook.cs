namespace DigitalTwin.Core.Policies;

/// <summary>What it is expected to cost to put off maintenance, and the chance of a failure meanwhile.</summary>
internal readonly record struct Postponement(double Cost, double FailureRisk);

/// <summary>
/// What a machine's next maintenance is worth, as of one decision. Nothing is worked out until it is asked for, so it must be asked before the twin
/// learns anything more.
/// </summary>
internal interface IPmOutlook
{
    /// <param name="time">The running time by which the maintenance that is due is put off, in the machine's time unit.</param>
    /// <param name="component">Null for all that is due.</param>
    Postponement Postponed(double time, string? component = null);

    /// <summary>The next PM of the machine, or of each of its components. One that never pays, or of which nothing is known, is left out.</summary>
    IReadOnlyList<PmNeed> Needs();

    /// <summary>The decision with the timing of its PM left to someone else: its action and reason are about all else that is to be done.</summary>
    /// <param name="lead">The running hours by which the PM threshold is to be reached earlier than the policy's own.</param>
    /// <param name="isDue">Which side of that threshold the machine is to count as being on.</param>
    Decision WithoutTiming(Decision decision, double lead, bool isDue);
}
