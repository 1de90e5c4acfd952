using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Studies;
using DigitalTwin.Core.Events;
using DigitalTwin.Testing.Wear;

namespace DigitalTwin.Tests.Estimation.Wear;

public class ConditionTests
{
    private static readonly WearPrior Prior = new(1, 0, null, null);

    [Fact]
    public void The_interval_of_an_effect_between_units_holds_the_truth_as_often_as_it_says()
    {
        var effects = Enumerable.Range(0, 40)
            .Select(seed => WearStudy.Of([.. Enumerable.Range(0, 8).Select(unit => Unit(8 * seed + unit))], 1).Effects.Single())
            .ToList();

        Assert.InRange(effects.Count(effect => effect.FactorInterval.Lower < 2.4 && 2.4 < effect.FactorInterval.Upper), 35, 40);
        Assert.InRange(Math.Exp(effects.Average(effect => Math.Log(effect.Factor))), 2.25, 2.5);
        Assert.All(effects, effect => Assert.Equal(("material", "steel", "iron"), (effect.Condition, effect.Value, effect.Against)));
    }

    [Fact]
    public void A_new_unit_is_forecast_at_the_speed_of_its_last_conditions()
    {
        WearUnit[] young = [Unit(100, readings: 1), Unit(101, readings: 1)];

        var lives = WearStudy.Of([.. young, .. Enumerable.Range(0, 16).Select(unit => Unit(unit))], 1).Units.Take(2)
            .Select(unit => unit.Belief().RemainingLife());

        Assert.Equal([true, true], lives.Zip([50 - 2, 50 / 2.4 - 2], (life, truth) => Math.Abs(life.P50 / truth - 1) < 0.2));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.02)]
    public void A_number_that_changes_at_every_reading_is_learned_within_lives_in_bounded_memory(double noise)
    {
        var (estimator, truth, random) = (new WearEstimator(), new SimulatedWear(3, 2, 0.01) { Noise = noise }, new Random(3));
        double time = 0;
        estimator.Renew(Prior, 0);
        for (var life = 0; life < 20; life++)
        {
            while (truth.Wear < 0.9)
            {
                // Ten changes between two readings, about a set point that moves.
                var (setPoint, reading) = (100 + 100 * random.NextDouble(), 0.0);
                for (var change = 0; change < 10; change++, time += 0.2)
                {
                    var speed = setPoint + 10 * random.NextDouble();
                    estimator.Set(Prior, new Condition("speed", speed), time);
                    reading = truth.Run(0.2 * Math.Pow(speed / 150, 2));
                }

                estimator.Observe(Prior, time, reading);
            }

            truth.Renew();
            estimator.Renew(Prior, time);
        }

        var effect = ConditionEffect.Of(estimator.Fitter.Effects).Single();
        var expected = Math.Pow(double.Parse(effect.Value, null) / double.Parse(effect.Against, null), 2);
        Assert.InRange(expected, effect.FactorInterval.Lower, effect.FactorInterval.Upper);
        Assert.InRange(effect.FactorInterval.Upper / effect.FactorInterval.Lower, 1.05, 2);
        Assert.InRange(estimator.History.Lives.Sum(life => life.Stints.Count), 20, 1000);
    }

    [Fact]
    public void Merged_stints_keep_the_effective_age_at_every_reading()
    {
        ConditionTerm[] terms = [new("material", "iron"), new("material", "steel")];
        var effects = new ConditionEffects([.. terms.Select(term => new TermScale(term, 0, 1, 0, 0, false, 1))], [0, Math.Log(3)], 0, [], []);
        List<Stint> stints = [.. Enumerable.Range(1, 40).Select(end => new Stint(end, end % 3 == 0 ? [0, 1] : [1, 0]))];
        double[] readings = [7.5, 20, 33];

        var merged = Stint.Merge(stints, terms, readings, keepFrom: double.PositiveInfinity);

        Assert.InRange(merged.Count, 4, 7);
        Assert.Equal([11.5, 32, 55], readings.Select(effects.EffectiveAges(merged)), (exact, found) => Math.Abs(exact - found) < 1e-4);
    }

    [Fact]
    public void Endless_new_product_names_leave_the_state_bounded()
    {
        var (estimator, truth) = (new WearEstimator(), new SimulatedWear(1, 2, 0.01));
        for (var order = 0; order < 60; order++)
        {
            estimator.Set(Prior, new Condition(ConditionTerm.Product, Text: $"order {order}"), truth.Time);
            var reading = truth.Run(0.7);
            estimator.Observe(Prior, truth.Time, reading);
        }

        Assert.Equal(32, estimator.History.Conditions.Terms.Count);
        Assert.InRange(estimator.Estimate(Prior, []).MeanRate, 0.014, 0.028);
    }

    /// <summary>Odd units cut steel, which wears 2.4 times as fast. On iron a life takes about 50.</summary>
    private static WearUnit Unit(int seed, int readings = 10)
    {
        // Consecutive seeds give related first draws, which would tie the pace to the material.
        var (truth, isSteel) = (new SimulatedWear((int)StableHash.Of($"{seed}"), 2, 0.01) { PaceSpread = 0.1 }, seed % 2 == 1);
        var times = Enumerable.Range(1, readings).Select(step => 2.0 * step).ToList();
        return WearUnit.Of($"{seed}", times, [.. times.Select(_ => truth.Run(isSteel ? 4.8 : 2))]) with
        {
            Conditions = [.. times.Select(time => new TimedConditions(time, [new Condition("material", Text: isSteel ? "steel" : "iron")]))],
        };
    }
}
