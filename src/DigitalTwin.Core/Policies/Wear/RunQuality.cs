using DigitalTwin.Core.Twins;

namespace DigitalTwin.Core.Policies.Wear;

/// <summary>The items and defectives made since the last inspection, kept until it is known what state the machine was in.</summary>
internal sealed class RunQuality
{
    public double StartTime { get; set; }

    public double StartProgress { get; set; }

    public double Progress { get; set; }

    public double Items { get; set; }

    public double? Defective { get; set; }

    /// <summary>Whether the run's inspection has been, so that the next running time belongs to another run.</summary>
    public bool IsInspected { get; set; }

    /// <summary>Null unless defectives were reported.</summary>
    public double? DefectiveShare => Items > 0 && Defective is { } defective ? Math.Min(1, defective / Items) : null;

    public void Add(Moment moment)
    {
        Items += moment.Made;
        Defective = moment.Defective is { } more ? (Defective ?? 0) + more : Defective;
    }

    /// <summary>The part of the run past the limit, if wear rose evenly over it.</summary>
    public double WornShare(double limit) => Progress < limit ? 0 : StartProgress >= limit ? 1 : (Progress - limit) / (Progress - StartProgress);
}
