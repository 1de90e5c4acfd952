using DigitalTwin.Core.Estimation.Wear.Model;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Core.Estimation.Wear.Forecasting;

/// <summary>
/// A fixed table of standard normal vectors that stands in for a random sample: stratified, in mirrored pairs, and with exactly
/// the right variances and no correlations, so that a few dozen rows do the work of many hundreds.
/// </summary>
/// <remarks>Latin hypercube sampling, antithetic variates and moment matching: Glasserman, "Monte Carlo Methods in Financial Engineering".</remarks>
internal sealed class AntitheticNormals
{
    /// <summary>The pace of the present life, one for each parameter, and the drift of the pace.</summary>
    private const int Columns = 2 + WearParameters.Count;

    /// <summary>Beyond this many further quantities, columns are used again.</summary>
    private const int FurtherColumns = 48;

    private readonly double[][] _further;

    private AntitheticNormals(int pairs)
    {
        var random = new Random(1);
        double[] Stratified()
        {
            double[] column = [.. Enumerable.Range(0, pairs).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / pairs / 2) * (2 * random.Next(2) - 1))];
            random.Shuffle(column);
            return column;
        }

        var columns = new List<double[]>();
        while (columns.Count < Columns)
        {
            var column = Stratified();
            foreach (var earlier in columns)
            {
                var overlap = column.Zip(earlier, (a, b) => a * b).Average();
                column = [.. column.Zip(earlier, (a, b) => a - overlap * b)];
            }

            var size = Math.Sqrt(column.Average(value => value * value));
            columns.Add(Array.ConvertAll(column, value => value / size));
        }

        _further = [.. Enumerable.Range(0, FurtherColumns).Select(_ => Stratified())];
        Rows = [.. Enumerable.Range(0, 2 * pairs).Select(row => columns.Select(column => row % 2 == 0 ? column[row / 2] : -column[row / 2]).ToArray())];
    }

    /// <summary>For the worker, which forecasts hundreds of times a second. Uncorrelated columns need at least as many pairs.</summary>
    public static AntitheticNormals Few { get; } = new(24);

    /// <summary>For a file, which is fitted once.</summary>
    public static AntitheticNormals Many { get; } = new(256);

    public IReadOnlyList<double[]> Rows { get; }

    /// <summary>For any number of further quantities. They are stratified and mirrored, but only nearly uncorrelated.</summary>
    public double Further(int row, int column) => _further[column % FurtherColumns][row / 2] * (row % 2 == 0 ? 1 : -1);
}
