using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Core.Numerics;
using Gamma = MathNet.Numerics.Distributions.Gamma;

namespace DigitalTwin.Core.Estimation.Repairs;

/// <summary>
/// Bayes' rule for a power-law process. Given the shape, a gamma prior on the level stays a gamma, so only the shape needs a grid (Guida, Calabria and
/// Pulcini, "Bayes inference for a non-homogeneous Poisson process with power intensity law"). Where the starting age is unknown, each guess at it gives
/// the first lives other ages, and the posterior is summed over the guesses.
/// </summary>
internal sealed class HazardPosterior
{
    /// <summary>The grid has this many shapes on each side of its middle, and reaches this many standard deviations.</summary>
    private const int HalfGrid = 12;
    private const double Reach = 4.5;

    /// <summary>The grid is laid again until it reaches between these multiples of that. The count is only a safeguard.</summary>
    private const double LeastCover = 0.8;
    private const double MostCover = 1.5;
    private const int MostGrids = 12;

    /// <summary>Far outside the shapes of real parts.</summary>
    private const double LeastShape = 0.02;
    private const double MostShape = 200;

    /// <summary>A node with less than this share of the likeliest's probability bears on no interval, and is dropped for speed.</summary>
    private const double LeastWeight = 1e-4;

    /// <summary>Each tail of a 95% interval.</summary>
    private const double Tail = 0.025;

    /// <summary>In the log of the scale: a guard against overflow, and the accuracy of its interval.</summary>
    private const double MostLogScale = 60;
    private const double Accuracy = 1e-4;

    private readonly HazardPrior _prior;
    private readonly RepairLikelihood _known;
    private readonly IReadOnlyList<RepairLikelihood> _guesses;
    private readonly List<Node> _nodes;
    private readonly double _step;

    /// <param name="guesses">
    /// The first lives under each guess at the starting age: at least one, which may be empty. The first is a new machine, and is as likely as all the
    /// others together.
    /// </param>
    public HazardPosterior(HazardPrior prior, RepairLikelihood known, IReadOnlyList<RepairLikelihood> guesses)
    {
        (_prior, _known, _guesses, _nodes) = (prior, known, guesses, []);
        var (middle, half) = (Math.Log(prior.Hazard.Shape), Reach * prior.LogShapeDeviation);
        for (var (grid, fits) = (0, false); grid < MostGrids && !fits; grid++)
        {
            var (centre, step) = (middle, _step = half / HalfGrid);
            _nodes = NodesAt(Enumerable.Range(-HalfGrid, 2 * HalfGrid + 1).Select(index => centre + index * step));
            var mean = middle = _nodes.Sum(node => node.Weight * node.LogShape);
            var wanted = Reach * Math.Sqrt(_nodes.Sum(node => node.Weight * Math.Pow(node.LogShape - mean, 2)));
            fits = half - Math.Abs(mean - centre) >= LeastCover * wanted && half <= MostCover * wanted;

            // A peak at the edge may lie beyond it, and one within a step may be far narrower than it looks.
            half = Math.Abs(mean - centre) > half - step ? half : Math.Max(wanted, 2 * step);
        }

        // The cost of a plan is linear in the level, so its mean is what to plan with. Guesses at the age may differ by powers of ten.
        var logLevel = NodesAt([middle]).GroupBy(node => node.Guess).Sum(guess => guess.Sum(node => node.Weight) * LogMeanLevel([.. guess]));
        Estimate = HazardOf(middle, logLevel);
    }

    public Weibull Estimate { get; }

    /// <summary>The median of the guesses, in their order.</summary>
    public int MiddleGuess => Enumerable.Range(0, _guesses.Count).First(guess => _nodes.Where(node => node.Guess <= guess).Sum(node => node.Weight) >= 0.5);

    public Interval ShapeInterval()
    {
        // Each shape of the grid stands for those within half a step of it.
        double Below(double logShape) => _nodes.Sum(node => node.Weight * Math.Clamp((logShape - node.LogShape) / _step + 0.5, 0, 1));
        double Quantile(double share) =>
            Math.Exp(RootSearch.OfRising(at => Below(at) - share, _nodes[0].LogShape - _step, _nodes[^1].LogShape + _step, Accuracy * _step));
        return new Interval(Quantile(Tail), Quantile(1 - Tail));
    }

