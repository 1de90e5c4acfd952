namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>
/// Keeps a machine's fit up to date on a schedule that depends only on the readings. A fit costs time in proportion to the history,
/// and is repeated when the history has grown by a fixed share, so the cost per reading is constant.
/// </summary>
internal sealed class WearLearner
{
    private const int ModelsKept = 3;
    private const int LongHistory = 250;
    private WearParameters? _likeliest;

    public WearFit? Fit { get; set; }

    public WearEvidence? Evidence { get; set; }

    /// <summary>Of the prior that the fit was made with, to notice an edited configuration.</summary>
    public ulong Fingerprint { get; set; }

    public int PointsSinceFit { get; set; }

    public int PointsSinceSearch { get; set; }

    public int PointsAtFit { get; set; }

    /// <summary>The hypotheses tried by a search that has paused, and goes on at the next point. No one reading then takes long.</summary>
    public List<WearHypothesis> Tried { get; set; } = [];

    public WearParameters? Likeliest() => _likeliest ??= Fit?.Models[0].Likeliest();

    public bool IsFor(WearPrior prior) => Fingerprint == FingerprintOf(prior);

    public void CountPoint() => (PointsSinceFit, PointsSinceSearch) = (PointsSinceFit + 1, PointsSinceSearch + 1);

    /// <summary>Whether the points since the last fit have reached this share of those it saw.</summary>
    public bool HasGrown(double share) => PointsSinceFit > 0 && PointsSinceFit >= share * PointsAtFit;

    /// <summary>A short history is cheap to fit and changes with every reading; a long one neither.</summary>
    public bool IsDue(bool isQuiet) => HasGrown(Tried.Count > 0 ? 0 : isQuiet ? 1 : PointsAtFit < 70 ? 0.05 : PointsAtFit < LongHistory ? 0.2 : 0.3);

    /// <summary>Other hypotheses are tried only now and then, or when the readings have surprised the model.</summary>
    public void Refit(WearSample sample, bool surprised)
    {
        var points = sample.Lives.Sum(life => life.Points.Length);
        var search = Fit is null || Tried.Count > 0 || PointsSinceSearch >= points * (surprised ? 0.1 : points < LongHistory ? 0.5 : 2);
        (Fit, _likeliest) = (WearFit.Of(sample, Fit, breadth: search ? 1 : 0, Kept(sample), Tried), null);
        Evidence = Fit is { Increments: > 0 } ? WearEvidence.Of(Fit, sample.Prior) : null;
        (Fingerprint, PointsAtFit, PointsSinceFit) = (FingerprintOf(sample.Prior), points, 0);
        PointsSinceSearch = search ? 0 : PointsSinceSearch;
    }

    /// <summary>A fit that leaves the learner as it is.</summary>
    public WearFit? Preview(WearSample sample) => WearFit.Of(sample, Fit, breadth: 0, Kept(sample));

    private static int Kept(WearSample sample) => sample.Increments < 100 ? ModelsKept : ModelsKept - 1;

    private static ulong FingerprintOf(WearPrior prior)
    {
        ulong hash = 1;
        foreach (var value in (ReadOnlySpan<double?>)[prior.FailureLevel, prior.NewLevel, prior.ShapeRate, prior.Scale, prior.Strength])
        {
            hash = (ulong.RotateLeft(hash, 29) ^ BitConverter.DoubleToUInt64Bits(value ?? double.MaxValue)) * 0x9E3779B97F4A7C15;
        }

        return hash;
    }
}
