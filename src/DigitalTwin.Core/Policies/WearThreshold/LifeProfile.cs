using System.Numerics;
using DigitalTwin.Core.Numerics;
using DigitalTwin.Core.Policies.Wear;

namespace DigitalTwin.Core.Policies.WearThreshold;

/// <summary>
/// The expected counts of one life as a function of the PM threshold, for one running time between inspections.
/// A life runs a further interval from every inspection that finds wear x below the threshold. So each count is that of the
/// first interval, plus the integral up to the threshold of (the density of inspections that find x) × (one interval from x).
/// </summary>
internal sealed class LifeProfile
{
    private const int Size = GaussPanel.Size;

    private readonly IntervalNodes _nodes;
    private readonly FailureChance[] _failedByNode;
    private readonly FailureChance _failedByEnd;
    private readonly List<InspectionTerm> _inspections;
    private readonly ControlTerm[]? _control;

    /// <summary>Inspections per unit of position, at each node.</summary>
    private readonly double[] _density;

    public LifeProfile(WearGrid grid, double shapeRate, double runningTime, ProcessControlOptions? control)
    {
        Grid = grid;
        var shape = shapeRate * runningTime;
        _nodes = new IntervalNodes(runningTime, shapeRate, grid.Limit, ControlChain.SmoothTime(control));
        _failedByNode = Array.ConvertAll(_nodes.Times, time => new FailureChance(grid, shapeRate * time));
        _failedByEnd = new FailureChance(grid, shape);
        var chain = control is null ? null : new ControlChain(control, _nodes, WearGrid.ShapesThatReach(grid.Limit, grid.Limit).Highest / shape);
        _inspections = InspectionSum.Terms(shape, grid.Limit, chain);
        _control = chain is null ? null : [.. _inspections.Select(term => chain.At(term.Index))];

        _density = new double[grid.Positions.Length];
        OneMore = new CycleCounts[grid.Positions.Length];
        AtEdges = new CycleCounts[grid.Edges.Length];
        AtEdges[0] = AtLowestThreshold(chain);
        var failedAt = new double[_nodes.Times.Length * Size];
        for (int panel = 0, firstTerm = 0; panel < grid.Panels; panel++)
        {
            AddWear(panel, failedAt);
            AddInspections(panel, failedAt, ref firstTerm);
            AtEdges[panel + 1] = Integrate(panel, GaussPanel.Weights);
        }
    }

    public WearGrid Grid { get; }

    /// <summary>At each node, what running one more interval adds to a life that would have ended there in a PM.</summary>
    public CycleCounts[] OneMore { get; }

    /// <summary>The counts of a life with the threshold at each edge of the grid.</summary>
    public CycleCounts[] AtEdges { get; }

    /// <summary>The counts of a life with the threshold at any position.</summary>
    public CycleCounts At(double position)
    {
        var (panel, point) = Grid.Locate(position);
        if (position <= Grid.Edges[panel])
        {
            return AtEdges[panel];
        }

        Span<double> weights = stackalloc double[Size];
        GaussPanel.IntegralWeights(point, weights);
        return Integrate(panel, weights);
    }

    private static CycleCounts Interval(double failure, double wornTime) => new(1, -failure, failure, wornTime);

    private CycleCounts Integrate(int panel, ReadOnlySpan<double> weights)
    {
        var (counts, halfWidth) = (AtEdges[panel], Grid.HalfWidth(panel));
        for (var node = 0; node < Size; node++)
        {
            counts = counts.Plus(OneMore[panel * Size + node], halfWidth * weights[node] * _density[panel * Size + node]);
        }

        return counts;
    }