    public Interval ScaleInterval()
    {
        // The scale is below unit·exp(x) where the level is above exp(-shape·x).
        double Below(double x) =>
            _nodes.Sum(node => node.Weight * IncompleteGamma.Upper(node.Count, Math.Exp(Math.Min(MostLogScale, node.LogExposure - node.Shape * x))));

        // The probit of the chance is nearly straight in x, so few steps find a limit.
        double Probit(double x) => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, Math.Clamp(Below(x), LeastWeight, 1 - LeastWeight));
        var best = Math.Log(Estimate.Scale / _prior.Hazard.Scale);
        var (atBest, step) = (Probit(best), Interval.NormalQuantile / (Estimate.Shape * Math.Sqrt(_nodes[0].Count)));
        double Limit(double probit)
        {
            var side = probit > atBest ? 1 : -1;
            var (x, _) = RootSearch.Outward(at => Probit(at) - probit, new Probe(best, atBest - probit), side * step, side * 2 * MostLogScale, Accuracy);
            return _prior.Hazard.Scale * Math.Exp(x);
        }

        return new Interval(Math.Min(Estimate.Scale, Limit(-Interval.NormalQuantile)), Math.Max(Estimate.Scale, Limit(Interval.NormalQuantile)));
    }

    public Weibull Draw(Random random)
    {
        var (index, left) = (0, random.NextDouble());
        while (index < _nodes.Count - 1 && (left -= _nodes[index].Weight) > 0)
        {
            index++;
        }

        return HazardOf(_nodes[index].LogShape, Math.Log(Gamma.Sample(random, _nodes[index].Count, 1)) - _nodes[index].LogExposure);
    }

    private static double LogMeanLevel(List<Node> nodes) =>
        nodes.Select(node => Math.Log(node.Weight * node.Count) - node.LogExposure).Aggregate(LogSum) - Math.Log(nodes.Sum(node => node.Weight));

    /// <summary>ln(exp(a) + exp(b)).</summary>
    private static double LogSum(double a, double b) =>
        double.IsNegativeInfinity(Math.Min(a, b)) ? Math.Max(a, b) : Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    private Weibull HazardOf(double logShape, double logLevel) =>
        new(Math.Exp(logShape), _prior.Hazard.Scale * Math.Exp(Math.Clamp(-logLevel / Math.Exp(logShape), -MostLogScale, MostLogScale)));

    /// <summary>In rising order of shape, with weights that add up to 1.</summary>
    private List<Node> NodesAt(IEnumerable<double> logShapes)
    {
        // The level is integrated out: a part Gamma(a, b) gives the failures a likelihood of b^a·Γ(a + n)/(Γ(a)·(b + exposure)^(a + n)).
        var parts = _guesses.Select((first, guess) => _prior.Levels.Select(part =>
        {
            var (count, logExposure) = (part.Count + _known.Failures + first.Failures, Math.Log(part.Exposure));
            var chance = part.Weight * (guess == 0 ? 1 : 1.0 / (_guesses.Count - 1));
            var constant = Math.Log(chance) + part.Count * logExposure + IncompleteGamma.LogGamma(count) - IncompleteGamma.LogGamma(part.Count);
            return (Count: count, LogExposure: logExposure, Constant: constant);
        }).ToArray()).ToArray();

        var nodes = new List<Node>((2 * HalfGrid + 1) * parts.Length * _prior.Levels.Count);
        foreach (var logShape in logShapes.Select(each => Math.Clamp(each, Math.Log(LeastShape), Math.Log(MostShape))).Distinct())
        {
            var shape = Math.Exp(logShape);
            var (density, exposure) = (_prior.LogDensity(logShape) + _known.LogDensity(shape), _known.LogExposure(shape));
            for (var guess = 0; guess < _guesses.Count; guess++)
            {
                var (allDensity, allExposure) = (density + _guesses[guess].LogDensity(shape), LogSum(exposure, _guesses[guess].LogExposure(shape)));
                foreach (var (count, logExposure, constant) in parts[guess])
                {
                    var total = LogSum(logExposure, allExposure);
                    nodes.Add(new Node(logShape, shape, guess, count, total, Weight: allDensity + constant - count * total));
                }
            }
        }

        var highest = nodes.Max(node => node.Weight);
        var least = highest + Math.Log(LeastWeight);
        nodes.RemoveAll(node => node.Weight < least);
        var sum = nodes.Sum(node => Math.Exp(node.Weight - highest));
        return nodes.ConvertAll(node => node with { Weight = Math.Exp(node.Weight - highest) / sum });
    }

    /// <summary>One shape, guess and part of the prior. Under them the level is Gamma(<paramref name="Count"/>, exp(<paramref name="LogExposure"/>)).</summary>
    private readonly record struct Node(double LogShape, double Shape, int Guess, double Count, double LogExposure, double Weight);
}
