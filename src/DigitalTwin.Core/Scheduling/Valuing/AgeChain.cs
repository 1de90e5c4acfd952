using DigitalTwin.Core.Policies;

namespace DigitalTwin.Core.Scheduling.Valuing;

/// <summary>
/// Ageing whose cost since the last PM is M(a) = c·(a/T)^β, with c = PM cost/(β - 1), so that the planned time T is the best one. A state is the chance at
/// which the last PM was done, counted from 1, or 0 for none yet.
/// </summary>
internal sealed class AgeChain : IDeterioration
{
    /// <summary>Beyond this many planned times, cost is taken to grow no faster. It keeps the sums finite.</summary>
    private const double Oldest = 4;

    private readonly PmNeed _need;
    private readonly double _scale;
    private readonly double _stopCost;
    private readonly double[] _lastAges;

    /// <summary>By step, and by the states that can have been reached.</summary>
    private readonly double[][] _costs;

    /// <inheritdoc cref="WearChain(PmNeed, double, double[], Func{double, StopPrice})"/>
    public AgeChain(PmNeed need, double dueIn, double[] steps, Func<double, StopPrice> stop)
    {
        (_need, _scale, States) = (need, Math.Max(need.PmCost, Rounding.Slack) / (need.Power - 1), steps.Length);
        (_lastAges, _costs) = (new double[States], new double[States][]);
        var spent = new double[States];
        spent[0] = Cost(_lastAges[0] = need.Cycle - dueIn);
        for (var step = 0; step < States; step++)
        {
            _costs[step] = new double[step + 1];
            for (var state = 0; state <= step; state++)
            {
                var cost = Cost(_lastAges[state] += steps[step]);
                (_costs[step][state], spent[state]) = (cost - spent[state], cost);
            }
        }

        // Later PMs pay for a stop unless another machine has one within the second half of their cycle.
        var usual = stop(need.Cycle / 2);
        _stopCost = usual.Cost * (1 - usual.Free);
    }

    public int States { get; }

    public int Renewed(int chance) => chance + 1;

    public void Start(Span<double> shares)
    {
        shares.Clear();
        shares[0] = 1;
    }

    /// <summary>A dearer PM is best done at the age A where A·M'(A) - M(A) is its whole cost, and M'(A) is then the long-run rate.</summary>
    public double[] End(double price)
    {
        var whole = _need.PmCost + price + _stopCost;
        var best = _need.Cycle * Math.Min(Oldest, Math.Pow(Math.Max(1, whole / (_scale * (_need.Power - 1))), 1 / _need.Power));
        var rate = _need.Power * Cost(best) / best;
        return Array.ConvertAll(_lastAges, age => age >= best ? 0 : Cost(best) - Cost(age) - rate * (best - age));
    }

    public void Back(int step, ReadOnlySpan<double> after, Span<double> before)
    {
        after.CopyTo(before);
        for (var state = 0; state <= step; state++)
        {
            before[state] += _costs[step][state];
        }
    }

    /// <summary>A repair leaves the age as it was, so nothing moves.</summary>
    public void Forward(int step, Span<double> shares, bool keepsFailed)
    {
    }

    public double? Lead(ReadOnlySpan<double> gains) => null;

    private double Cost(double age)
    {
        var share = Math.Clamp(age / _need.Cycle, 0, Oldest);
        return _scale * Math.Pow(share, _need.Power) * (1 + _need.Power * Math.Max(0, age / _need.Cycle - Oldest) / Oldest);
    }
}
