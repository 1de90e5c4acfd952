using System.Diagnostics;

namespace DigitalTwin.Benchmarks;

internal static class Timing
{
    /// <summary>The median time of one call, after a second's warm-up so that the JIT has finished with it.</summary>
    public static double MedianMilliseconds(Action work)
    {
        Repeat(work, minimumCalls: 1);
        var times = Repeat(work, minimumCalls: 3);
        times.Sort();
        return times[times.Count / 2];
    }

    private static List<double> Repeat(Action work, int minimumCalls)
    {
        var times = new List<double>();
        var total = Stopwatch.StartNew();
        while (times.Count < minimumCalls || total.Elapsed.TotalSeconds < 1)
        {
            var start = Stopwatch.GetTimestamp();
            work();
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        return times;
    }
}
