using System.Runtime.CompilerServices;

namespace DigitalTwin.Core.Scheduling.Valuing;

/// <summary>What a PM is worth at one chance, if it has not been done or overtaken by a failure before.</summary>
/// <param name="Worth">Against passing this chance and choosing well at the later ones. The crew's hours and the line's stop are not counted.</param>
/// <param name="Survival">The probability of getting here without a failure.</param>
/// <param name="Regret">What passing every chance before this one is expected to cost, against the best rule.</param>
/// <param name="Passing">What passing this one adds to that, if it is reached.</param>
internal readonly record struct ChanceValue(double Worth, double Survival, double Regret, double Passing);

/// <summary>
/// One machine's own problem when each chance has a price: optimal stopping by backward induction, with every later PM within sight in it too.
/// </summary>
/// <param name="isOpen">For each chance, whether the job can be done then.</param>
internal sealed class PmProblem(IDeterioration chain, double pmCost, bool[] isOpen, StopPrice[] stops)
{
    /// <summary>
    /// Choices that differ by less than this share of a PM's cost are both taken in part. Demand then moves smoothly with the prices, which their search
    /// needs; an empirical choice.
    /// </summary>
    private const double Indifference = 0.1;

    /// <summary>A machine that is less likely than this to last is planned as if it had.</summary>
    private const double LeastSurvival = 1e-9;

    private double[] _end = chain.End(0);

    /// <summary>The size of the scratch space that the methods need.</summary>
    public int Size => (isOpen.Length + 1) * chain.States;

    public void SetUsualPrice(double price) => _end = chain.End(price);

    /// <summary>The probability of a PM at each chance, under the best rule at these prices.</summary>
    public void Demand(ReadOnlySpan<double> prices, Span<double> scratch, Span<double> demand)
    {
        Solve(prices, scratch);
        var shares = Row(scratch, isOpen.Length);
        chain.Start(shares);
        for (var chance = 0; chance < isOpen.Length; chance++)
        {
            chain.Forward(chance, shares, keepsFailed: true);
            demand[chance] = isOpen[chance] ? Take(chance, prices[chance], Row(scratch, chance), shares) : 0;
        }
    }

    public ChanceValue[] Values(ReadOnlySpan<double> prices, Span<double> scratch)
    {
        Solve(prices, scratch);
        var (values, survival, regret) = (new ChanceValue[isOpen.Length], 1.0, 0.0);
        var shares = Row(scratch, isOpen.Length);
        chain.Start(shares);
        for (var chance = 0; chance < isOpen.Length; chance++)
        {
            chain.Forward(chance, shares, keepsFailed: false);
            survival *= Normalise(shares);
            var passing = Row(scratch, chance);
            var (doing, worth, lost) = (pmCost + passing[chain.Renewed(chance)], 0.0, 0.0);
            for (var state = 0; state < shares.Length; state++)
            {
                worth += shares[state] * (passing[state] - doing);
                lost += isOpen[chance] ? shares[state] * (passing[state] - stops[chance].Least(passing[state], doing + prices[chance])) : 0;
            }

            values[chance] = new ChanceValue(worth, survival, regret, lost);
            regret += survival * lost;
        }

        return values;
    }

    /// <summary>What a PM at a chance is worth in each state. The scratch space must be as <see cref="Values"/> left it.</summary>
    public double[] WorthByState(int chance, Span<double> scratch)
    {
        var passing = Row(scratch, chance).ToArray();
        var doing = pmCost + passing[chain.Renewed(chance)];
        return Array.ConvertAll(passing, cost => cost - doing);
    }

    /// <inheritdoc cref="IDeterioration.Lead"/>
    public double? Lead(double[] worthByState, double price) => chain.Lead(Array.ConvertAll(worthByState, worth => worth - price));

    /// <returns>The sum that they had.</returns>
    private static double Normalise(Span<double> shares)
    {
        double sum = 0;
        foreach (var share in shares)
        {
            sum += share;
        }

        shares[^1] += Math.Max(0, LeastSurvival - sum);
        sum = Math.Max(sum, LeastSurvival);
        foreach (ref var share in shares)
        {
            share /= sum;
        }

        return sum;
    }

    /// <summary>Leaves in each chance's row the expected cost of passing it, by state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(ReadOnlySpan<double> prices, Span<double> scratch)
    {
        var values = Row(scratch, isOpen.Length);
        _end.CopyTo(values);
        for (var chance = isOpen.Length - 1; chance >= 0; chance--)
        {
            var passing = Row(scratch, chance);
            chain.Back(chance + 1, values, passing);
            var (stop, doing) = (stops[chance], isOpen[chance] ? pmCost + prices[chance] + passing[chain.Renewed(chance)] : double.MaxValue);
            for (var state = 0; state < values.Length; state++)
            {
                values[state] = stop.Cost > 0 ? stop.Least(passing[state], doing) : double.MinNative(passing[state], doing);
            }
        }
    }

    /// <summary>Renews the share of each state that is better off with a PM, and returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Take(int chance, double price, ReadOnlySpan<double> passing, Span<double> shares)
    {
        var (renewed, stop, slope) = (chain.Renewed(chance), stops[chance], 1 / Math.Max(Indifference * (pmCost + price), Policies.Rounding.Slack));
        var (doing, taken) = (pmCost + price + passing[renewed], 0.0);
        double Part(double gain) => double.ClampNative(0.5 + gain * slope, 0, 1);
        for (var state = 0; state < shares.Length; state++)
        {
            var gain = passing[state] - doing;
            var moved = shares[state] * (stop.Cost > 0 ? stop.Free * Part(gain) + (1 - stop.Free) * Part(gain - stop.Cost) : Part(gain));
            shares[state] -= moved;
            taken += moved;
        }

        shares[renewed] += taken;
        return taken;
    }

    private Span<double> Row(Span<double> scratch, int index) => scratch.Slice(index * chain.States, chain.States);
}
