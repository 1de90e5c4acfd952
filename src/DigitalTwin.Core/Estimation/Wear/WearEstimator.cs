namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>
/// Learns one machine's wear from its readings, in bounded time and memory. Its state is its public properties, and is a function
/// of the calls to <see cref="Observe"/> and <see cref="Renew"/> alone.
/// </summary>
internal sealed class WearEstimator
{
    /// <summary>How many lives a change of pace is mentioned for.</summary>
    private const int LivesOfNews = 5;

    /// <summary>The readings accepted so far.</summary>
    public int Readings { get; set; }

    /// <summary>The latest running time.</summary>
    public double Now { get; set; }

    public WearRecord History { get; set; } = new();

    public WearLearner Learner { get; set; } = new();

    public NoiseMeter Meter { get; set; } = new();

    public StuckWatch Stuck { get; set; } = new();

    public Suspicion? Suspicion { get; set; }

    /// <summary>The last accepted reading of the present life.</summary>
    public double? LastReading { get; set; }

    /// <summary>How far the last accepted reading rose, unless later ones have already borne it out.</summary>
    public double LastRise { get; set; }

    /// <summary>The present life began with a drop in wear that no report has confirmed yet.</summary>
    public bool IsInferred { get; set; }

    /// <summary>The new pace over the old, while a change is still news.</summary>
    public double? PaceFactor { get; set; }

    public int LivesSincePaceChange { get; set; }

    /// <summary>A change found at a renewal waits for the next verdict.</summary>
    public bool IsPaceChangeUntold { get; set; }

    /// <param name="runningTime">The machine's cumulative running time. It may repeat.</param>
    public ReadingVerdict Observe(WearPrior prior, double runningTime, double reading)
    {
        if (!double.IsFinite(reading) || !double.IsFinite(runningTime))
        {
            return new ReadingVerdict(ReadingStatus.Implausible);
        }

        if (!Learner.IsFor(prior))
        {
            Learner.Refit(Sample(prior), surprised: false);
        }

        var hasRun = runningTime > Now;
        Now = History.Born is null ? runningTime : Math.Max(Now, runningTime);
        var (expected, progress) = (Expect(prior), prior.ProgressAt(reading));
        var elapsed = History.Born is null ? 0 : Now - History.LastTime;
        if (IsImplausible(prior, progress, elapsed, expected))
        {
            return new ReadingVerdict(ReadingStatus.Implausible);
        }

        if (Stuck.Judge(Now, reading, hasRun, expected))
        {
            History.ForgetAfter(Stuck.Since);
            Suspicion = null;
            return new ReadingVerdict(ReadingStatus.Stuck);
        }

        var timed = new TimedReading(Now, reading);
        if (Suspicion is { } suspicion && suspicion.IsBorneOutBy(prior, timed, elapsed, expected))
        {
            suspicion.Readings.Add(timed);
            return suspicion.Readings.Count < suspicion.Needed ? new ReadingVerdict(ReadingStatus.Held) : Believe(prior, suspicion, expected);
        }

        if (UndoesLastRise(progress, elapsed, expected))
        {
            History.Retract();
            (LastReading, LastRise, Meter) = (null, 0, Meter.Count < 30 ? new NoiseMeter() : Meter);
            expected = Expect(prior);
        }

        Suspicion = History.Born is null ? null : Suspicion.Of(timed, progress, elapsed, expected);
        if (Suspicion is not null)
        {
            return new ReadingVerdict(ReadingStatus.Held);
        }

        var isQuiet = Accept(prior, timed, expected, isJump: false);

        // A run of equal values may yet turn out to be a stuck sensor, so nothing is learned from it until it ends.
        var isDue = Learner.IsDue(isQuiet) && Stuck.Repeats == 0;
        if (isDue)
        {
            Learn(prior, surprised: false, isDue);
        }

        return Accepted(isRenewal: false);
    }

