using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Testing.Wear;

namespace DigitalTwin.Tests.Estimation.Wear;

public sealed class WearScreeningTests
{
    private static readonly WearPrior Prior = new(10, 0, 20, 0.05);

    private readonly WearEstimator _estimator = new();
    private readonly SimulatedWear _truth = new(1, 20, 0.05) { Noise = 0.05 };

    public WearScreeningTests()
    {
        _truth.RunLives(_estimator, Prior, lives: 4, step: 0.5, until: 9);
        Read(10);
    }

    private WearBelief Belief => _estimator.Estimate(Prior, []);

    [Theory]
    [InlineData(12, ReadingStatus.Held)]
    [InlineData(0, ReadingStatus.Held)]
    [InlineData(32767, ReadingStatus.Implausible)]
    [InlineData(-999, ReadingStatus.Implausible)]
    [InlineData(double.NaN, ReadingStatus.Implausible)]
    internal void A_spike_moves_neither_the_wear_nor_the_estimate(double spike, ReadingStatus status)
    {
        var (rate, readings) = (Belief.MeanRate, _estimator.Readings);

        Assert.Equal(status, Read(1, spike)[0].Status);
        Assert.Equal(_truth.Wear, Belief.Wear, 0.5);
        Assert.All(Read(6), verdict => Assert.Equal(new ReadingVerdict(ReadingStatus.Accepted), verdict));
        Assert.Equal(rate, Belief.MeanRate, 0.03);
        Assert.Equal(readings + 6, _estimator.Readings);
    }

    [Fact]
    public void A_jump_that_lasts_is_believed_at_the_next_reading()
    {
        Assert.Equal(ReadingStatus.Held, Read(1, 11)[0].Status);
        Assert.Equal(ReadingStatus.Accepted, Read(1, 11.4)[0].Status);
        Assert.InRange(Belief.Wear, 10.8, 11.8);
    }

    [Fact]
    public void The_jumps_of_erratic_wear_are_not_held()
    {
        var prior = new WearPrior(5, 0, 0.3, 2);
        var verdicts = new SimulatedWear(2, 0.3, 2).RunLives(new WearEstimator(), prior, lives: 100, step: 1, until: 5);

        Assert.All(verdicts, verdict => Assert.Equal(ReadingStatus.Accepted, verdict.Status));
    }

    [Fact]
    public void An_unreported_tool_change_is_inferred_and_a_late_report_of_it_changes_nothing()
    {
        _truth.Renew();
        var verdicts = Read(2);
        var wear = Belief.Wear;
        _estimator.Renew(Prior, _truth.Time);

        Assert.Equal([new(ReadingStatus.Held), new(ReadingStatus.Accepted, RenewalInferred: true)], verdicts);
        Assert.Equal(_truth.Wear, wear, 0.15);
        Assert.Equal(wear, Belief.Wear);
        Assert.Equal(1, Belief.Age, 0.4);
    }

    [Fact]
    public void A_maintenance_reported_twice_is_one_renewal()
    {
        _estimator.Renew(Prior, _truth.Time);
        var lives = _estimator.History.Lives.Count;
        _estimator.Renew(Prior, _truth.Time);

        Assert.Equal(lives, _estimator.History.Lives.Count);
        Assert.Equal(0, Belief.Wear, 0.1);
    }

    [Fact]
    public void A_stuck_sensor_is_noticed_and_teaches_nothing()
    {
        var (rate, last) = (Belief.MeanRate, _estimator.Screen.LastValue);

        Assert.Equal(ReadingStatus.Stuck, Read(6, last)[^1].Status);
        Assert.Equal(_truth.Wear, Belief.Wear, 1.2);
        Assert.Equal(ReadingStatus.Accepted, Read(1)[0].Status);
        Assert.Equal(rate, Belief.MeanRate, 0.03);
    }

    [Fact]
    public void An_idle_machine_is_not_stuck()
    {
        var last = _estimator.Screen.LastValue!.Value;

        Assert.All(Enumerable.Range(0, 500), _ => Assert.Equal(ReadingStatus.Accepted, _estimator.Observe(Prior, _truth.Time, last).Status));
    }

    [Fact]
    public void A_coarsely_rounded_sensor_is_not_stuck_and_gives_the_right_rate()
    {
        var (coarse, machine) = (new WearEstimator(), new SimulatedWear(3, 20, 0.05));
        for (var i = 1; i <= 2000; i++)
        {
            var reading = Math.Round(2 * machine.Run(0.05)) / 2;
            Assert.Equal(ReadingStatus.Accepted, coarse.Observe(Prior, machine.Time, reading).Status);
            if (i % 180 == 0)
            {
                machine.Renew();
                coarse.Renew(Prior, machine.Time);
            }
        }

        Assert.Equal(1, coarse.Estimate(Prior, []).MeanRate, 0.08);
    }

    [Fact]
    public void Lives_that_start_above_the_new_level_do_not_inflate_the_rate()
    {
        var (offset, machine) = (new WearEstimator(), new SimulatedWear(4, 20, 0.05));
        for (var i = 1; i <= 120; i++)
        {
            offset.Observe(Prior, i, 1.5 + machine.Run(1));
            if (i % 4 == 0)
            {
                machine.Renew();
                offset.Renew(Prior, i);
            }
        }

        var belief = offset.Estimate(Prior, []);
        Assert.Equal(8.5, belief.RemainingLife().P50, 0.8);
    }

    private List<ReadingVerdict> Read(int count, double? instead = null) => [.. Enumerable.Range(0, count).Select(_ =>
    {
        var reading = _truth.Run(0.5);
        return _estimator.Observe(Prior, _truth.Time, instead ?? reading);
    })];
}
