using System.Text.Json.Serialization;
using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Failures;
using DigitalTwin.Core.Estimation.Wear.Fitting;
using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Model;
using DigitalTwin.Core.Estimation.Wear.Recording;
using DigitalTwin.Core.Estimation.Wear.Screening;
using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>
/// Learns one machine's wear from its readings, in bounded time and memory. Its state is its public properties, and is a function
/// of the calls to <see cref="Observe"/>, <see cref="Locate"/> and <see cref="Renew"/> alone.
/// </summary>
internal sealed class WearEstimator
{
    /// <summary>A jump is refitted at once, unless the history has grown by less than this share since the last fit.</summary>
    private const double GrowthBetweenSurprises = 0.05;

    /// <summary>In increments: one more than a rate and a scale need.</summary>
    private const int FewestToShare = 3;

    // A report is of the renewal already known within these shares of a life's wear and, if that was reported, its length. Empirical.
    private const double HardlyWorn = 0.2;
    private const double SameRenewal = 0.01;

    private WearParameters? _configured;
    private BeliefMaker? _beliefs;

    /// <summary>The readings accepted so far.</summary>
    public long Readings { get; set; }

    /// <summary>The latest running time.</summary>
    public double Now { get; set; }

    public WearRecord History { get; set; } = new();

    public ReadingScreen Screen { get; set; } = new();

    public WearFitter Fitter { get; set; } = new();

    public LifeEndings Endings { get; set; } = new();

    public ProductSequence Products { get; set; } = new();

    /// <summary>The present life began with a drop in wear that no report has confirmed yet.</summary>
    public bool IsRenewalInferred { get; set; }

    [JsonPropertyName("PaceNews")]
    public PaceChangeNotice? PaceChangeNotice { get; set; }

    /// <param name="runningTime">The machine's cumulative running time. It may repeat.</param>
    public ReadingVerdict Observe(WearPrior prior, double runningTime, double value)
    {
        if (!double.IsFinite(value) || !double.IsFinite(runningTime))
        {
            return new ReadingVerdict(ReadingStatus.Implausible);
        }

        if (!Fitter.IsFor(prior))
        {
            Fitter.Refit(Sample(prior), surprised: false);
        }

        var hasRun = runningTime > Now;
        RunTo(runningTime);
        var (reading, expected, progress) = (new TimedReading(Now, value), Expect(prior), prior.ProgressAt(value));
        var elapsed = History.Born is null ? 0 : Now - History.LastTime;
        if (ReadingScreen.IsImplausible(prior, progress, elapsed, expected))
        {
            return new ReadingVerdict(ReadingStatus.Implausible);
        }

        if (Screen.Stuck.Observe(reading, hasRun, expected))
        {
            History.ForgetAfter(Screen.Stuck.Since);
            Screen.PendingOutliers = null;
            return new ReadingVerdict(ReadingStatus.Stuck);
        }

        if (Screen.PendingOutliers is { } held && held.IsConfirmedBy(prior, reading, elapsed, expected))
        {
            held.Readings.Add(reading);
            return held.Readings.Count < held.Needed ? new ReadingVerdict(ReadingStatus.Held) : Accepted(AcceptOutliers(prior, held, expected));
        }

        if (History.Present.Points.Count > 1 && Screen.UndoesLastRise(progress, elapsed, Now - History.Born!.Value, expected))
        {
            History.Retract();
            Screen.RetractLastRise();
            expected = Expect(prior);
        }

        Screen.PendingOutliers = History.Born is null ? null : PendingOutliers.Of(reading, progress, elapsed, expected);
        if (Screen.PendingOutliers is not null)
        {
            return new ReadingVerdict(ReadingStatus.Held);
        }

        var isQuiet = Record(prior, reading, expected, isJump: false);

        // A run of equal values may yet turn out to be a stuck sensor, so nothing is learned from it until it ends.
        if (Fitter.IsDue(isQuiet) && Screen.Stuck.Repeats == 0)
        {
            Learn(prior, surprised: false, isDue: true);
        }

        return Accepted(isRenewal: false);
    }