    /// <summary>A reported maintenance. One that was just inferred, or just reported, is not counted twice.</summary>
    public void Renew(WearPrior prior, double runningTime, bool hadFailed = false)
    {
        // No later reading can bear out a held one now. If it showed the failure that was then repaired, the repair does.
        if (hadFailed && Suspicion is { IsFall: false } held && prior.ProgressAt(held.Readings[0].Value) >= prior.Limit)
        {
            Believe(prior, held, Expect(prior));
        }

        var expected = Expect(prior);
        var age = runningTime - History.Born;
        var isHardlyWorn = expected.Level - expected.Start < 0.2 * expected.Distance;
        var isRepeat = History.Present.Points.Count > 0 && isHardlyWorn && (IsInferred || History.Present.Start == LifeStart.Renewed && age <= 0.01 * PreviousLife());
        var isLate = IsInferred && age <= 0;
        Now = History.Born is null ? runningTime : Math.Max(Now, runningTime);
        (IsInferred, Suspicion) = (false, null);
        if (!isRepeat && !isLate)
        {
            BeginLife(Now, LifeStart.Renewed);
            Learn(prior, surprised: false, isDue: false);
        }
    }

    /// <summary>Keeps the lives and the fit, and forgets the clock and the sensor, so that the next reading may be of a machine at any age and running time.</summary>
    public void LeaveMachine(WearPrior prior)
    {
        BeginLife(0, LifeStart.UnknownAge);
        (History.Born, History.Present.Spacing, Now, Stuck, Suspicion, IsInferred) = (null, 0, 0, new StuckWatch(), null, false);
        Learner.Refit(Sample(prior), surprised: true);
        (PaceFactor, IsPaceChangeUntold) = (null, false);
    }

    /// <summary>Null until the machine has seen enough wear to teach another.</summary>
    public WearEvidence? Share() => Learner.Evidence is { Fit: { Increments: >= 3, ShowsWear: true } } evidence ? evidence : null;

    public WearBelief Estimate(WearPrior prior, IReadOnlyList<WearEvidence> peers)
    {
        var (fit, evidence, shift) = (Learner.Fit, Learner.Evidence, PeerShift.None);
        if (!Learner.IsFor(prior))
        {
            fit = Learner.Preview(Sample(prior));
            evidence = fit is { Increments: > 0 } ? WearEvidence.Of(fit, prior) : null;
        }

        var own = fit;
        if (peers.Count > 0)
        {
            (fit, shift) = PeerShift.Pool(evidence, fit, peers);
        }

        var knowledge = fit is null ? null : new ProcessKnowledge(fit, prior, Deviates.Few, shift);
        return new WearBelief(prior, knowledge, History.PresentTrace(prior), Now - History.Born ?? 0)
        {
            Confidence = fit is { Increments: 0 } ? Confidence.Prior : knowledge is { IsSettled: true } && ReferenceEquals(fit, own) ? Confidence.Settled : Confidence.Learning,
            Warnings = [.. Warnings(prior, knowledge)],
        };
    }

    private static bool IsImplausible(WearPrior prior, double progress, double elapsed, in Expectation expected) =>
        Math.Abs(progress) > 1e100 || progress < -2 * prior.Limit || progress > 10 * prior.Limit && expected.IsLeap(progress, elapsed);

    /// <summary>A large rise that passed for wear, between close readings, and is gone again: it was a spike after all.</summary>
    private bool UndoesLastRise(double progress, double elapsed, in Expectation expected) =>
        LastRise > Math.Max(0.25 * expected.Distance, Meter.Count >= 30 ? 6 * Meter.Roughness : 0.5 * expected.Distance)
        && History.Present.Points.Count > 1
        && (expected.Gain(elapsed) < 0.1 * expected.Distance || elapsed < 0.05 * (Now - History.Born))
        && Math.Abs(progress - (expected.Level - LastRise)) < 0.15 * LastRise;

    private Expectation Expect(WearPrior prior)
    {
        var process = Learner.Likeliest();
        var level = History.Present.Points is [.., var last] ? prior.ProgressAt(last.Value) : process?.Start ?? 0;
        return new Expectation(level, prior.Limit ?? Math.Max(level, process?.Frame.Range ?? 0), process, Learner.Fit?.Increments ?? 0, Meter, History.Present.Points.Count == 0);
    }