    /// <summary>The first interval, and those after which erratic wear is still below the grid: all start as good as new.</summary>
    private CycleCounts AtLowestThreshold(ControlChain? chain)
    {
        var failedAt = Array.ConvertAll(_failedByNode, chance => chance.FromNew);
        double Weighted(double[] weights) => System.Numerics.Tensors.TensorPrimitives.Dot<double>(weights, failedAt);
        var fromNew = Interval(_failedByEnd.FromNew, Weighted(_nodes.Weights));
        CycleCounts With(ControlTerm? control) =>
            control is null ? fromNew : fromNew.Plus(control.Counts with { ShiftedAndWornTime = Weighted(control.ShiftedAt) });

        var counts = new CycleCounts(Preventives: 1).Plus(With(chain?.At(0)));
        double stillNew = 1;
        for (var term = 0; term < _inspections.Count && stillNew > 1e-14; term++)
        {
            stillNew = IncompleteGamma.Lower(_inspections[term].Shape, Grid.WearAt(Grid.Edges[0]));
            counts = counts.Plus(With(_control?[term]), _inspections[term].Weight * stillNew);
        }

        return counts;
    }

    /// <summary>The chance of failing in one interval, and its integral over the interval, which is the time spent worn.</summary>
    private void AddWear(int panel, double[] failedAt)
    {
        Span<double> failure = stackalloc double[Size], wornTime = stackalloc double[Size];
        _failedByEnd.Fill(panel, failure);
        for (var time = 0; time < _failedByNode.Length; time++)
        {
            _failedByNode[time].Fill(panel, failedAt.AsSpan(time * Size, Size));
        }

        WeightedSum(failedAt, _nodes.Weights, wornTime);
        for (var node = 0; node < Size; node++)
        {
            OneMore[panel * Size + node] = Interval(failure[node], wornTime[node]);
        }
    }

    /// <summary>Sums the gamma densities of the inspections that can find this panel's wear, and averages their control states.</summary>
    private void AddInspections(int panel, double[] failedAt, ref int firstTerm)
    {
        var first = panel * Size;
        var (lowest, highest) = WearGrid.ShapesThatReach(Grid.Wear[first], Grid.Wear[first + Size - 1]);
        while (firstTerm + 1 < _inspections.Count && _inspections[firstTerm + 1].Shape < lowest)
        {
            firstTerm++;
        }

        Span<double> found = stackalloc double[Size], total = stackalloc double[Size], both = stackalloc double[Size];
        Span<CycleCounts> control = stackalloc CycleCounts[Size];
        for (var term = firstTerm; term < _inspections.Count && (term == firstTerm || _inspections[term - 1].Shape <= highest); term++)
        {
            Density(_inspections[term], first, found, total);
            if (_control is not null)
            {
                WeightedSum(failedAt, _control[term].ShiftedAt, both);
                for (var node = 0; node < Size; node++)
                {
                    control[node] = control[node].Plus(_control[term].Counts with { ShiftedAndWornTime = both[node] }, found[node]);
                }
            }
        }

        for (var node = 0; node < Size; node++)
        {
            _density[first + node] = total[node] * Grid.Room[first + node] / Grid.Limit;
            if (_control is not null)
            {
                OneMore[first + node] = OneMore[first + node].Plus(control[node], 1 / total[node]);
            }
        }
    }

    /// <summary>x^a e^-x / Γ(a), the density per unit of ln x. It is kept above 0 so that averages over it exist everywhere.</summary>
    private void Density(InspectionTerm term, int first, Span<double> found, Span<double> total)
    {
        for (var node = 0; node < Size; node += Vector<double>.Count)
        {
            var exponent = term.Shape * new Vector<double>(Grid.LogWear, first + node) - new Vector<double>(Grid.Wear, first + node) - new Vector<double>(term.LogGamma);
            var density = term.Weight * Vector.Exp(Vector.MaxNative(exponent, new Vector<double>(-500)));
            density.CopyTo(found[node..]);
            (density + new Vector<double>(total[node..])).CopyTo(total[node..]);
        }
    }

    private static void WeightedSum(double[] rows, double[] weights, Span<double> sums)
    {
        for (var node = 0; node < Size; node += Vector<double>.Count)
        {
            var sum = Vector<double>.Zero;
            for (var row = 0; row < weights.Length; row++)
            {
                sum += weights[row] * new Vector<double>(rows, row * Size + node);
            }

            sum.CopyTo(sums[node..]);
        }
    }
}