    /// <summary>A reading after a running time that nobody knows. The life is met anew at its level, and no rate is learned from the step.</summary>
    public ReadingVerdict Locate(WearPrior prior, double runningTime, double value)
    {
        if (!Fitter.IsFor(prior))
        {
            Fitter.Refit(Sample(prior), surprised: false);
        }

        if (ReadingScreen.IsImplausible(prior, prior.ProgressAt(value), elapsed: 0, Expect(prior)))
        {
            return new ReadingVerdict(ReadingStatus.Implausible);
        }

        RunTo(runningTime);
        if (History.Present is { Start: LifeStart.UnknownAge, Points.Count: 1 })
        {
            History.Present.Points.Clear();
        }

        History.BeginLife(Now, LifeStart.UnknownAge, prior, HasOnsets);
        Screen.BeginLife(Now);
        Screen.PendingOutliers = null;
        Record(prior, new TimedReading(Now, value), Expect(prior), isJump: true);
        return new ReadingVerdict(ReadingStatus.Accepted);
    }

    /// <summary>A reported maintenance. One that was just inferred, or just reported, is not counted twice.</summary>
    public void Renew(WearPrior prior, double runningTime, bool hadFailed = false)
    {
        // No later reading can bear out a held one now. If it showed the failure that was then repaired, the repair does.
        if (hadFailed && Screen.PendingOutliers is { IsFall: false } held && prior.ProgressAt(held.Readings[0].Value) >= prior.Limit)
        {
            AcceptOutliers(prior, held, Expect(prior), hadFailed: true);
        }

        var isKnown = IsKnownRenewal(runningTime - History.Born, Expect(prior));
        RunTo(runningTime);
        if ((!isKnown ? Ending(prior, Now, hadFailed) : hadFailed ? Endings.Unreported : Endings.Unreported?.AsSound()) is { } ending)
        {
            Endings.Add(prior, ending);
        }

        (IsRenewalInferred, Screen.PendingOutliers, Endings.Unreported) = (false, null, null);
        if (!isKnown)
        {
            BeginLife(prior, Now, LifeStart.Renewed);
            Learn(prior, surprised: false, isDue: false);
        }
    }

    /// <summary>
    /// Keeps the lives, the fit and the measured noise, and forgets the clock, so that the next reading may be of a machine
    /// at any age and running time.
    /// </summary>
    public void LeaveMachine(WearPrior prior)
    {
        BeginLife(prior, Now, LifeStart.UnknownAge);
        (History.Born, History.LastTime, History.Present.Spacing) = (null, 0, 0);
        (Now, IsRenewalInferred, PaceChangeNotice) = (0, false, null);
        Screen = new ReadingScreen { Sensor = Screen.Sensor };
        Fitter.Refit(Sample(prior), surprised: true);
    }

    /// <summary>Makes a condition known, and returns its term; null if there is no room for another.</summary>
    public int? Register(WearPrior prior, Condition condition, double runningTime)
    {
        var found = History.Register(condition, runningTime, isInUse: term => Products.Lots.Exists(lot => lot.Term == term));
        if (found is (_, IsNew: true) && History.Conditions.CanVary)
        {
            Fitter.Refit(Sample(prior), surprised: false);
        }

        return found?.Term;
    }

    /// <summary>Makes a planned mix of products known, in place of any earlier one, and returns their terms.</summary>
    public int?[] Plan(WearPrior prior, ConditionTerm[] products)
    {
        var (terms, before) = (History.Conditions.Terms, History.Conditions.Terms.ToList());
        var found = Array.ConvertAll(products, product => History.Register(new Condition(product.Name, Text: product.Text), Now, _ => true)?.Term);
        for (var term = 0; term < terms.Count; term++)
        {
            terms[term] = Array.IndexOf(found, term) is >= 0 and var index ? products[index] : terms[term] with { Share = 0 };
        }

        if (!terms.SequenceEqual(before) && History.Conditions.CanVary)
        {
            Fitter.Refit(Sample(prior), surprised: false);
        }

        return found;
    }

