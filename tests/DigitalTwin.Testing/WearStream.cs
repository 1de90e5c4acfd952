using MathNet.Numerics.Distributions;

namespace DigitalTwin.Testing;

/// <summary>The native messages of a simulated reference lathe, which is maintained whatever the advice.</summary>
internal static class WearStream
{
    public static readonly DateTimeOffset Start = new(2024, 3, 4, 6, 0, 0, TimeSpan.Zero);

    /// <param name="isStamped">Without stamps, nothing in a message tells it from a duplicate.</param>
    /// <param name="hoursPerReading">Running time; the stamps are always a minute apart.</param>
    public static List<(string Topic, object Payload)> Of(string machine, int readings, int seed, bool isStamped = true, double hoursPerReading = 1)
    {
        var random = new Random(seed);
        var messages = new List<(string, object)>();
        DateTimeOffset? Time() => isStamped ? Start.AddMinutes(messages.Count) : null;
        double wear = 0;
        for (var reading = 0; reading < readings; reading++)
        {
            if (reading == 0 || wear > 4)
            {
                messages.Add(($"plant/{machine}/maintenance", new { kind = "preventive", time = Time(), operatingHours = reading * hoursPerReading }));
                wear = 0;
            }

            wear += Gamma.Sample(random, 6 * hoursPerReading, 1 / 0.16);
            messages.Add(($"plant/{machine}/wear", new { value = wear, time = Time(), operatingHours = (reading + 1) * hoursPerReading }));
        }

        return messages;
    }
}
