using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Fitting;
using DigitalTwin.Core.Estimation.Wear.Model;

namespace DigitalTwin.Core.Estimation.Wear.Forecasting;

/// <summary>
/// How the evidence of other machines of a type moves a fit's rate and scale, and narrows them. Machines are alike but not the same:
/// each has its own logarithms, drawn from the type's, whose spread is estimated (DerSimonian and Laird, "Meta-analysis in clinical trials").
/// </summary>
internal readonly record struct PeerPooling(double LogRate, double RateNarrowing, double LogScale, double ScaleNarrowing)
{
    // A machine with fewer increments borrows the fit of a peer that has this many times more. Empirical.
    private const int SelfSufficient = 60;
    private const int BetterInformed = 3;

    // The assumed deviations of the logarithms between machines. A few peers say little of them, so they count as this many more.
    private const double RateSpread = 0.15;
    private const double ScaleSpread = 0.3;
    private const double PriorPeers = 2;

    /// <summary>The type's variance is widened until the machine's squared standard score is at most this. Empirical.</summary>
    private const double UnlikeSquare = 3;

    public static PeerPooling None { get; } = new(0, 1, 0, 1);

    /// <summary>The fit to forecast from, which is the best-informed peer's while the machine's own is slight, and how to move it.</summary>
    public static (WearFit Fit, PeerPooling Shift) Pool(WearEvidence? own, WearFit? ownFit, IReadOnlyList<WearEvidence> peers)
    {
        if (WithOnset(ownFit, peers) is { } joined)
        {
            return (joined, None);
        }

        peers = [.. peers.Where(peer => peer.Fit.Onsets is null)];
        var bestInformed = peers.MaxBy(peer => peer.Fit.Increments)!;
        var borrows = own is null || ownFit is null || ownFit.Increments < Math.Min(SelfSufficient, bestInformed.Fit.Increments / BetterInformed);
        var basis = borrows ? bestInformed : own!;
        var rate = Combine(own?.MeanRate, [.. peers.Select(peer => peer.MeanRate)], usualSpread: RateSpread);
        var scale = Combine(own?.OwnScale, [.. peers.Select(peer => peer.OwnScale)], usualSpread: ScaleSpread);
        var shift = new PeerPooling(
            rate.Log - basis.MeanRate.Log, Math.Sqrt(rate.Variance / basis.MeanRate.Variance),
            scale.Log - basis.OwnScale.Log, Math.Sqrt(scale.Variance / basis.OwnScale.Variance));
        return (borrows ? bestInformed.Fit : ownFit!, shift);
    }

    /// <summary>Moved on to the speed of a life's conditions.</summary>
    public PeerPooling At(WorkingConditions? conditions) => conditions is null ? this : this with { LogRate = LogRate + Math.Log(conditions.Speed) };

    /// <summary>A faster machine runs through the same curve in less time.</summary>
    public WearParameters Apply(FittedModel model, double[] values)
    {
        values[(int)Parameter.Scale] += LogScale;
        var (frame, slowness) = (model.Frame, Math.Exp(-LogRate));
        return new WearParameters(model.Hypothesis, frame with { Span = frame.Span * slowness, Lead = frame.Lead * slowness }, values);
    }

    /// <summary>
    /// Where lives read flat at first, a machine's own flat readings say nothing of its rate. The type's onsets are then counted together, and the wear
    /// after them is the best-informed machine's. A machine that seems to wear steadily is so treated only if all its peers are.
    /// </summary>
    private static WearFit? WithOnset(WearFit? own, IReadOnlyList<WearEvidence> peers)
    {
        var fits = peers.Select(peer => peer.Fit).Prepend(own).OfType<WearFit>().Where(fit => fit.Onsets is not null).ToList();
        return fits.MaxBy(fit => fit.Increments) is { } best && (own is not { Onsets: null, ShowsWear: true } || fits.Count == peers.Count)
            ? best with { Onsets = best.Onsets!.Joined(fits.Where(fit => !ReferenceEquals(fit, best)).Select(fit => fit.Onsets!)) }
            : null;
    }

    private static LogEstimate Combine(LogEstimate? own, LogEstimate[] peers, double usualSpread)
    {
        var fixedEffect = PrecisionWeightedMean(peers, 0);
        var heterogeneity = peers.Sum(peer => Math.Pow(peer.Log - fixedEffect.Log, 2) / peer.Variance) - (peers.Length - 1);
        var leverage = 1 / fixedEffect.Variance - fixedEffect.Variance * peers.Sum(peer => 1 / (peer.Variance * peer.Variance));
        var seen = peers.Length > 1 ? Math.Max(0, heterogeneity / leverage) : 0;

        var between = ((peers.Length - 1) * seen + PriorPeers * usualSpread * usualSpread) / (peers.Length - 1 + PriorPeers);
        var type = PrecisionWeightedMean(peers, between);
        var expected = type with { Variance = type.Variance + between };
        if (own is not { } mine)
        {
            return expected;
        }

        // A machine plainly unlike its type is believed.
        var surprise = Math.Pow(mine.Log - expected.Log, 2) / UnlikeSquare - mine.Variance;
        return PrecisionWeightedMean([mine, expected with { Variance = Math.Max(expected.Variance, surprise) }], 0);
    }

    private static LogEstimate PrecisionWeightedMean(LogEstimate[] estimates, double extraVariance)
    {
        var precision = estimates.Sum(estimate => 1 / (estimate.Variance + extraVariance));
        return new LogEstimate(estimates.Sum(estimate => estimate.Log / (estimate.Variance + extraVariance)) / precision, 1 / precision);
    }
}