    /// <summary>Sets a working condition or the product from a running time on, and returns its term.</summary>
    public int? Set(WearPrior prior, Condition condition, double since)
    {
        var term = Register(prior, condition, since);
        History.Set(condition, term, since);
        return term;
    }

    /// <summary>The mean speed of wear between two running times of the present life, against the mean of the history.</summary>
    public double SpeedBetween(double from, double to) =>
        to > from && History.Born is { } born && Fitter.Effects?.EffectiveAges(History.PresentStints()) is { } ageAt
            ? (ageAt(to - born) - ageAt(from - born)) / (to - from)
            : 1;

    /// <summary>Null until the machine has seen enough wear to teach another.</summary>
    public WearEvidence? Share(WearPrior prior) => Fitter.Fit is { Increments: >= FewestToShare, ShowsWear: true } fit ? Fitter.EvidenceOf(fit, prior) : null;

    /// <param name="next">The order that the plant has announced.</param>
    public WearBelief Estimate(WearPrior prior, IReadOnlyList<WearEvidence> peers, NextRun? next = null) =>
        (_beliefs ??= new BeliefMaker(this)).Make(prior, peers, next);

    /// <summary>The likeliest process and the noise of a reading: a quick idea of what readings to expect.</summary>
    public (WearParameters? Process, double Noise) PointEstimate(WearPrior prior)
    {
        // Until the first reading there is no fit, and the configured process stands.
        var process = Fitter.Likeliest() ?? (prior.MeanRate is null ? null : _configured ??= Fitter.Preview(Sample(prior))?.Models[0].Likeliest());
        return (process, ExpectedReading.NoiseOf(Screen.Sensor, process));
    }

    /// <summary>All that a fit is made from.</summary>
    public LifeSet Sample(WearPrior prior) => new(
        History.Traces(prior),
        prior,
        History.IsThinned ? Screen.Sensor.Evidence() : null,
        History.Conditions.CanVary ? History.Conditions.Terms : [],
        IsLastPresent: true);

    private bool HasOnsets => Fitter.Fit?.Onsets is not null;

    private void RunTo(double runningTime) => Now = History.Born is null ? runningTime : Math.Max(Now, runningTime);

    private ExpectedReading Expect(WearPrior prior)
    {
        var (process, points) = (Fitter.Likeliest(), History.Present.Points);
        var level = points is [.., var last] ? prior.ProgressAt(last.Value) : process?.Start ?? 0;
        var distance = prior.Limit ?? Math.Max(level, process?.Frame.Range ?? 0);
        return new ExpectedReading(level, distance, process, Fitter.Fit?.Increments ?? 0, Screen.Sensor, IsNew: points.Count == 0)
        {
            Speed = Fitter.Effects?.SpeedIn(new Stint(0, History.Conditions.Present)) ?? 1,
            Contrast = Fitter.Effects?.Contrast() ?? 1,
            MayBeFlat = HasOnsets,
        };
    }

    /// <summary>A rise that is still held counts, since it may be what ended the life.</summary>
    private LifeEnding? Ending(WearPrior prior, double runningTime, bool hasFailed)
    {
        var held = hasFailed && Screen.PendingOutliers is { IsFall: false } rise ? rise.Readings : [];
        var points = History.Present.Points.TakeLast(2)
            .Concat(held.TakeLast(1).Select(reading => new WearPoint(reading.Time - History.Born ?? 0, reading.Value)));
        WearPoint[] progress = [.. points.Select(point => point with { Value = prior.ProgressAt(point.Value) })];
        return LifeEnding.Of(prior, progress, runningTime - History.Born ?? 0, Expect(prior), hasFailed);
    }

