using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Forecasting;
using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Studies;
using DigitalTwin.Testing.Wear;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Tests.Estimation.Wear;

public class RemainingLifeTests
{
    [Fact]
    public void Past_lives_foretell_a_shape_that_no_curve_has_and_the_risk_agrees_with_the_band()
    {
        // A staircase: wear pauses at 0.8 for a third of the life.
        static double Stairs(double share) => share < 0.5 ? 1.6 * share : share < 0.85 ? 0.8 : 0.8 + 4 * (share - 0.85) / 3;
        var random = new Random(1);
        var units = Enumerable.Range(0, 10).Select(unit =>
        {
            var (life, times) = (100 * Math.Exp(Normal.Sample(random, 0, 0.03)), Enumerable.Range(1, unit == 0 ? 24 : 55).Select(step => 2.0 * step).ToList());
            return WearUnit.Of($"{unit}", times, [.. times.Select(time => Stairs(time / (unit == 0 ? 100 : life)) + Normal.Sample(random, 0, 0.005))]);
        }).ToList();

        var belief = WearStudy.Of(units, 1).Units[0].Belief();

        var band = belief.RemainingLife();
        Assert.InRange(52, band.P10, band.P90);
        Assert.InRange(band.P90 - band.P10, 2, 20);
        Assert.Equal([0.1, 0.5, 0.9], new[] { band.P10, band.P50, band.P90 }.Select(time => Math.Round(belief.FailureRisk(time), 2)));
    }

    [Fact]
    public void A_life_many_times_faster_than_usual_is_placed_at_its_own_pace()
    {
        var prior = new WearPrior(1, 0, null, null);
        var known = new ProcessPosterior(KnownWear.Fit(1, 100, 0.002, exponent: 2, paceSpread: 0.9, noise: 0.01), prior, AntitheticNormals.Few,
            PeerPooling.None);

        var belief = new WearBelief(prior, known, new LifeTrace(LifeStart.Renewed, [new(3, 0.09), new(6, 0.36), new(9, 0.81)]), 9);

        Assert.Equal(10, belief.Pace, 0.5);
        Assert.InRange(belief.RemainingLife().P90, 1, 1.5);
    }

    [Fact]
    public void The_scale_of_erratic_wear_is_not_overstated_once_lives_have_been_thinned()
    {
        var scales = Enumerable.Range(0, 8).Select(seed =>
        {
            var (prior, estimator) = (new WearPrior(1, 0, null, null), new WearEstimator());
            new SimulatedWear(seed, 6.4 / 50, 1 / 6.4) { Noise = 0.05 }.RunLives(estimator, prior, lives: 50, step: 1, until: 1);
            return estimator.Estimate(prior, []).Scale * 6.4;
        });

        Assert.InRange(scales.Median(), 0.85, 1.15);
    }

    [Theory]
    [InlineData("femto")]
    [InlineData("ims")]
    [InlineData("nasa_battery")]
    public void Real_remaining_lives_beat_the_similarity_method_and_no_forecast_runs_away(string name)
    {
        Assert.SkipUnless(PublicData.IsPresent, PublicData.Missing);
        var data = LifeData.All.Single(data => data.Name == name);

        var trial = LifeTrial.Of(data.Read(), data.Level);

        Assert.InRange(trial.LossRatio!.Value, 0, 1);
        Assert.InRange(trial.Ours.Covered / (double)trial.Ours.Count, 0.65, 1);
        Assert.InRange(trial.Highest, 0, 5);
    }
}
