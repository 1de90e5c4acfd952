using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Failures;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Tests.Estimation.Wear;

public class FailureFitTests
{
    private static readonly WearPrior Prior = new(80, 0, null, null);

    [Fact]
    public void A_level_that_varies_between_lives_is_recovered_with_its_spread()
    {
        var random = new Random(1);

        var level = Fit(Enumerable.Range(0, 30).Select(_ => Failure(Weibull.Sample(random, 10, 52))))!.Level!;

        // The median and the 2.5% point of that Weibull distribution.
        Assert.Equal(50.1, level.Median, 2.0);
        Assert.Equal(36.0, level.Interval.Lower, 4.0);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.4)]
    [InlineData(1.0)]
    public void Failures_at_random_times_seldom_lower_the_level_and_give_their_rate(double inLife)
    {
        var fits = Enumerable.Range(0, 12).Select(seed => new Random(seed))
            .Select(random => Fit(Enumerable.Range(0, 30).Select(_ => Exponential.Sample(random, inLife / 65) is < 65 and var at ? Failure(at) : Pm(65))))
            .ToList();

        Assert.InRange(fits.Count(fit => fit?.Level is not null), 0, 1);
        Assert.Equal(1, fits.Average(fit => fit?.UnrelatedRate ?? 0) * 65 / inLife, 0.3);
    }

    [Fact]
    public void One_failure_moves_nothing_and_nor_do_failures_at_the_configured_level()
    {
        Assert.Equal((1, null), Fit([Failure(50)]) is { } one ? (one.Early, one.Level) : default);
        Assert.Null(Fit([Failure(79.5), Failure(95), Failure(100)]));
    }

    [Fact]
    public void A_level_that_falls_after_many_sound_lives_is_found_and_outlasts_any_number_of_PMs()
    {
        var fit = Fit([.. Enumerable.Repeat(Pm(70), 50), Failure(50), Failure(51), Failure(49), Failure(50), .. Enumerable.Repeat(Pm(42), 500)])!;

        Assert.Equal(50, fit.Level!.Median, 2.0);
    }

    [Fact]
    public void A_breakdown_among_failures_from_wear_is_told_apart()
    {
        var fit = Fit([Failure(50), Failure(51), Failure(8), Failure(49), Failure(50), Failure(52), Pm(44), Pm(45)])!;

        Assert.Equal((1, 50), (Math.Round(fit.Unrelated), 5 * Math.Round(fit.Level!.Median / 5)));
    }

    private static FailureFit? Fit(IEnumerable<LifeEnding> lives)
    {
        var endings = new LifeEndings();
        lives.ToList().ForEach(life => endings.Add(Prior, life));
        Assert.InRange(endings.All.Count, 1, 120);
        return endings.Fit(Prior);
    }

    /// <summary>Wear grows by 1 in a unit of time.</summary>
    private static LifeEnding Failure(double wear) => new(wear - 1, wear + 1, wear, 2);

    private static LifeEnding Pm(double wear) => new(wear, wear, wear, 0);
}
