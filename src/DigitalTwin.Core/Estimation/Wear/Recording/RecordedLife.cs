using System.Runtime.InteropServices;
using System.Text.Json.Serialization;
using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Onsets;

namespace DigitalTwin.Core.Estimation.Wear.Recording;

/// <summary>
/// The readings of one life, thinned to a bounded number of points. Until the next point is due, the last one follows the sensor as a mean over
/// a window much shorter than the spacing: that averages noise away without blurring the increments between points.
/// </summary>
internal sealed class RecordedLife
{
    /// <summary>Noise is rarely independent over more readings than this.</summary>
    private const double MostAveraged = 32;

    /// <summary>The window of the mean is the spacing over this.</summary>
    private const double WindowsInSpacing = 8;

    /// <summary>A little under 1, so that a reading that comes slightly early still opens a point.</summary>
    private const double ShareOfMeanGap = 0.95;

    // A flat start keeps up to this many points, or one part in this many of its life's.
    private const int FewestFlat = 3;
    private const int FlatParts = 3;

    public LifeStart Start { get; set; }

    /// <summary>The least age between points. It is 0 until the life has to be thinned.</summary>
    public double Spacing { get; set; }

    /// <summary>The values are raw readings, so that they outlast a change of the configured levels.</summary>
    [JsonIgnore]
    public List<WearPoint> Points { get; private set; } = [];

    /// <summary>The points as they are stored: their raw bytes, which are shorter and far quicker to write than digits.</summary>
    public byte[] PackedPoints
    {
        get => MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(Points)).ToArray();
        set => Points = [.. MemoryMarshal.Cast<byte, WearPoint>(value)];
    }

    /// <summary>Of the present life, only those that have ended.</summary>
    public List<Stint> Stints { get; set; } = [];

    /// <summary>Found when the life ended, since thinning may lose it. It is a <see cref="PackedOnset"/>, whose level is a raw reading.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public byte[]? Onset { get; set; }

    public LifeTrace Trace(WearPrior prior) => LifeTrace.Of(Start, Points, prior) with
    {
        Stints = Stints,
        Onset = Onset is not null && PackedOnset.Unpack(Onset) is var onset ? onset with { Level = prior.ProgressAt(onset.Level) } : null,
    };

    /// <summary>Returns whether the reading opened a new point.</summary>
    /// <param name="elapsed">The running time since the reading before.</param>
    /// <param name="spacing">The least age between points for now.</param>
    public bool Add(double age, double reading, double elapsed, double spacing)
    {
        var isDue = Points.Count < 2 || Points[^1].Age - Points[^2].Age >= spacing;
        if (Points.Count == 0 || isDue && elapsed > 0 && age > Points[^1].Age)
        {
            Points.Add(new WearPoint(age, reading));
            return true;
        }

        var last = Points[^1];
        var kept = Math.Min(last.Count, MostAveraged - 1) * (elapsed > 0 ? Math.Max(0, 1 - WindowsInSpacing * elapsed / spacing) : 1);
        var share = kept / (kept + 1);
        Points[^1] = new WearPoint(age + share * (last.Age - age), reading + share * (last.Value - reading), kept + 1);
        return false;
    }

    /// <summary>Drops every other point but the first and the last. A gamma process seen less often is still the same process.</summary>
    /// <remarks>
    /// They are counted from the start. A life ends because its wear rose, so points placed from its end would show a curve that is not there.
    /// </remarks>
    /// <param name="onset">An age before which the life read flat. While that part has many points, it alone is thinned.</param>
    public void Halve(double onset = 0)
    {
        var (count, flat) = (Points.Count, Points.Count(point => point.Age <= onset));
        if (flat > Math.Max(FewestFlat, count / FlatParts))
        {
            Points = [.. Points.Where((_, index) => index % 2 == 0 || index >= flat - 1)];
            return;
        }

        Points = [.. Points.Where((_, index) => index % 2 == 0 || index == count - 1)];
        Spacing = ShareOfMeanGap * (Points[^1].Age - Points[0].Age) / (Points.Count - 1);
    }
}
