using DigitalTwin.Core.Estimation.Wear.Model;
using DigitalTwin.Core.Numerics;

namespace DigitalTwin.Core.Estimation.Wear.Screening;

/// <summary>A quick and deliberately generous idea of the next reading, for telling wear from sensor faults.</summary>
/// <param name="Level">The progress last accepted.</param>
/// <param name="Distance">The progress of a whole life, as far as is known.</param>
/// <param name="Process">Null while there is no model.</param>
/// <param name="Increments">How many the process rests on.</param>
/// <param name="IsNew">The life has no reading yet.</param>
/// <remarks>A validation gate. Its thresholds are empirical, not derived: they balance holding true readings against believing false ones.</remarks>
internal readonly record struct ExpectedReading(double Level, double Distance, WearParameters? Process, int Increments, SensorStatistics Sensor, bool IsNew)
{
    /// <summary>One true reading in 100,000 is held.</summary>
    private const double Rare = 1e-5;

    // In standard deviations. The less else speaks for a change, the more it takes, and most to discount a rise.
    private const double Likely = 3;
    public const double Clear = 4;
    private const double Certain = 6;
    private const double RiseNoise = 7;

    // The expected increment, as a share of Distance, on a stream and where a life has five readings or fewer.
    private const double StreamStep = 0.002;
    private const double SparseStep = 0.2;

    // Rises, as shares of Distance: one never held, one held even on an unknown sensor, and one held even without a model.
    private const double Slight = 0.02;
    private const double Large = 0.25;
    private const double Absurd = 2;

    /// <summary>As a share of Distance. It leaves about twenty points between an onset and failure, however short that is.</summary>
    private const double TakeOff = 0.05;

    // The least fall, as a share of Distance, after WellKnown increments, after BarelyKnown, and before that.
    private const double LeastFall = 0.03;
    private const double UnsureFall = 0.15;
    private const double HalfWay = 0.5;
    private const int WellKnown = 20;
    private const int BarelyKnown = 3;

    // Shares of the present wear that a fall must also take away.
    private const double MuchOfWear = 0.4;
    private const double MostOfWear = 0.6;

    /// <summary>No renewal leaves a machine further below its new level, as a share of Distance.</summary>
    public const double BelowNew = 0.4;

    /// <summary>The increments before the sensor's measured noise is used.</summary>
    private const int FewestForNoise = 6;

    // The gamma scale is inflated about fourfold with no data, and by two deviations of the pace and its wander.
    private const double SparseInflation = 10;
    private const int PriorIncrements = 3;
    private const double PaceDeviations = 2;

    // A sensor is stuck once this share of Distance was due, and a life this much slower would stay still with only this chance.
    private const double StuckWear = 0.1;
    private const double SlowLife = 2;
    private const double RarelyStill = 1e-4;

    /// <summary>Of the present conditions, against those that the process is for.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>The factor by which that may be off, as when the product is named only after its lot.</summary>
    public double Contrast { get; init; } = 1;

    /// <summary>Whether lives read flat at first, and this one may still.</summary>
    public bool MayBeFlat { get; init; }

    public double Start => Process?.Start ?? 0;

    public double Noise => NoiseOf(Sensor, Process);

    /// <summary>The factor by which wear may really be faster or slower than the process says.</summary>
    private double ScaleInflation =>
        (1 + SparseInflation / (Increments + PriorIncrements)) * (1 + PaceDeviations * (Process is null ? 0 : Process.PaceSpread + Process.Wander)) * Contrast;

    public static double NoiseOf(SensorStatistics sensor, WearParameters? process) =>
        Math.Max(sensor.Count >= FewestForNoise ? sensor.Noise : 0, process?.Noise ?? 0);

    public double Increment(double elapsed) => IncrementFrom(Level, elapsed);

    public double IncrementFrom(double level, double elapsed) => MayBeFlat ? 0 : IncrementOnceWearing(level, elapsed);

    /// <summary>Whether readings come so fast that a life has 500 or more.</summary>
    public bool IsStream(double elapsed) => IncrementOnceWearing(Level, elapsed) < StreamStep * Distance;

    /// <summary>Whether a stream has shown next to no wear since its life began.</summary>
    public bool IsQuiet(double worn, double elapsed) => worn < Slight * Distance + Clear * Noise && Sensor.Count >= 2 && IsStream(elapsed);

    /// <summary>Whether a rise is a good part of a life.</summary>
    public bool IsLarge(double rise) => rise > Large * Distance + Clear * Noise;

    /// <summary>Whether a rise after a flat stretch is worth a point of its own.</summary>
    public bool IsTakeOff(double rise) => rise > TakeOff * Distance + Clear * Noise;

    /// <summary>Whether a rise is beyond the far tail of the gamma process, which for erratic wear is very far.</summary>
    public bool IsOutlyingRise(double progress, double elapsed)
    {
        var rise = progress - Level;
        var isKnown = Sensor.Count >= SensorStatistics.FewestForDeviation;
        if (rise < (isKnown ? Slight : Large) * Distance || rise < Certain * Sensor.IncrementDeviation)
        {
            return false;
        }

        if (Process is null)
        {
            return isKnown || rise > Absurd * Distance;
        }

        var unexplained = rise - RiseNoise * Noise - (IsNew ? Clear * Process.StartSpread : 0);
        return IncompleteGamma.Upper(IncrementOnceWearing(Level, elapsed) / Process.Scale, unexplained / (Process.Scale * ScaleInflation)) < Rare;
    }

    /// <summary>Whether a fall is more than noise.</summary>
    public bool IsFall(double progress, double elapsed)
    {
        var (fall, increment) = (Level - progress, Increment(elapsed));
        if (IsNew)
        {
            // Whatever start has been learned, the configured new level is no surprise.
            return Math.Min(fall, -progress) > Large * Distance + Certain * Noise;
        }

        // Where lives last only a few readings, a new one may read nearly as high as the old; but a rise was due.
        if (increment > SparseStep * Distance && fall > LeastFall * Distance + Noise && fall + increment > Clear * Noise)
        {
            return true;
        }

        // The less is known of this sensor, the larger a fall must be.
        var isMost = fall > Math.Max(HalfWay * Distance, MostOfWear * (Level - Start));
        var isSizeable = Sensor.Count switch
        {
            >= WellKnown => fall > LeastFall * Distance,
            >= BarelyKnown => isMost || fall > Math.Max(UnsureFall * Distance + Likely * Sensor.IncrementDeviation, MuchOfWear * (Level - Start)),
            _ => isMost,
        };
        return isSizeable && fall > (isMost ? Clear : Certain) * Noise;
    }

    /// <summary>Whether a machine renewed within the elapsed time could show this, or at least most of the wear has gone.</summary>
    public bool LooksNew(double progress, double elapsed)
    {
        var increment = IncrementFrom(Start, elapsed);
        var (worn, mostWhenNew) = (progress - Start, increment + Likely * Math.Sqrt(increment * (Process?.Scale ?? 0)));

        // A flat signal has humps that come and go, and nobody renews a part that low.
        var isHump = MayBeFlat && Level - Start < HalfWay * (Distance - Start);
        return !isHump && worn > -BelowNew * Distance - Clear * Noise && worn < Math.Max(MostOfWear * (Level - Start), mostWhenNew);
    }

    /// <summary>Whether a good part of a life has passed, in which even a slow one would have worn by more than <paramref name="step"/>.</summary>
    public bool MustHaveWorn(double step, double elapsed) =>
        Process is not null
        && Increment(elapsed) > StuckWear * Distance
        && IncompleteGamma.Lower(Increment(elapsed) / (SlowLife * ScaleInflation * Process.Scale), step / Process.Scale) < RarelyStill;

    private double IncrementOnceWearing(double level, double elapsed)
    {
        var age = Process?.Curve.AgeAt(level - Start) ?? 0;
        return Process?.Step(age, age + Speed * elapsed).Mean ?? 0;
    }
}
