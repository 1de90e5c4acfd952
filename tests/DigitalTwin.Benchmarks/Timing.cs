using System.Diagnostics;
using System.Globalization;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Benchmarks;

internal static class Timing
{
    /// <summary>The median time of one call, after a warm-up long enough for the JIT to finish with it.</summary>
    public static double MedianMilliseconds(Action work)
    {
        Repeat(work, minimumCalls: 1, seconds: 3);
        return Repeat(work, minimumCalls: 3, seconds: 1).Median();
    }

    /// <summary>The same for two things to compare. They take many short turns, so that a machine whose speed varies treats both alike.</summary>
    public static (double First, double Second) InTurn(Action first, Action second)
    {
        Repeat(first, minimumCalls: 1, seconds: 3);
        Repeat(second, minimumCalls: 1, seconds: 3);
        var turns = Enumerable.Range(0, 21).Select(_ => (First: Repeat(first, 1, 0.1).Median(), Second: Repeat(second, 1, 0.1).Median())).ToList();
        return (turns.Select(turn => turn.First).Median(), turns.Select(turn => turn.Second).Median());
    }

    /// <param name="values">The higher, the worse.</param>
    public static string MedianAndWorst(IEnumerable<double> values, string format) =>
        $"median {values.Median().ToString(format, CultureInfo.InvariantCulture)}, worst {values.Max().ToString(format, CultureInfo.InvariantCulture)}";

    private static List<double> Repeat(Action work, int minimumCalls, double seconds)
    {
        var times = new List<double>();
        var total = Stopwatch.StartNew();
        while (times.Count < minimumCalls || total.Elapsed.TotalSeconds < seconds)
        {
            var start = Stopwatch.GetTimestamp();
            work();
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        return times;
    }
}
