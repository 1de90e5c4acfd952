using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Testing;

/// <summary>Simulated Weibull lives, and their likelihood as a textbook writes it, to check the estimator against.</summary>
internal static class SimulatedLives
{
    /// <summary>Each part is watched for a random time. With a period, a failure is found only at the next inspection.</summary>
    public static List<Life> Draw(Random random, int count, double shape, double scale, double latestEntry = 0, double period = 0)
    {
        var lives = new List<Life>();
        while (lives.Count < count)
        {
            var entry = latestEntry * random.NextDouble();
            var age = scale * Math.Pow(-Math.Log(1 - random.NextDouble()), 1 / shape);
            var watched = 3 * scale * random.NextDouble();
            double LastInspection(double time) => period > 0 ? entry + (period * Math.Floor((time - entry) / period)) : time;
            if (age > entry)
            {
                var end = LastInspection(entry + watched);
                lives.Add(age > end ? Life.Survived(end, entry: entry) : new Life(LastInspection(age), LastInspection(age) + period, Entry: entry));
            }
        }

        return lives;
    }

    public static double LogLikelihood(List<Life> lives, double shape, double scale)
    {
        double Survival(double age) => Math.Exp(-Math.Pow(age / scale, shape));
        var sum = 0.0;
        foreach (var life in lives)
        {
            var chance = life.IsExact ? shape / scale * Math.Pow(life.Lower / scale, shape - 1) * Survival(life.Lower)
                : Survival(life.Lower) - (life.HasFailed ? Survival(life.Upper) : 0);
            sum += life.Count * Math.Log(life.Entry > 0 ? chance / Survival(life.Entry) : chance);
        }

        return sum;
    }
}
