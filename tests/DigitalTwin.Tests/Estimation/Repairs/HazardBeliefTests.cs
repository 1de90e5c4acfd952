using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Core.Estimation.Repairs;
using Gamma = MathNet.Numerics.Distributions.Gamma;

namespace DigitalTwin.Tests.Estimation.Repairs;

public class HazardBeliefTests
{
    private static readonly Weibull Configured = new(2.5, 10);

    [Theory]
    [InlineData(12, new[] { 3.0, 6, 7, 7.5 })]
    [InlineData(18, new double[0])]
    [InlineData(3, new[] { 2, 2.5, 3, 4, 4.5, 5, 5, 6, 6.5, 7, 7, 7.5, 7.8 })]
    public void The_intervals_are_those_of_a_plain_sum_over_shapes_and_levels(int stretches, double[] failures)
    {
        var (prior, cells) = (new HazardPrior(Configured, strength: 3), new List<(double Shape, double Scale, double Weight)>());
        for (var logShape = -2.5; logShape < 2.5; logShape += 0.025)
        {
            for (var (shape, logLevel) = (Configured.Shape * Math.Exp(logShape), -10.0); logLevel < 7; logLevel += 0.05)
            {
                var (level, scale) = (Math.Exp(logLevel), Configured.Scale * Math.Exp(-logLevel / shape));
                var before = Math.Exp(prior.LogDensity(Math.Log(shape)))
                    * prior.Levels.Sum(part => part.Weight * Gamma.PDF(part.Count, part.Exposure, level) * level);
                var survived = Math.Exp(-stretches * Math.Pow(8 / scale, shape));
                var seen = failures.Aggregate(survived, (all, age) => all * shape / age * Math.Pow(age / scale, shape));
                cells.Add((shape, scale, before * seen));
            }
        }

        List<Life> lives = [Life.Survived(8, stretches), .. failures.Select(age => Life.Failed(age, entry: age))];
        var posterior = new HazardPosterior(prior, new(lives, Configured.Scale, 1), [new([], Configured.Scale, 1)]);

        var (shapes, scales, total) = (posterior.ShapeInterval(), posterior.ScaleInterval(), cells.Sum(cell => cell.Weight));
        Assert.All(
            [
                cells.Where(cell => cell.Shape < shapes.Lower), cells.Where(cell => cell.Shape > shapes.Upper),
                cells.Where(cell => cell.Scale < scales.Lower), cells.Where(cell => cell.Scale > scales.Upper),
            ],
            tail => Assert.Equal(0.025, tail.Sum(cell => cell.Weight) / total, 0.006));
    }

    [Fact]
    public void Where_nothing_fails_it_is_the_scale_that_gives_way()
    {
        var hazard = HazardBelief.From(_ => [Life.Survived(8, count: 15)], Configured, strength: 3)!.Hazard;

        Near.Equal(Configured.Shape, hazard.Shape, 0.15);
        Assert.InRange(hazard.Scale, 20, 60);
    }

    [Fact]
    public void One_failure_reported_many_times_fits_no_hazard()
    {
        var belief = HazardBelief.From(_ => [Life.Survived(8), Life.Failed(8, count: 40, entry: 8)], configured: null, strength: 3)!;

        Assert.Equal((false, 2), (belief.IsDetermined, belief.Hazard.Shape));
    }
}
