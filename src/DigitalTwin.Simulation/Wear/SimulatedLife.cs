using MathNet.Numerics.Distributions;

namespace DigitalTwin.Simulation.Wear;

/// <summary>
/// The wear of one life at every age. It is drawn in fixed small steps from the life's own seed, so every policy meets the very same life
/// whenever it looks (common random numbers).
/// </summary>
internal sealed class SimulatedLife
{
    /// <summary>Wear is straight within a step, so a step must be much shorter than any run.</summary>
    private const int StepsPerLife = 256;

    /// <summary>Steps are drawn up to this many times the limit.</summary>
    private const double FarPastFailure = 4;

    private readonly WearTruth _truth;
    private readonly Random _random;
    private readonly double _steps;
    private readonly double _step;
    private readonly List<double> _wear = [0];
    private double _failsAt = double.PositiveInfinity;

    public SimulatedLife(WearTruth truth, int seed)
    {
        (_truth, _random) = (truth, new Random(seed));
        _steps = truth.Life / truth.Step ?? StepsPerLife;
        _step = truth.Life / _steps / Math.Exp(truth.PaceSpread * Normal.Sample(_random, 0, 1));
    }

    public double WearAt(double age)
    {
        var position = age / _step;
        while (_wear.Count < position + 1 && _wear[^1] < FarPastFailure * _truth.Limit)
        {
            var mean = _truth.Limit * (MeanShareAt(_wear.Count) - MeanShareAt(_wear.Count - 1));
            _wear.Add(_wear[^1] + Gamma.Sample(_random, mean / _truth.Scale, 1 / _truth.Scale));
            if (_wear[^2] < _truth.Limit && _wear[^1] >= _truth.Limit)
            {
                _failsAt = _step * (_wear.Count - 2 + (_truth.Limit - _wear[^2]) / (_wear[^1] - _wear[^2]));
            }
        }

        // Far past failure the steps no longer matter, and wear goes on at its mean rate so far.
        return position >= _wear.Count - 1 ? _wear[^1] * position / Math.Max(1, _wear.Count - 1)
            : double.Lerp(_wear[(int)position], _wear[(int)position + 1], position - (int)position);
    }

    /// <summary>The running time past the limit between two ages.</summary>
    public double WornTime(double from, double to) => WearAt(to) < _truth.Limit ? 0 : to - Math.Max(from, _failsAt);

    /// <summary>The expected wear after so many steps, as a share of the limit.</summary>
    private double MeanShareAt(int steps) => Math.Pow(steps / _steps, _truth.Curve);
}
