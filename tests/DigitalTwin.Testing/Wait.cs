using System.Diagnostics;

namespace DigitalTwin.Testing;

internal static class Wait
{
    /// <summary>Generous, since it only bounds how long a failing test takes.</summary>
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    public static Task UntilAsync(Func<bool> condition, Func<string> describe) => UntilAsync(() => Task.FromResult(condition()), describe);

    public static async Task UntilAsync(Func<Task<bool>> condition, Func<string> describe)
    {
        var start = Stopwatch.GetTimestamp();
        for (var round = 0; !await condition(); round++)
        {
            if (Stopwatch.GetElapsedTime(start) > Limit)
            {
                throw new TimeoutException($"Gave up waiting for {describe()}");
            }

            await Task.Delay(Math.Min(2 + round, 50));
        }
    }
}
