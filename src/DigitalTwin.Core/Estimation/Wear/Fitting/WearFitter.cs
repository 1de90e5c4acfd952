using System.Runtime.InteropServices;
using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Model;

namespace DigitalTwin.Core.Estimation.Wear.Fitting;

/// <summary>
/// Keeps a machine's fit up to date on a schedule that depends only on the readings. A fit costs time in proportion to the history,
/// and is repeated when the history has grown by a fixed share, so the cost per reading is constant.
/// </summary>
/// <remarks>The shares and counts are empirical: they trade accuracy against the time that the wear-speed benchmark shows.</remarks>
internal sealed class WearFitter
{
    /// <summary>In points. Below it a fit is cheap, and every reading can move it.</summary>
    private const int ShortHistory = 70;

    /// <summary>In points. From it on, the choice of model seldom changes.</summary>
    private const int LongHistory = 250;

    // The growth of the history between fits.
    private const double ShortGrowth = 0.05;
    private const double MediumGrowth = 0.2;
    private const double LongGrowth = 0.3;
    private const double QuietGrowth = 1;

    // The new points between searches for another model, as a share of the history.
    private const double SurprisedSearchGrowth = 0.1;
    private const double SearchGrowth = 0.5;
    private const double LongSearchGrowth = 2;

    // Every model kept is refitted, so fewer are kept from this many increments on.
    private const int ClearChoice = 100;
    private const int ModelsWhileUnclear = 3;
    private const int ModelsOnceClear = 2;

    private WearParameters? _likeliest;
    private (WearFit Fit, WearPrior Prior, WearEvidence Evidence)? _lastEvidence;

    public WearFit? Fit { get; set; }

    /// <summary>The effects of conditions that the fit was made under.</summary>
    public ConditionEffects? Effects { get; set; }

    /// <summary>Of the prior that the fit was made with, to notice an edited configuration.</summary>
    public long PriorHash { get; set; }

    public int PointsSinceFit { get; set; }

    public int PointsSinceSearch { get; set; }

    public int PointsAtFit { get; set; }

    /// <summary>The hypotheses tried by a search that has paused, and goes on at the next point. No one reading then takes long.</summary>
    public List<WearHypothesis> PausedSearch { get; set; } = [];

    public WearParameters? Likeliest() => _likeliest ??= Fit?.Models[0].Likeliest();

    /// <summary>Worked out when first asked for, since only machines with peers need it.</summary>
    public WearEvidence EvidenceOf(WearFit fit, WearPrior prior)
    {
        if (_lastEvidence is not { } last || !ReferenceEquals(last.Fit, fit) || last.Prior != prior)
        {
            _lastEvidence = last = (fit, prior, WearEvidence.Of(fit, prior));
        }

        return last.Evidence;
    }

    public bool IsFor(WearPrior prior) => PriorHash == HashOf(prior);

    public void CountPoint() => (PointsSinceFit, PointsSinceSearch) = (PointsSinceFit + 1, PointsSinceSearch + 1);

    /// <summary>Whether the points since the last fit have reached this share of those it saw.</summary>
    public bool HasGrown(double share) => PointsSinceFit > 0 && PointsSinceFit >= share * PointsAtFit;

    /// <param name="isQuiet">The life has hardly worn yet, so new points say little.</param>
    public bool IsDue(bool isQuiet) => HasGrown(PointsAtFit switch
    {
        _ when PausedSearch.Count > 0 => 0,
        _ when isQuiet => QuietGrowth,
        < ShortHistory => ShortGrowth,
        < LongHistory => MediumGrowth,
        _ => LongGrowth,
    });

    /// <summary>Other hypotheses are tried only now and then, or when the readings have surprised the model.</summary>
    public void Refit(LifeSet lives, bool surprised)
    {
        Effects = lives.Effects(Fit, Effects);
        var sample = lives.Sample(Effects);
        var points = sample.Lives.Sum(life => life.Points.Length);
        var growthBetweenSearches = surprised ? SurprisedSearchGrowth : points < LongHistory ? SearchGrowth : LongSearchGrowth;
        var search = Fit is null || PausedSearch.Count > 0 || PointsSinceSearch >= points * growthBetweenSearches;
        (Fit, _likeliest) = (WearFit.Of(sample, Fit, breadth: search ? 1 : 0, ModelsKept(sample), PausedSearch), null);
        (PriorHash, PointsAtFit, PointsSinceFit) = (HashOf(lives.Prior), points, 0);
        PointsSinceSearch = search ? 0 : PointsSinceSearch;
    }

    /// <summary>A fit that leaves the fitter as it is.</summary>
    public WearFit? Preview(LifeSet lives) => lives.Sample(Effects) is var sample ? WearFit.Of(sample, Fit, breadth: 0, ModelsKept(sample)) : null;

    private static int ModelsKept(WearSample sample) => sample.Increments < ClearChoice ? ModelsWhileUnclear : ModelsOnceClear;

    private static long HashOf(WearPrior prior)
    {
        const double Absent = double.MaxValue;
        ReadOnlySpan<double> values =
            [prior.FailureLevel ?? Absent, prior.NewLevel ?? Absent, prior.ShapeRate ?? Absent, prior.Scale ?? Absent, prior.Strength];
        return StableHash.Of(MemoryMarshal.AsBytes(values));
    }
}