    /// <summary>Whether a report at this age of the present life tells of the renewal that began it.</summary>
    private bool IsKnownRenewal(double? age, in ExpectedReading expected)
    {
        var isHardlyWorn = History.Present.Points.Count > 0 && expected.Level - expected.Start < HardlyWorn * expected.Distance;
        return IsRenewalInferred
            ? isHardlyWorn || age <= 0
            : isHardlyWorn && History.Present.Start == LifeStart.Renewed && age <= SameRenewal * History.PreviousLifeLength;
    }

    /// <summary>Adds an accepted reading to the history, and returns whether the life has hardly worn yet.</summary>
    private bool Record(WearPrior prior, TimedReading reading, in ExpectedReading expected, bool isJump)
    {
        var (elapsed, rise) = (reading.Time - History.LastTime, prior.ProgressAt(reading.Value) - expected.Level);
        Screen.Accept(prior, reading.Value, elapsed, expected, isJump);
        var isQuiet = History.Present.Points is [var first, ..] && expected.IsQuiet(prior.Direction * (reading.Value - first.Value), elapsed);

        // A large rise gets a point of its own, so that it neither lags in a mean nor is hard to take back.
        var takesOff = HasOnsets && History.Present.Points is [.., var closed, _] && expected.IsTakeOff(prior.Direction * (reading.Value - closed.Value));
        if (History.Add(reading.Time, reading.Value, isQuiet, isJump || takesOff || expected.IsLarge(rise), HasOnsets ? prior : null))
        {
            Fitter.CountPoint();
        }

        Readings++;
        return isQuiet;
    }

    /// <summary>The held readings were real: the wear has jumped, or the machine was renewed. Returns whether it was renewed.</summary>
    private bool AcceptOutliers(WearPrior prior, PendingOutliers held, in ExpectedReading expected, bool hadFailed = false)
    {
        var first = held.Readings[0];
        var isRenewal = held.IsFall && !expected.IsNew && expected.LooksNew(prior.ProgressAt(first.Value), first.Time - History.LastTime);
        if (isRenewal)
        {
            Screen.PendingOutliers = null;
            Endings.Unreported = Ending(prior, first.Time, hasFailed: true);
            BeginLife(prior, first.Time, LifeStart.UnknownAge);
            IsRenewalInferred = true;
        }
        else if (expected.IsNew && !hadFailed)
        {
            // The maintenance did not leave the machine at the new level. A failure shows instead that the wear was real.
            History.Present.Start = LifeStart.UnknownAge;
        }

        Screen.PendingOutliers = null;
        foreach (var (index, reading) in held.Readings.Index())
        {
            Record(prior, reading, Expect(prior), isJump: index == 0);
        }

        var isSurprise = !isRenewal && Fitter.HasGrown(GrowthBetweenSurprises);
        Learn(prior, isSurprise, isDue: isSurprise);
        return isRenewal;
    }

    private ReadingVerdict Accepted(bool isRenewal) => new(ReadingStatus.Accepted, isRenewal, PaceChanged: PaceChangeNotice?.MarkReported() ?? false);

    private void BeginLife(WearPrior prior, double runningTime, LifeStart start)
    {
        History.BeginLife(runningTime, start, prior, HasOnsets);
        Screen.BeginLife(runningTime);
        PaceChangeNotice = PaceChangeNotice?.AfterLife();
    }

    /// <summary>Sets aside the lives before a change of pace, and refits if that or the schedule calls for it.</summary>
    private void Learn(WearPrior prior, bool surprised, bool isDue)
    {
        if (History.Lives.Count >= PaceChange.FewestLives && !HasOnsets && Fitter.Likeliest() is { } process
            && PaceChange.Find(Sample(prior).Effective(Fitter.Effects), process) is { } change)
        {
            History.Lives.RemoveRange(0, change.FirstLife);
            PaceChangeNotice = new PaceChangeNotice(change.Factor);
            Fitter.Refit(Sample(prior), surprised: true);
        }
        else if (isDue)
        {
            Fitter.Refit(Sample(prior), surprised);
        }
    }
}
