using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Core.Estimation.Repairs;

namespace DigitalTwin.Core.Policies.RatePlan.Live;

/// <summary>
/// How hard the machine has run since its last PM, and when it failed. Its effective age, Σ time·load^(1/shape), depends on the shape
/// that is being learned. The log therefore keeps each age as it would be at shapes 4 and 2; its logarithm is all but straight in 1/shape.
/// </summary>
internal sealed class LoadHistory
{
    /// <summary>A count far above full output is a glitch, or covers missed periods, and must not age the machine for good.</summary>
    private const double HeaviestLoad = 3;
    private const double LowPower = 0.25;
    private const double HighPower = 0.5;

    /// <summary>The shape that sets the ages before any is known, and the lowest that they are carried out to.</summary>
    public const double UsualShape = 2;
    private const double LowestShape = 0.5;

    /// <summary>Output over MaxRate as Y, weighted by the time spent at it.</summary>
    public AgeSample SincePm { get; set; } = new();

    public double PeriodsSincePm { get; set; }

    public FailureLog Log { get; set; } = new();

    /// <summary>What the log held at the first PM. Its ages are counted from the twin's start, when the real one may have been anything.</summary>
    public FailureLog FirstLife { get; set; } = new();

    public long FailureCount { get; set; }

    public bool IsAgeKnown { get; set; }

    public double Age(double shape) => SincePm.Points.Sum(point => point.Weight * Math.Pow(point.Y, 1 / shape));

    /// <param name="share">The part of a whole period that has passed, or the number of periods.</param>
    public void Add(OpenPeriod period, double load, double periodLength, double share = 1)
    {
        double done = 0;
        void RunTo(double position)
        {
            var periods = Math.Max(0, position - done) * share;
            if (periods > 0 && load > 0)
            {
                SincePm.Add(new AgePoint(0, Math.Min(load, HeaviestLoad), periods * periodLength));
            }

            (PeriodsSincePm, done) = (PeriodsSincePm + periods, Math.Max(done, position));
        }

        foreach (var mark in period.Marks)
        {
            RunTo(period.Position(mark));
            if (mark.IsPm)
            {
                Log.AddStretch(Now());
                (FirstLife, Log) = IsAgeKnown ? (FirstLife, Log) : (Log, new FailureLog());
                (SincePm, PeriodsSincePm, IsAgeKnown) = (new AgeSample(), 0, true);
            }
            else
            {
                Log.AddFailure(Now());
                FailureCount++;
            }
        }

        RunTo(1);
    }

    /// <summary>The history since the first PM.</summary>
    public List<Life> Lives(Weibull? hazard) => IsAgeKnown ? LivesOf(Log, Now(), hazard, start: 0) : [];

    /// <summary>The history up to it, for an effective age at the twin's start.</summary>
    public List<Life> FirstLives(Weibull? hazard, double start) => IsAgeKnown ? LivesOf(FirstLife, default, hazard, start) : LivesOf(Log, Now(), hazard, start);

    public LoadHistory Copy() =>
        new()
        {
            SincePm = SincePm.Copy(),
            PeriodsSincePm = PeriodsSincePm,
            Log = Log.Copy(),
            FirstLife = FirstLife,
            FailureCount = FailureCount,
            IsAgeKnown = IsAgeKnown,
        };

    private static List<Life> LivesOf(FailureLog log, AgePoint running, Weibull? hazard, double start)
    {
        var power = 1 / Math.Max(LowestShape, hazard?.Shape ?? UsualShape);
        var along = (power - LowPower) / (HighPower - LowPower);
        double AgeOf(AgePoint point) => start + point.X * Math.Pow(point.Y / point.X, along);
        return
        [
            .. log.Stretches.Points.Append(running).Where(point => point.Y > 0).Select(point => Life.Survived(AgeOf(point), point.Weight, entry: start)),
            .. log.Failures.Points.Select(point => Life.Failed(AgeOf(point), point.Weight, entry: AgeOf(point))),
        ];
    }

    private AgePoint Now() => new(Age(1 / LowPower), Age(1 / HighPower));
}
