using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Core.Estimation.Repairs;

/// <summary>
/// The likelihood of a power-law process with H(age) = level·(age/unit)^shape, which is level^failures·exp(<see cref="LogDensity"/> - level·exposure).
/// Only the shape needs a pass over the lives. Crow, "Reliability analysis for complex, repairable systems".
/// </summary>
internal sealed class RepairLikelihood
{
    /// <summary>So many failures within this share of the oldest age would take a shape above 100, which no real part has.</summary>
    private const double SuspectFailures = 4;
    private const double SameAge = 0.01;

    private readonly List<(double From, double To, double Weight)> _logStretches = [];
    private readonly double _sumOfLogAges;
    private readonly double _oldest = double.NegativeInfinity;

    /// <param name="unit">The age at which the level is the number of failures expected.</param>
    /// <param name="weight">What each life counts for.</param>
    public RepairLikelihood(IEnumerable<Life> lives, double unit, double weight)
    {
        foreach (var life in lives.Where(life => life.Count > 0))
        {
            var (logAge, count) = (Math.Log(life.Lower / unit), weight * life.Count);
            if (life.HasFailed)
            {
                (Failures, _sumOfLogAges) = (Failures + count, _sumOfLogAges + count * logAge);
            }

            if (life.Lower > life.Entry)
            {
                _logStretches.Add((Math.Log(life.Entry / unit), logAge, count));
                _oldest = Math.Max(_oldest, logAge);
            }
        }
    }

    public double Failures { get; }

    /// <summary>As when one failure is reported many times. The likelihood then rises with the shape for ever.</summary>
    public bool HasOneFailureAge => Failures >= SuspectFailures && _oldest - _sumOfLogAges / Failures < SameAge;

    public double LogDensity(double shape) => Failures * Math.Log(shape) + (shape - 1) * _sumOfLogAges;

    /// <summary>The log of the failures expected at a level of 1. The oldest age is factored out against overflow.</summary>
    public double LogExposure(double shape)
    {
        double sum = 0;
        foreach (var (from, to, weight) in _logStretches)
        {
            sum += weight * (Math.Exp(shape * (to - _oldest)) - Math.Exp(shape * (from - _oldest)));
        }

        return sum > 0 ? shape * _oldest + Math.Log(sum) : double.NegativeInfinity;
    }
}
