using MathNet.Numerics.Integration;

namespace DigitalTwin.Core.Numerics;

/// <summary>
/// Eight-point Gauss-Legendre quadrature on [-1, 1]. The polynomial through the nodes also gives the integrand,
/// and its integral so far, at any point of the panel.
/// </summary>
internal static class GaussPanel
{
    public const int Size = 8;

    private static readonly GaussLegendreRule Rule = new(-1, 1, Size);

    public static readonly double[] Nodes = Rule.Abscissas;

    public static readonly double[] Weights = Rule.Weights;

    /// <summary>Row j holds the Legendre coefficients of the polynomial that is 1 at node j and 0 at the others.</summary>
    private static readonly double[][] Cardinal = [.. Enumerable.Range(0, Size).Select(CardinalAt)];

    /// <summary>The weights that turn the values at the nodes into the value at a point.</summary>
    public static void ValueWeights(double point, Span<double> weights)
    {
        Span<double> legendre = stackalloc double[Size + 1];
        Legendre(point, legendre);
        Combine(legendre, weights);
    }

    /// <summary>The weights that turn the values at the nodes into the integral from -1 to a point.</summary>
    public static void IntegralWeights(double point, Span<double> weights)
    {
        Span<double> legendre = stackalloc double[Size + 1];
        Span<double> integrals = stackalloc double[Size];
        Legendre(point, legendre);
        integrals[0] = point + 1;
        for (var k = 1; k < Size; k++)
        {
            integrals[k] = (legendre[k + 1] - legendre[k - 1]) / (2 * k + 1);
        }

        Combine(integrals, weights);
    }

    private static void Combine(ReadOnlySpan<double> basis, Span<double> weights)
    {
        for (var node = 0; node < Size; node++)
        {
            var coefficients = Cardinal[node];
            double sum = 0;
            for (var k = 0; k < Size; k++)
            {
                sum += coefficients[k] * basis[k];
            }

            weights[node] = sum;
        }
    }

    private static double[] CardinalAt(int node)
    {
        var legendre = new double[Size];
        Legendre(Nodes[node], legendre);
        return [.. legendre.Select((value, k) => Weights[node] * (k + 0.5) * value)];
    }

    private static void Legendre(double point, Span<double> values)
    {
        (values[0], values[1]) = (1, point);
        for (var k = 1; k + 1 < values.Length; k++)
        {
            values[k + 1] = ((2 * k + 1) * point * values[k] - k * values[k - 1]) / (k + 1);
        }
    }
}
