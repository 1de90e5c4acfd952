using System.Diagnostics;

namespace DigitalTwin.Benchmarks;

internal static class Timing
{
    /// <summary>The median time of one call, after a warm-up long enough for the JIT to finish with it.</summary>
    public static double MedianMilliseconds(Action work)
    {
        Repeat(work, minimumCalls: 1, seconds: 3);
        var times = Repeat(work, minimumCalls: 3, seconds: 1);
        times.Sort();
        return times[times.Count / 2];
    }

    private static List<double> Repeat(Action work, int minimumCalls, int seconds)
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
