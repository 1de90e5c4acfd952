using DigitalTwin.Core.Estimation.Wear.Likelihood;

namespace DigitalTwin.Core.Estimation.Wear.Likeness;

/// <summary>An earlier life as a pattern for a later one.</summary>
internal sealed class PastLife
{
    /// <summary>A match must leave this share of the life, or it has nothing to say of what remains.</summary>
    private const double LeastLeft = 0.005;

    private readonly double[] _ages;
    private readonly double _limit;

    /// <param name="trace">In effective ages.</param>
    public PastLife(LifeTrace recorded, LifeTrace trace, double limit)
    {
        (Recorded, Trace, _limit, _ages) = (recorded, trace, limit, Array.ConvertAll(trace.Points, point => point.Age));
        if (Array.FindIndex(Points, point => point.Value >= limit) is > 0 and var past)
        {
            var (before, after) = (Points[past - 1], Points[past]);
            FailedAt = double.Lerp(before.Age, after.Age, (limit - before.Value) / (after.Value - before.Value));
        }
    }

    public LifeTrace Recorded { get; }

    public LifeTrace Trace { get; }

    /// <summary>The age at which its readings first reached the limit; null if they never did.</summary>
    public double? FailedAt { get; }

    /// <summary>The oldest age that a present life can be matched to.</summary>
    public double Reach => FailedAt * (1 - LeastLeft) ?? _ages[^1];

    private WearPoint[] Points => Trace.Points;

    public PastLife? AfterOnset() => Trace.AfterOnset() is { } worn ? new PastLife(Recorded, worn, _limit) : null;

    public double ProgressAt(double age)
    {
        var found = Array.BinarySearch(_ages, age);
        var next = found >= 0 ? found : ~found;
        return next == 0 || found >= 0 ? Points[next].Value
            : next == Points.Length ? Points[^1].Value
            : double.Lerp(Points[next - 1].Value, Points[next].Value, (age - _ages[next - 1]) / (_ages[next] - _ages[next - 1]));
    }
}
