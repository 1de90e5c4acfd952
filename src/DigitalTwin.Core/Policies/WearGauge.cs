using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Model;
using DigitalTwin.Core.Numerics;

namespace DigitalTwin.Core.Policies;

/// <summary>A rough idea of a machine's wear signal: enough to tell what it cannot have done. All levels are progress from new.</summary>
/// <param name="Process">Null while there is no model.</param>
/// <param name="UnitHours">The hours in the process's unit of time.</param>
/// <param name="Noise">The standard deviation of a reading.</param>
internal readonly record struct WearGauge(WearPrior Prior, double? ValidMin, double? ValidMax, WearParameters? Process, double UnitHours, double Noise)
{
    /// <summary>The model may be young or its prior wrong, so wear is allowed this factor either way.</summary>
    private const double PaceMargin = 2;

    /// <summary>In standard deviations. With the margin on pace, the gamma tail beyond it is far below one in a thousand.</summary>
    private const double Deviations = 4;

    /// <summary>About 98% of lives start below the mean plus this many standard deviations.</summary>
    private const double StartDeviations = 2;

    /// <summary>Rarer than this, a reading that stands still is put down to the sensor. A chosen value, as small as the tail above.</summary>
    private const double ChanceOfPause = 1e-3;

    /// <summary>The further factor by which products and conditions may change the pace.</summary>
    public double Contrast { get; init; } = 1;

    /// <summary>Of the readings, for sentences.</summary>
    public string? Unit { get; init; }

    /// <summary>The wear from new to failed.</summary>
    public double Limit => Prior.Limit!.Value;

    /// <summary>The highest that a life is likely to start at.</summary>
    public double Start => Process is null ? 0 : Math.Max(0, Process.Start + StartDeviations * Process.StartSpread);

    /// <summary>A change that noise alone does not make.</summary>
    public double BeyondNoise => Deviations * Noise;

    /// <summary>The running hours from new to failed.</summary>
    public double? LifeHours => (Process?.Frame.Lead + Process?.Curve.AgeAt(Limit - Process.Frame.LeadLevel)) * UnitHours;

    public bool IsValid(double reading) => !(reading < ValidMin || reading > ValidMax);

    /// <summary>The running hours that so much wear takes, on average over a life.</summary>
    public double? HoursFor(double wear) => wear / Limit * LifeHours;

    /// <summary>The most that a reading can rise from a level in so many running hours.</summary>
    public double MostGain(double level, double hours)
    {
        if (Process is null)
        {
            return double.PositiveInfinity;
        }

        var increment = PaceMargin * Contrast * Math.Max(MeanIncrement(level, hours), hours / LifeHours!.Value * Limit);
        return increment + Deviations * Math.Sqrt(Process.Scale * (increment + Process.Scale)) + BeyondNoise;
    }

    /// <summary>The least that it can rise. It is below 0 where the readings could not tell running from standing.</summary>
    public double LeastGain(double level, double hours)
    {
        if (Process is null)
        {
            return double.NegativeInfinity;
        }

        // The square root of a gamma variable is nearly normal, with a deviation of half the root of its scale.
        return Math.Pow(Math.Max(0, Math.Sqrt(SlowIncrement(level, hours)) - Deviations / 2 * Math.Sqrt(Process.Scale)), 2) - BeyondNoise;
    }

    /// <summary>Whether the wear all but certainly grows by more than a step in so many running hours.</summary>
    public bool MustChangeBy(double step, double level, double hours) => Process is { Scale: > 0 and var scale }
        && SlowIncrement(level, hours) is > 0 and var increment && IncompleteGamma.Lower(increment / scale, step / scale) < ChanceOfPause;

    /// <summary>Where lives read flat at first, no wear is ever due.</summary>
    private double SlowIncrement(double level, double hours) =>
        Process!.Frame.Lead > 0 ? 0 : Math.Min(MeanIncrement(level, hours), hours / LifeHours!.Value * Limit) / (PaceMargin * Contrast);

    private double MeanIncrement(double level, double hours)
    {
        var age = Process!.Curve.AgeAt(level - Process.Start);
        return Process.Curve.At(age + hours / UnitHours) - Process.Curve.At(age);
    }
}
