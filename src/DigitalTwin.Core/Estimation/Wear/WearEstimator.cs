namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>Learns a machine's wear from its readings, by the moments of their increments.</summary>
internal sealed class WearEstimator
{
    public int Readings { get; set; }

    public int Increments { get; set; }

    public double Time { get; set; }

    public double Gain { get; set; }

    public double Squares { get; set; }

    public double? LastTime { get; set; }

    public double? Born { get; set; }

    public double Progress { get; set; }

    public ReadingVerdict Observe(WearPrior prior, double runningTime, double reading)
    {
        var progress = prior.ProgressAt(reading);
        if (runningTime - LastTime is > 0 and var step)
        {
            var gain = progress - Progress;
            (Increments, Time, Gain, Squares) = (Increments + 1, Time + step, Gain + gain, Squares + gain * gain / step);
        }

        Born ??= runningTime;
        (LastTime, Progress, Readings) = (runningTime, progress, Readings + 1);
        return new ReadingVerdict(ReadingStatus.Accepted);
    }

    public void Renew(WearPrior prior, double runningTime) => (Born, LastTime, Progress) = (runningTime, runningTime, prior.ProgressAt(prior.Origin));

    public WearEvidence? Share() => Increments == 0 ? null : new WearEvidence(Increments, Time, Gain);

    public WearBelief Estimate(WearPrior prior, IReadOnlyList<WearEvidence> peers)
    {
        var count = Increments + peers.Sum(peer => peer.Increments);
        var rate = (Gain + peers.Sum(peer => peer.Wear)) / (Time + peers.Sum(peer => peer.Time));
        var scale = (Squares - Gain * Gain / Time) / (Increments - 1) / rate;
        double Blend(double seen, double? given) =>
            seen > 0 && double.IsFinite(seen) ? (count * seen + prior.Strength * (given ?? seen)) / (count + prior.Strength) : given ?? 0;
        return new WearBelief(prior, Progress, LastTime - Born ?? 0, Blend(rate, prior.MeanRate), Blend(scale, prior.Scale), count);
    }
}
