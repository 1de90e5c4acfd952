using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Tests.Estimation.Lives;

public sealed class LifeTallyTests
{
    [Fact]
    public void Lives_that_are_alike_are_counted_together() => Assert.Equal(
        [Life.Failed(3, count: 3), Life.Failed(3, entry: 1), Life.Survived(3)],
        new LifeTally([Life.Survived(3), Life.Failed(3), Life.Failed(3, entry: 1), Life.Failed(3, count: 2)]).Lives);

    [Fact]
    public void Rounding_a_million_ages_leaves_their_fit_as_it_was()
    {
        const int Parts = 1_000_001;
        var truth = new Weibull(8, 3000);

        var tally = new LifeTally(Enumerable.Range(0, Parts).Select(rank => Life.Failed(truth.Quantile((rank + 0.5) / Parts))));

        var fit = WeibullFit.Of(tally.Lives)!.Hazard;
        Assert.Equal((Parts, "ages-rounded"), (tally.Lives.Sum(life => life.Count), Assert.Single(tally.Warnings).Code));
        Assert.InRange(tally.Lives.Count, 1, Parts / 20);
        Assert.All([fit.Shape / truth.Shape, fit.Scale / truth.Scale], ratio => Assert.Equal(1, ratio, 1e-5));
    }
}
