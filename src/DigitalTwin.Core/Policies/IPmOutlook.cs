namespace DigitalTwin.Core.Policies;

/// <summary>What it is expected to cost to put off maintenance, and the chance of a failure meanwhile.</summary>
internal readonly record struct Postponement(double Cost, double FailureRisk);

/// <summary>What a machine's next maintenance is worth, as of one decision.</summary>
internal interface IPmOutlook
{
    /// <param name="time">The running time by which the maintenance that is due is put off, in the machine's time unit.</param>
    Postponement Postponed(double time);
}
