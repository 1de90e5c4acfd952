using DigitalTwin.Core.Twins;

namespace DigitalTwin.Core.Policies.Ageing;

/// <summary>
/// Calls for advice when maintenance falls due between lot ends, at the price of one comparison for each count.
/// A decision sets it. It only times the advice: nothing that is learned depends on it.
/// </summary>
internal sealed class DueAlarm
{
    /// <summary>The running time so far.</summary>
    public double Now { get; set; }

    public double? At { get; set; }

    public void SetIn(double? runningTime) => At = Now + runningTime;

    /// <summary>Rings once.</summary>
    public bool Rings(Moment moment)
    {
        Now = moment.RunningTime;
        var rings = moment.Ran > 0 && Now >= At;
        At = rings ? null : At;
        return rings;
    }
}
