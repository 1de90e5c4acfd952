using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Onsets;
using DigitalTwin.Core.Estimation.Wear.Studies;
using DigitalTwin.Testing.Wear;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Tests.Estimation.Wear;

public class OnsetTests
{
    [Fact]
    public void The_wait_for_an_onset_tends_to_the_Weibull_distribution_given_the_age()
    {
        var seen = Enumerable.Range(0, 400).Select(rank => 100 * Math.Pow(-Math.Log(1 - (rank + 0.5) / 400), 1 / 2.7)).ToArray();

        var wait = new OnsetWait(new OnsetTimes(seen, [], 0, 0), age: 80);

        double Exact(double time) => 1 - Math.Exp(Math.Pow(0.8, 2.7) - Math.Pow((80 + time) / 100, 2.7));
        Assert.All([1.0, 10, 30, 70], time => Assert.Equal(1, wait.Chance(time) / Exact(time), 0.05));
    }

    [Fact]
    public void Before_the_onset_the_band_is_that_of_the_fleet_at_that_age()
    {
        var held = Enumerable.Range(0, 6).SelectMany(fleet =>
        {
            var young = Enumerable.Range(0, 25).Select(unit => Bearing(1000 * fleet + unit, until: 60)).Where(bearing => bearing.Onset > 60).ToList();
            var study = WearStudy.Of(
                [.. young.Select(bearing => bearing.Unit), .. Enumerable.Range(100, 20).Select(unit => Bearing(1000 * fleet + unit).Unit)], 1);
            Assert.Equal("onset", study.Model);
            return young.Zip(study.Units, (bearing, unit) =>
                unit.Belief().RemainingLife() is var band && bearing.Life - 60 >= band.P10 && bearing.Life - 60 <= band.P90);
        }).ToList();

        Assert.InRange(held.Average(isHeld => isHeld ? 1.0 : 0), 0.72, 0.92);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Three_readings_after_an_onset_a_live_forecast_has_taken_it_in(int seed)
    {
        var (prior, estimator) = (new WearPrior(1, 0, null, null), new WearEstimator());
        for (var life = 0; life <= 6; life++)
        {
            var born = estimator.Now;
            estimator.Renew(prior, born);
            var (unit, onset, end) = Bearing(100 * seed + life);
            foreach (var (time, value) in unit.Readings.Where(reading => life < 6 || reading.Time < onset + 3 * 2))
            {
                estimator.Observe(prior, born + time, value);
                Assert.True(life < 6 || time > onset || estimator.Estimate(prior, []).IsBeforeOnset);
            }

            Assert.Equal(1, life < 6 ? 1 : estimator.Estimate(prior, []).RemainingLife(0.5) / (born + end - estimator.Now), 0.35);
        }
    }

    [Theory]
    [InlineData(1, 50, 0.05)]
    [InlineData(1, 6.4, 0.05)]
    [InlineData(1, 6.4, 0)]
    [InlineData(2, 50, 0.02)]
    public void Wear_that_starts_at_once_is_not_taken_for_an_onset(double power, double shape, double noise)
    {
        var units = Enumerable.Range(0, 10).Select(seed =>
        {
            var truth = new SimulatedWear(seed, shape, 1 / shape) { Noise = noise, Curve = age => Math.Pow(age, power) };
            var times = Enumerable.Range(1, 30).Select(step => step / 30.0).ToList();
            return WearUnit.Of($"{seed}", times, [.. times.Select(_ => truth.Run(1 / 30.0))]);
        });

        Assert.NotEqual("onset", WearStudy.Of([.. units], 1).Model);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(null)]
    public void A_signal_that_falls_as_it_runs_in_and_rises_only_at_its_end_is_rising_and_its_forecasts_stay_near(double? level)
    {
        var study = WearStudy.Of([.. Enumerable.Range(0, 6).Select(seed => Bearing(seed, runIn: 0.15, until: seed == 0 ? 50 : 1e9).Unit)], level);

        Assert.Equal(1, study.Levels.Direction);
        Assert.InRange(study.Units[0].Belief().Forecast(1e6).P90, 1, 5);
    }

    [Fact]
    public void A_young_machine_that_reads_flat_takes_the_onsets_of_its_type()
    {
        var (prior, old, young) = (new WearPrior(1, 0, null, null), new WearEstimator(), new WearEstimator());
        foreach (var (estimator, unit) in Enumerable.Range(0, 8).Select(seed => (old, Bearing(seed).Unit)).Append((young, Bearing(8, until: 20).Unit)))
        {
            var born = estimator.Now;
            estimator.Renew(prior, born);
            unit.Readings.ToList().ForEach(reading => estimator.Observe(prior, born + reading.Time, reading.Value));
        }

        var belief = young.Estimate(prior, [old.Share(prior)!]);

        Assert.True(belief.IsBeforeOnset);
        Assert.InRange(belief.RemainingLife(0.5), 80, 220);
    }

    /// <summary>It reads 0.3 for a Weibull time of about 150, and then reaches 1 in about 20. It is read every 2.</summary>
    private static (WearUnit Unit, double Onset, double Life) Bearing(int seed, double until = 1e9, double runIn = 0)
    {
        var random = new Random(seed);
        var (onset, truth) = (10 + Weibull.Sample(random, 2, 160), new SimulatedWear(seed, 3.5, 0.01));
        var (readings, time) = (new List<TimedReading>(), 0.0);
        while (truth.Wear < 0.7)
        {
            time += 2;
            _ = time > onset ? truth.Run(Math.Min(2, time - onset)) : 0;
            readings.Add(new TimedReading(time, 0.3 + truth.Wear + runIn * Math.Exp(-time / 100) + Normal.Sample(random, 0, runIn > 0 ? 0.002 : 0.01)));
        }

        return (new WearUnit($"{seed}", readings.FindAll(reading => reading.Time <= until)), onset, time - 1);
    }
}