    /// <summary>Records a reading, and returns whether the life has hardly worn yet.</summary>
    private bool Accept(WearPrior prior, TimedReading reading, in Expectation expected, bool isJump)
    {
        if (LastReading is { } last && !isJump && (reading.Time > History.LastTime || reading.Value != last))
        {
            Meter.Add(prior.Direction * (reading.Value - last) - expected.Gain(reading.Time - History.LastTime));
        }

        // A large rise gets a point of its own, so that it neither lags in a mean nor is hard to take back.
        var rise = prior.ProgressAt(reading.Value) - expected.Level;
        LastRise = isJump ? 0 : rise;
        isJump |= rise > 0.25 * expected.Distance + 4 * expected.Noise;
        var worn = History.Present.Points is [var first, ..] ? prior.Direction * (reading.Value - first.Value) : 0;
        var isQuiet = History.Present.Points.Count > 0 && worn < 0.02 * expected.Distance + 4 * expected.Noise && Meter.Count >= 2 && expected.Gain(reading.Time - History.LastTime) < 0.002 * expected.Distance;
        if (History.Add(reading.Time, reading.Value, isQuiet, isJump))
        {
            Learner.CountPoint();
        }

        (LastReading, Readings) = (reading.Value, Readings == int.MaxValue ? Readings : Readings + 1);
        return isQuiet;
    }

    /// <summary>The held readings were real: the machine was renewed, or its wear has jumped.</summary>
    private ReadingVerdict Believe(WearPrior prior, Suspicion suspicion, in Expectation expected)
    {
        var first = suspicion.Readings[0];
        var isRenewal = suspicion.IsFall && History.Present.Points.Count > 0 && expected.LooksNew(prior.ProgressAt(first.Value), first.Time - History.LastTime);
        if (isRenewal)
        {
            BeginLife(first.Time, LifeStart.UnknownAge);
            IsInferred = true;
        }
        else if (History.Present.Points.Count == 0)
        {
            // The maintenance did not leave the machine at the new level.
            History.Present.Start = LifeStart.UnknownAge;
        }

        Suspicion = null;
        for (var i = 0; i < suspicion.Readings.Count; i++)
        {
            Accept(prior, suspicion.Readings[i], Expect(prior), isJump: i == 0);
        }

        var isSurprise = !isRenewal && Learner.HasGrown(0.05);
        Learn(prior, isSurprise, isDue: isSurprise);
        return Accepted(isRenewal);
    }

    private ReadingVerdict Accepted(bool isRenewal)
    {
        var verdict = new ReadingVerdict(ReadingStatus.Accepted, isRenewal, IsPaceChangeUntold);
        IsPaceChangeUntold = false;
        return verdict;
    }

    private void BeginLife(double runningTime, LifeStart start)
    {
        History.BeginLife(runningTime, start);
        (LastReading, LastRise, Stuck.Repeats) = (null, 0, 0);
        Stuck.Since = runningTime;
        PaceFactor = ++LivesSincePaceChange < LivesOfNews ? PaceFactor : null;
    }

    /// <summary>Sets aside the lives before a change of pace, and refits if that or the schedule calls for it.</summary>
    private void Learn(WearPrior prior, bool surprised, bool isDue)
    {
        var change = History.Lives.Count >= PaceChange.FewestLives && Learner.Likeliest() is { } process ? PaceChange.Find(History.Traces(prior), process) : null;
        if (change is not null)
        {
            History.Lives.RemoveRange(0, change.FirstLife);
            (PaceFactor, LivesSincePaceChange, IsPaceChangeUntold) = (change.Factor, 0, true);
        }

        if (isDue || change is not null)
        {
            Learner.Refit(Sample(prior), surprised || change is not null);
        }
    }

    private WearSample Sample(WearPrior prior) => new(History.Traces(prior), prior, History.IsThinned ? Meter.Evidence() : null);

    private double PreviousLife() => History.Lives is [.., var previous, _] ? previous.Points[^1].Age : 0;

    private IEnumerable<Warning> Warnings(WearPrior prior, ProcessKnowledge? knowledge)
    {
        if (prior.MeanRate is null && knowledge is not { IsSettled: true })
        {
            yield return new Warning("still-learning", knowledge is null
                ? "No wear process is configured and the readings do not show one yet, so there is no forecast."
                : "No wear process is configured, and the one learned from the readings may still change much.");
        }

        if (PaceFactor is { } factor)
        {
            yield return new Warning("pace-changed", $"Recent lives wear {factor.Show(2)} times as fast as earlier ones, which have been set aside.");
        }

        foreach (var warning in knowledge?.Warnings(prior) ?? [])
        {
            yield return warning;
        }
    }
}
